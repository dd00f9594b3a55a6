import type { Barrel, DirectImport } from "../barrels/direct-import";
import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Config, Entry } from "../config/model";
import { declaredNames } from "../exports/declarations";
import type { Graph } from "../exports/graph";
import type { Definition } from "../exports/trace";
import { exporterIn } from "../paths/exporter-names";
import { CODE_FILE, DECLARATION_FILE } from "../paths/file-kinds";
import { installedRoot, installedRootAt } from "../paths/folders";
import type { ModuleRef } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { SourceError, unlessUnreadable } from "../problems/source-error";
import { builtinId } from "../resolve/builtins";
import { typesSpecifierOf } from "../resolve/packages";
import type { Exported } from "./entry-offers";
import { declaredBeside, exportsOfFiles } from "./file-exports";
import type { GlobSource } from "./glob-source";
import { moduleOf, type ImportOrigin } from "./offer";

let targets: typeof import("../barrels/find-target") | undefined;

/** Reads the modules that entries name. Loaded only for a config that needs it. */
export class Sources {
  private readonly listings = new Memo<Exported[]>();

  /** `folder` is where the importing files look for packages. */
  constructor(
    private readonly config: Config,
    readonly graph: Graph,
    private readonly folder: string,
    private readonly globs = new Memo<GlobSource>(),
  ) {}

  /** The same sources, as files see them whose nearest node_modules is in `folder`. */
  seenFrom(folder: string): Sources {
    return new Sources(this.config, this.graph, folder, this.globs);
  }

  globOf(entry: Entry): GlobSource {
    return this.globs.get(
      [entry],
      () => new (require("./glob-source") as typeof import("./glob-source")).GlobSource(entry, this.graph),
    );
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
    const exported = this.listings.get([entry], () => this.listed(entry));
    if (!withTypes) return exported;
    const isGlob = entry.source.kind === "glob";
    const modules = isGlob
      ? this.globOf(entry).modules.filter(({ isAsset }) => !isAsset)
      : [{ module: moduleOf(entry), files: this.filesOf(entry) }];
    const known = groupBy(
      exported,
      ({ origin }) => origin.kind === "import" && (origin.module.path ?? origin.module.specifier),
    );
    const types = modules.flatMap(({ module, files }) => {
      const names = new Set([
        ...(isGlob ? [] : this.declaredBy(entry)),
        ...files.flatMap((file) => this.declaredBehind(file)),
      ]);
      for (const { origin } of known.get(module.path ?? module.specifier) ?? [])
        names.delete((origin as ImportOrigin).imported);
      return [...names].map((name): Exported => ({
        name,
        origin: { kind: "import", module, imported: name },
        meaning: "type",
      }));
    });
    return isGlob ? exported.concat(types) : exported.concat(types).sort(byName);
  }

  /** Why a wildcard's source may export more than was seen. */
  doubtsAbout(entry: Entry): string[] {
    return this.filesOf(entry).flatMap((file) => {
      const { isOpen, unlistable } = this.graph.summaryOf(file);
      return (
        unlessUnreadable(() => this.graph.behind(file).doubts) ??
        (isOpen ? `${showPath(file)} cannot be listed: ${unlistable}` : [])
      );
    });
  }

  /** The files that a source stands for: those of a glob, or one with its platform twins. */
  filesOf(entry: Entry): string[] {
    if (entry.source.kind === "glob") return this.globOf(entry).files;
    const file = unlessUnreadable(() => this.barrelOf(entry).file);
    return file === undefined ? [] : [file, ...this.graph.resolver.siblings.twinsOf(file, entry.written)];
  }

  /** The types that a project's file has beside it, or passes on from packages with `export *`. */
  declaredBehind(file: string): string[] {
    const outsiders = this.outsidersOf(file).flatMap(
      (specifier) => declaredNames(specifier, this.config.folder, this.graph) ?? [],
    );
    return [...declaredBeside(file, this.graph), ...outsiders];
  }

  private outsidersOf(file: string): string[] {
    return [...(unlessUnreadable(() => this.graph.behind(file).outsiders) ?? [])];
  }

  private listed(entry: Entry): Exported[] {
    if (entry.source.kind === "glob") return this.globOf(entry).exports();
    let exported: Exported[] = [];
    try {
      const { file } = this.barrelOf(entry);
      exported = exportsOfFiles(this.filesOf(entry), moduleOf(entry), this.graph);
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

  targetOf(entry: Entry, { module, imported }: ImportOrigin, ownFilesOnly = false): DirectImport {
    const file = this.fileOf(entry, module);
    if (file === undefined || module.madeUp?.query !== undefined)
      return { module, imported, reason: "it is no plain module" };
    const barrel = module.path === undefined ? this.barrelOf(entry) : { module, file, folder: this.folder };
    const { findTarget } = (targets ??= require("../barrels/find-target") as typeof import("../barrels/find-target"));
    return findTarget({ ...barrel, extension: entry.extension }, imported, this.graph, ownFilesOnly);
  }

  fileOf(entry: Entry, module: ModuleRef): string | undefined {
    return entry.source.kind === "glob"
      ? this.graph.resolver.resolvePath(module.path!, "list")
      : this.barrelOf(entry).file;
  }

  /** Past constants that only copy another. Starts at no project file that is not tracked. */
  definitionOf(entry: Entry, { module, imported }: ImportOrigin): Definition | undefined {
    return unlessUnreadable(() => {
      const file = module.madeUp?.query === undefined ? this.fileOf(entry, module) : undefined;
      const isKnown =
        file !== undefined &&
        (installedRoot(file) !== undefined ||
          file.startsWith("node:") ||
          !CODE_FILE.test(file) ||
          this.graph.inputs.files.has(file));
      return isKnown ? this.graph.originalOf(file, imported) : undefined;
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

  /** Files resolve a package from where they are, even when a shared config names it. */
  private foldersOf({ written, place }: Entry): string[] {
    const { packages } = this.graph.resolver;
    const near = this.folder === this.config.folder ? undefined : packages.find(written, this.folder);
    // A linked package that only these files see could change without the config's inputs changing.
    const counts = near && (installedRootAt(near.root) !== undefined || packages.find(written, this.config.folder));
    return [...new Set([...(counts ? [this.folder] : []), this.config.folder, place.document.folder])];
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
    const names = this.filesOf(entry)
      .flatMap((file) => this.outsidersOf(file))
      .map((specifier) => exporterIn(specifier, this.config.prefix));
    return names.filter((name): name is string => name !== undefined && this.config.exporters.has(name));
  }

  /** Types left behind by a package that is not installed must not pass for the package. */
  isTypesOnly(entry: Entry): boolean {
    return entry.typeOnly || this.graph.resolver.packages.find(entry.written, this.config.folder) !== undefined;
  }
}

function byName(a: Exported, b: Exported): number {
  return a.name < b.name ? -1 : 1;
}
