import { basename, dirname, isAbsolute, relative } from "node:path";
import { groupBy } from "../collections/group-by";
import { DEFAULT_PREFIX } from "../config/model";
import type { BulkEntry, BulkSelector } from "../config/types";
import { printStatement } from "../emit/text/print";
import { TEST_FILE } from "../paths/file-kinds";
import { isRelative, relativeSpecifier, toPosix } from "../paths/specifiers";
import { singleImport } from "../plan/statements";
import { unexplained } from "../plan/unbound";
import type { Attributes } from "../syntax/nodes";
import type { Survey } from "./survey";

interface Shared {
  local: string;
  imported: string;
  id: string;
  attributes: Attributes | undefined;
  /** How often each spelling of the source is written. */
  spellings: Map<string, number>;
  files: number;
  isAlwaysType: boolean;
  isOnlyInTests: boolean;
}

/** Counts the imports that a project repeats, and makes a config of them. */
export class Proposal {
  private readonly shared = new Map<string, Shared>();
  private readonly globals = new Set<string>();
  private readonly unexplained = new Set<string>();
  /** For each module, how often it is loaded before each other one. */
  private readonly precedes = new Map<string, Map<string, number>>();

  constructor(private readonly root: string) {}

  add({ file, plan, hand, loads }: Survey): void {
    for (const { name } of plan.unbound) this.globals.add(name);
    for (const { name } of unexplained(plan.unbound, undefined)) this.unexplained.add(name);
    const isTest = /\.stories\./.test(file.filename) || TEST_FILE.test(toPosix(relative(this.root, file.filename)));
    for (const { names, id, module, attributes } of hand) {
      const source = module.specifier ?? relativeSpecifier(this.root, module.path);
      // In a config these would read as a glob or a global.
      if (/\*|\{.*,|^globalThis\b/.test(source)) continue;
      for (const { local, imported, writtenAsType } of names.filter(({ uses }) => uses.length > 0)) {
        const key = JSON.stringify([id, imported, local, attributes]);
        const binding = this.shared.get(key) ?? {
          local,
          imported,
          id,
          attributes,
          spellings: new Map<string, number>(),
          files: 0,
          isAlwaysType: true,
          isOnlyInTests: true,
        };
        this.shared.set(key, binding);
        binding.files++;
        binding.isAlwaysType &&= writtenAsType;
        binding.isOnlyInTests &&= isTest;
        binding.spellings.set(source, (binding.spellings.get(source) ?? 0) + 1);
      }
    }
    const ids = [...new Set(loads.map(({ id }) => id))];
    ids.forEach((id, index) => {
      const later = this.precedes.get(id) ?? new Map<string, number>();
      this.precedes.set(id, later);
      for (const other of ids.slice(index + 1, index + 50)) later.set(other, (later.get(other) ?? 0) + 1);
    });
  }

  /** For `$globals`: the values that the files use, and that no host is known to have. */
  get ownGlobals(): string[] {
    return [...this.unexplained].sort();
  }

  exporters(minFiles: number): Map<string, BulkEntry[]> {
    const byName = new Map<string, Shared>();
    for (const binding of this.shared.values()) {
      // A name that some file uses as a global would bar that file from the whole exporter.
      const isWorthIt = binding.files >= minFiles && !this.globals.has(binding.local);
      if (isWorthIt && binding.files > (byName.get(binding.local)?.files ?? 0)) byName.set(binding.local, binding);
    }
    const bindings = [...byName.values()].sort((a, b) => a.local.localeCompare(b.local, "en"));
    const rank = this.usualOrder([...new Set(bindings.map(({ id }) => id))].sort());
    const projectName = nameOfProject(this.root, bindings);
    const groups = groupBy(
      bindings.sort((a, b) => rank.get(a.id)! - rank.get(b.id)!),
      (binding) => exporterFor(binding, projectName),
    );
    // Each layer includes those below it, so that a file needs one bulk import.
    const exporters = new Map<string, BulkEntry[]>();
    let below: string[] = [];
    for (const layer of [["node", "packages"], [projectName], ["test"]]) {
      const names = layer.filter((name) => groups.has(name));
      for (const name of names) {
        const modules = groupBy(groups.get(name)!, ({ id, attributes }) => JSON.stringify([id, attributes]));
        const included = below.map((inner): BulkEntry => [`${DEFAULT_PREFIX}/${inner}`, ["_"]]);
        exporters.set(name, [...included, ...[...modules.values()].flatMap(entriesFor)]);
      }
      if (names.length > 0) below = names;
    }
    return exporters;
  }

  /** Expansions follow the config, so it lists the sources as the files tend to load them. */
  private usualOrder(ids: string[]): Map<string, number> {
    const votes = (first: string, second: string): number => this.precedes.get(first)?.get(second) ?? 0;
    const order: string[] = [];
    const insertBest = (id: string): void => {
      let [best, score, bestScore] = [0, 0, 0];
      order.forEach((other, index) => {
        score += votes(other, id) - votes(id, other);
        if (score >= bestScore) [best, bestScore] = [index + 1, score];
      });
      order.splice(best, 0, id);
    };
    ids.forEach(insertBest);
    for (const id of [...ids, ...ids]) insertBest(order.splice(order.indexOf(id), 1)[0]!);
    return new Map(order.map((id, index) => [id, index]));
  }
}

function exporterFor({ id, isOnlyInTests }: Shared, projectName: string): string {
  if (isOnlyInTests) return "test";
  if (isAbsolute(id) || /^(@\/|[~#$])/.test(id)) return projectName;
  return id.startsWith("node:") ? "node" : "packages";
}

/** The folder that holds all of the project's shared modules, where that says something. */
function nameOfProject(root: string, bindings: Shared[]): string {
  const folders = bindings
    .filter(({ id }) => isAbsolute(id))
    .map(({ id }) => toPosix(relative(root, dirname(id))).split("/"));
  const differs = folders[0]?.findIndex((step, index) => folders.some((other) => other[index] !== step)) ?? 0;
  const name = basename(folders[0]?.slice(0, differs === -1 ? undefined : differs).join("/") ?? "");
  return /^[a-z][\w-]*$/i.test(name) && !["src", "source", "test", "node", "packages"].includes(name) ? name : "app";
}

function entriesFor(bindings: Shared[]): BulkEntry[] {
  const spellings = bindings.flatMap((binding) => [...binding.spellings]);
  // A path works for every file, and an alias only where each tool is told of it.
  const paths = spellings.filter(([spelling]) => isRelative(spelling));
  const source = (paths.length > 0 ? paths : spellings).reduce((a, b) => (b[1] > a[1] ? b : a))[0];
  // Selectors have no way to say these.
  const needsStatement = ({ local, imported, attributes }: Shared): boolean =>
    local === "_" || imported === "_" || attributes !== undefined;
  const statements = bindings.filter(needsStatement).map(({ local, imported, attributes, isAlwaysType }) => {
    const wanted = { source, attributes, imported, local, typeOnly: isAlwaysType };
    return printStatement(singleImport(wanted), { quote: "'", semicolon: "" }) as BulkEntry;
  });
  const selectorsOf = (types: boolean): BulkSelector[] =>
    bindings
      .filter((binding) => !needsStatement(binding) && binding.isAlwaysType === types)
      .map(({ imported, local }) => (imported === local ? local : [imported, local]));
  const lists: Exclude<BulkEntry, string>[] = [
    [source, selectorsOf(false)],
    [source, selectorsOf(true), { type: true }],
  ];
  return [...statements, ...lists.filter(([, selectors]) => selectors.length > 0)];
}
