import { findTarget, type Barrel, type DirectImport } from "../barrels/find-target";
import type { Config, Entry } from "../config/model";
import { declaredNames } from "../exports/declarations";
import { Graph } from "../exports/graph";
import type { SummaryCache } from "../exports/summaries";
import type { Definition } from "../exports/trace";
import { nameOfDefault } from "../globs/default-name";
import type { Inputs } from "../inputs/inputs";
import { exporterIn } from "../paths/exporter-names";
import { DECLARATION_FILE } from "../paths/file-kinds";
import { installedRoot, installedRootAt } from "../paths/folders";
import type { ModuleRef } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { SourceError, unlessUnreadable } from "../problems/source-error";
import { builtinId } from "../resolve/builtins";
import { typesSpecifierOf } from "../resolve/packages";
import type { Exported } from "./entry-offers";
import { moduleOf } from "./offer";

/** Reads the modules that entries name. Loaded only for a config that needs it. */
export class Sources {
  readonly graph: Graph;
  private readonly listings = new Map<Entry, Exported[]>();
  private readonly globs = new Map<Entry, string[]>();

  constructor(
    private readonly config: Config,
    inputs: Inputs,
    earlier: SummaryCache | undefined,
  ) {
    this.graph = new Graph(inputs, (specifier) => exporterIn(specifier, config.prefix) !== undefined, earlier);
  }

