import { basename, isAbsolute } from "node:path";
import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Graph } from "../exports/graph";
import { loadsInText } from "../exports/loading";
import type { Load } from "../exports/summary";
import { decodeLoosely } from "../inputs/decode";
import { CODE_FILE, COMPONENT_FILE, STYLESHEET } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { isRelative } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { unlessUnreadable } from "../problems/source-error";
import type { Mode } from "../resolve/modes";
import { declaresNoSideEffects } from "./skippable";

/** One module loading another. */
export interface Edge {
  file: string;
  /** The barrel that a bulk import would skip here. */
  skipped?: string;
}

/** What a bulk import in a module loads, in order. */
export type BulkEdges = (file: string, load: Load, free: string[]) => Edge[];

interface Module {
  edges: Edge[];
  acts: boolean;
}

/** What can be observed of loading some modules. */
export interface LoadRun {
  /** All that are loaded. */
  modules: string[];
  /** The modules that act, in the order that they do. */
  actors: string[];
  /** The imports that lead to a module which is not finished. They differ wherever a cycle is entered elsewhere. */
  backEdges: [from: string, to: string][];
}

/** React has no `sideEffects` field, and nearly every component imports it. */
const INERT = /^node:|[\\/]node_modules[\\/]react[\\/]|\.(json|svg|png|jpe?g|gif|webp|avif|woff2?)$/;

/** Who loads whom behind barrels. It tells whether skipping one keeps its order and the entries of its cycles. */
export class LoadGraph {
  private readonly modules = new Memo<Module>();
  private readonly withBulkImports = new Map<string, Edge[]>();
  /** For a module behind a barrel, the barrels that its own bulk imports must not skip. */
  private readonly kept = new Map<string, Set<string>>();
  private barrelRuns = new Memo<LoadRun>();

  constructor(
    private readonly graph: Graph,
    private readonly bulkEdges: BulkEdges,
  ) {}

  /** Why `files` cannot be loaded in place of their barrel; nothing if they can. */
  objectionTo(files: string[], barrel: string, mode: Mode): string | undefined {
    const { actors, backEdges } = this.run(files, barrel, mode);
    if (actors.length < 2 && backEdges.length === 0) return undefined;
    const whole = this.runOf(barrel, mode);
    const cycle = backEdges.find(([from, to]) => !whole.backEdges.some((edge) => edge[0] === from && edge[1] === to));
    if (cycle) return `an import cycle would be entered at ${showPath(cycle[1])}, and the barrel enters it elsewhere`;
    const places = actors.map((file) => whole.actors.indexOf(file));
    const early = places.findIndex((place, index) => place > (places[index + 1] ?? Infinity));
    return early === -1
      ? undefined
      : `${showPath(actors[early]!)} would be loaded before ${showPath(actors[early + 1]!)}, and the barrel has them the other way round`;
  }

  /** A module that keeps a barrel loads more, which can make others keep it. So this goes on until nothing changes. */
  settle(barrels: string[]): void {
    for (let isSettled = false; !isSettled;) {
      this.barrelRuns = new Memo();
      for (const barrel of barrels) this.runOf(barrel, "list");
      const failing = [...this.withBulkImports].flatMap(([file, edges]) =>
        [...groupBy(edges, ({ skipped }) => skipped)].flatMap(([barrel, group]) =>
          barrel !== undefined &&
          !this.mustKeep(file, barrel) &&
          this.objectionTo(
            group.map((edge) => edge.file),
            barrel,
            "list",
          ) !== undefined
            ? { file, barrel }
            : [],
        ),
      );
      for (const { file, barrel } of failing) this.kept.set(file, new Set(this.kept.get(file)).add(barrel));
      isSettled = failing.length === 0;
    }
  }

  mustKeep(file: string | undefined, barrel: string): boolean {
    return this.kept.get(file!)?.has(barrel) ?? false;
  }

  /** The modules that must keep `barrel`. */
  keepersOf(barrel: string): string[] {
    return [...this.kept].flatMap(([file, barrels]) => (barrels.has(barrel) ? file : [])).sort();
  }

  runOf(barrel: string, mode: Mode): LoadRun {
    return this.barrelRuns.get([barrel, mode], () => this.run([barrel], barrel, mode));
  }

  /** Loads `files` as the language does: depth first, and each module once. */
  run(files: string[], barrel: string, mode: Mode): LoadRun {
    const home = installedRoot(barrel);
    const run: LoadRun = { modules: [], actors: [], backEdges: [] };
    const isFinished = new Map<string, boolean>();
    // A stack of its own: import chains can outgrow the call stack.
    const stack = [{ file: "", module: { edges: files.map((file) => ({ file })), acts: false } as Module, next: 0 }];
    for (let top = stack[0]; top; top = stack.at(-1)) {
      const edge = top.module.edges[top.next++];
      if (!edge) {
        if (top.module.acts) run.actors.push(top.file);
        isFinished.set(stack.pop()!.file, true);
        continue;
      }
      const file = edge.skipped !== undefined && this.mustKeep(top.file, edge.skipped) ? edge.skipped : edge.file;
      if (isFinished.get(file) === false) run.backEdges.push([top.file, file]);
      if (isFinished.has(file)) continue;
      isFinished.set(file, false);
      run.modules.push(file);
      const isOwn = isAbsolute(file) && installedRoot(file) === home;
      stack.push({
        file,
        module: this.modules.get([mode, isOwn, file], () => (isOwn ? this.read(file, mode) : this.outsider(file))),
        next: 0,
      });
    }
    return run;
  }

  /** Another package, or what cannot be found, counts as one module that acts. */
  private outsider(file: string): Module {
    return {
      edges: [],
      acts: file !== "react" && !INERT.test(file) && !(isAbsolute(file) && declaresNoSideEffects(file, this.graph)),
    };
  }

  private read(file: string, mode: Mode): Module {
    const { graph } = this;
    const isPure = !STYLESHEET.test(file) && declaresNoSideEffects(file, graph);
    const loading = COMPONENT_FILE.test(file)
      ? { loads: loadsInText(decodeLoosely(graph.inputs.read(file))), acts: true, free: [] }
      : CODE_FILE.test(file)
        ? unlessUnreadable(() => graph.summaryOf(file, !isPure).loading)
        : undefined;
    if (!loading) return { edges: [], acts: !isPure && !INERT.test(file) };

    const keepsAll = (): unknown => {
      const options = graph.resolver.tsconfigs.of(file)?.config.compilerOptions;
      return options?.verbatimModuleSyntax ?? options?.preserveValueImports;
    };
    const edges = loading.loads.flatMap((load): Edge[] => {
      if (graph.isExporter(load.from)) return this.bulkEdges(file, load, loading.free);
      if (load.isElided && !keepsAll()) return [];
      const next = graph.follow(load.from.replace(/\?.*/, ""), file, mode);
      const isOutside = next === undefined || installedRoot(next) !== installedRoot(file);
      // A bundler drops a module that declares no side effects together with all that it imports by name.
      if (isOutside && isPure && !load.isBare) return [];
      if (next === undefined)
        return [{ file: isRelative(load.from) ? `${quote(load.from)} of ${basename(file)}` : load.from }];
      return [next, ...graph.resolver.siblings.twinsOf(next, load.from)].map((each) => ({ file: each }));
    });
    if (edges.some(({ skipped }) => skipped !== undefined)) this.withBulkImports.set(file, edges);
    return { edges, acts: !isPure && loading.acts };
  }
}