  /**
   * Whose files a source is, which decides how it is tracked. A `standalone` package is installed
   * and depends on no other, so its package.json covers all that it can export.
   */
  ownerOf({ source }: Entry): "project" | "installed" | "standalone" {
    if (source.kind !== "package") return "project";
    const { resolver } = this.graph;
    const isBuiltin = builtinId(source.specifier) !== undefined;
    // Looking it up tracks it, though its declarations are read only when a file needs a type.
    resolver.packages.find(isBuiltin ? "@types/node" : typesSpecifierOf(source.specifier), this.config.folder);
    if (isBuiltin) return "installed";
    const found = resolver.packages.find(source.specifier, this.config.folder);
    if (!found || installedRootAt(found.root) === undefined) return "project";
    if (resolver.resolveAlias(source.specifier, this.config.folder, "list") !== undefined) return "project";
    const { dependencies, peerDependencies, optionalDependencies } = found.manifest;
    return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }).length > 0
      ? "installed"
      : "standalone";
  }

  /** The exports of an entry's source. With `withTypes`, those that only declarations know as well. */
  exportsOf(entry: Entry, withTypes: boolean): Exported[] {
    let exported = this.listings.get(entry);
    if (!exported) this.listings.set(entry, (exported = this.listed(entry)));
    if (!withTypes || entry.source.kind === "glob") return exported;
    const known = new Set(exported.map(({ name }) => name));
    const module = moduleOf(entry);
    const types = [...new Set([...this.declaredBy(entry), ...this.declaredBehind(entry)])]
      .filter((name) => !known.has(name))
      .map((name): Exported => ({ name, origin: { kind: "import", module, imported: name }, meaning: "type" }));
    return exported.concat(types).sort(byName);
  }

  private listed(entry: Entry): Exported[] {
    if (entry.source.kind === "glob") return this.filesOf(entry).flatMap((file) => this.exportsOfMatch(file));
    let exported: Exported[] = [];
    try {
      const { file } = this.barrelOf(entry);
      exported = this.exportsOfFile(file, moduleOf(entry));
      // Its names are members of that default export, and a wildcard that finds none would mislead.
      if (
        exported.length === 0 &&
        installedRoot(file) !== undefined &&
        this.graph.summaryOf(file).exports.has("default")
      ) {
        throw new SourceError("BULK_SOURCE_UNLISTABLE", `${showPath(file)} has only a default export`);
      }
    } catch (error) {
      // A package of types has nothing to run, and an entry of types does not need it.
      const needsNoCode =
        error instanceof SourceError &&
        (entry.typeOnly || (error.code === "BULK_SOURCE_MISSING" && error.chain.length === 0));
      if (!needsNoCode || !this.isTypesOnly(entry) || this.declaredBy(entry).length === 0) throw error;
    }
    return exported.sort(byName);
  }

  filesOf(entry: Entry): string[] {
    let files = this.globs.get(entry);
    if (!files) {
      const { matchGlob } = require("../globs/match") as typeof import("../globs/match");
      this.globs.set(entry, (files = matchGlob(entry.written, entry.place.document.folder, this.graph.inputs)));
    }
    return files;
  }

  targetOf(entry: Entry, module: ModuleRef, name: string, ownFilesOnly = false): DirectImport {
    const barrel =
      entry.source.kind === "glob" ? { module, file: module.path!, folder: this.config.folder } : this.barrelOf(entry);
    return findTarget(barrel, name, this.graph, ownFilesOnly);
  }

  /** Reads no project file that is not tracked. */
  definitionOf(entry: Entry, module: ModuleRef, name: string): Definition | undefined {
    return unlessUnreadable(() => {
      const file = entry.source.kind === "glob" ? module.path! : this.barrelOf(entry).file;
      const isKnown =
        installedRoot(file) !== undefined || file.startsWith("node:") || this.graph.inputs.files.has(file);
      return isKnown ? this.graph.definitionOf(file, name, "list") : undefined;
    });
  }

  barrelOf(entry: Entry): Barrel {
    const module = moduleOf(entry);
    const { resolver } = this.graph;
    for (const folder of this.foldersOf(entry)) {
      // The first build that can be listed: a package's `node` build may be UMD, or absent.
      let first: Barrel | undefined;
      for (const mode of module.path === undefined ? (["list", "bundler", "require"] as const) : (["list"] as const)) {
        const file =
          module.path === undefined
            ? (builtinId(module.specifier) ?? resolver.resolve(module.specifier, folder, mode))
            : resolver.resolvePath(module.path, mode);
        if (file === undefined) continue;
        first ??= { module, file, folder };
        if (unlessUnreadable(() => this.graph.summaryOf(file).unlistable) === undefined)
          return { module, file, folder };
      }
      if (first) return first;
    }
    throw new SourceError("BULK_SOURCE_MISSING", `${quote(entry.written)} cannot be found`);
  }

  /** Files resolve a package from the project, even when a shared config names it. */
  private foldersOf(entry: Entry): string[] {
    return [...new Set([this.config.folder, entry.place.document.folder])];
  }

  /** The names in a package's declarations, or in those beside a JavaScript file. */
  declaredBy(entry: Entry): string[] {
    if (entry.source.kind === "file") {
      const file = this.graph.resolver.resolvePath(entry.source.path, "types");
      return (file && DECLARATION_FILE.test(file) && unlessUnreadable(() => this.graph.namesOf(file, "types"))) || [];
    }
    for (const folder of entry.source.kind === "package" ? this.foldersOf(entry) : []) {
      const names = declaredNames(entry.written, folder, this.graph);
      if (names) return names;
    }
    return [];
  }

  /** The exporters that a source passes on with `export * from "bulk/x"`. */
  exportersBehind(entry: Entry): string[] {
    const names = this.outsidersBehind(entry).map((specifier) => exporterIn(specifier, this.config.prefix));
    return names.filter((name): name is string => name !== undefined && this.config.exporters.has(name));
  }

  /** The types of the packages that a project's file passes on with `export *`. */
  private declaredBehind(entry: Entry): string[] {
    return this.outsidersBehind(entry).flatMap(
      (specifier) => declaredNames(specifier, this.config.folder, this.graph) ?? [],
    );
  }

  private outsidersBehind(entry: Entry): string[] {
    const files =
      entry.source.kind === "glob" ? this.filesOf(entry) : [unlessUnreadable(() => this.barrelOf(entry).file)];
    return files.flatMap((file) => (file && unlessUnreadable(() => this.graph.outsidersBehind(file))) || []);
  }

  /** Types left behind by a package that is not installed must not pass for the package. */
  isTypesOnly(entry: Entry): boolean {
    return entry.typeOnly || this.graph.resolver.packages.find(entry.written, this.config.folder) !== undefined;
  }

  private exportsOfFile(file: string, module: ModuleRef): Exported[] {
    return this.graph.namesOf(file, "list").flatMap((name) => this.exported(file, name, module) ?? []);
  }

  private exportsOfMatch(file: string): Exported[] {
    const module = { path: file };
    const { unlistable, exports } = this.graph.summaryOf(file);
    // An image or `module.exports = …` is no fault here: it has a default export to give.
    const named =
      unlistable !== undefined && [...exports.keys()].every((name) => name === "default")
        ? []
        : this.exportsOfFile(file, module);
    const main = this.exported(file, "default", module);
    const name = nameOfDefault(file);
    return main && name !== "" && name !== "default" ? [...named, { ...main, name }] : named;
  }

  private exported(file: string, name: string, module: ModuleRef): Exported | undefined {
    const origin = { kind: "import", module, imported: name } as const;
    if (installedRoot(file) !== undefined || file.startsWith("node:")) {
      const isAbsentDefault = name === "default" && !this.graph.summaryOf(file).exports.has(name);
      return isAbsentDefault ? undefined : { name, origin, meaning: DECLARATION_FILE.test(file) ? "type" : "any" };
    }
    const trace = this.graph.trace(file, name, "list", true);
    return trace && { name, origin, meaning: trace.meaning, files: trace.hops.map((hop) => hop.file) };
  }
}

function byName(a: Exported, b: Exported): number {
  return a.name < b.name ? -1 : 1;
}
