import fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import type * as Enhanced from "enhanced-resolve";
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { TYPESCRIPT_FILE } from "../paths/file-kinds";
import { installedRoot, installedRootAt } from "../paths/folders";
import { isRelative, pathOf } from "../paths/specifiers";
import { BabelAliases, type BabelAlias } from "./babel-aliases";
import { exactExport } from "./exact-export";
import { loaderOf, type Mode } from "./modes";
import { packageNameOf, Packages } from "./packages";
import { Siblings } from "./siblings";
import { Tsconfigs } from "./tsconfig";

const RUNTIME_EXTENSIONS = [".js", ".jsx", ".ts", ".tsx", ".mjs", ".cjs", ".mts", ".cts", ".json", ".d.ts"];
const TYPE_EXTENSIONS = [".d.ts", ".ts", ".tsx"];
const RUNTIME_ALIASES = {
  ".js": [".js", ".ts", ".tsx", ".d.ts"],
  ".jsx": [".jsx", ".tsx"],
  ".mjs": [".mjs", ".mts"],
  ".cjs": [".cjs", ".cts"],
};
const TYPE_ALIASES = {
  ".js": TYPE_EXTENSIONS,
  ".jsx": TYPE_EXTENSIONS,
  ".ts": [".ts", ".d.ts"],
  ".mjs": [".d.mts", ".mts"],
  ".cjs": [".d.cts", ".cts"],
};

export class Resolver {
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  readonly siblings: Siblings;
  readonly babelAliases: BabelAliases;
  private readonly results = new Memo<string | undefined>();
  private readonly resolvers = new Map<Mode, Enhanced.Resolver>();
  private fileSystem: Enhanced.CachedInputFileSystem | undefined;

  constructor(
    private readonly inputs: Inputs,
    aliases?: BabelAlias[],
  ) {
    this.siblings = new Siblings(inputs);
    this.packages = new Packages(inputs);
    this.tsconfigs = new Tsconfigs(inputs);
    this.babelAliases = new BabelAliases(inputs, aliases);
  }

  resolve(specifier: string, folder: string, mode: Mode): string | undefined {
    const isPath = isRelative(specifier);
    return this.results.get([isPath ? mode === "types" : mode, folder, specifier], () =>
      isPath
        ? this.resolvePath(pathOf(specifier, folder), mode)
        : (this.resolveAlias(specifier, folder, mode) ?? this.resolvePackage(specifier, folder, mode)),
    );
  }

  resolveAlias(specifier: string, folder: string, mode: Mode): string | undefined {
    return installedRootAt(folder) === undefined
      ? this.firstOf(this.aliasesOf(specifier, folder), folder, mode)
      : undefined;
  }

  /** What `imports`, or the tsconfig that takes in `file`, make of a specifier there. */
  aliasSeenBy(specifier: string, file: string): string | undefined {
    const folder = dirname(file);
    if (this.babelAliases.of(specifier, folder).length > 0) return undefined;
    const paths = this.tsconfigs.aliasesIn(specifier, file);
    return this.results.get(
      [paths.join(), folder, specifier],
      () =>
        this.firstOf(paths, folder, "list") ??
        (specifier.startsWith("#") ? this.resolvePackage(specifier, folder, "list") : undefined),
    );
  }

  private firstOf(paths: string[], folder: string, mode: Mode): string | undefined {
    for (const path of paths) {
      const file = isAbsolute(path) ? this.resolvePath(path, mode) : this.resolvePackage(path, folder, mode);
      // An alias to declarations says nothing about what runs.
      if (file !== undefined && (mode === "types" || !file.endsWith(".d.ts"))) return file;
    }
    return undefined;
  }

  /** What the project's aliases propose for a specifier, the likeliest first: paths, or other packages. */
  aliasesOf(specifier: string, folder: string): string[] {
    return [...this.babelAliases.of(specifier, folder), ...this.tsconfigs.aliasesOf(specifier, folder)];
  }

  /** The real file, which is where Node and bundlers start a module's own imports. */
  resolvePath(path: string, mode: Mode): string | undefined {
    const file = this.findFile(path, mode);
    return file && this.inputs.followLink(file);
  }

  /** Done here rather than by the library: most hops are paths, and each miss must be tracked. */
  findFile(path: string, mode: Mode): string | undefined {
    const [extensions, aliases] = extensionsFor(mode);
    const ending = /\.\w+$/.exec(path)?.[0] ?? "";
    const exact = aliases[ending]?.map((extension) => path.slice(0, -ending.length) + extension) ?? [path];
    const isFile = (candidate: string): boolean => this.inputs.isFile(candidate);
    const file = path.endsWith(sep)
      ? undefined
      : (exact.find(isFile) ?? extensions.map((extension) => path + extension).find(isFile));
    if (file !== undefined) return file;
    if (isFile(join(path, "package.json"))) return this.ask(`./${basename(path)}`, dirname(path), mode);
    const index = join(path, "index");
    // A module may have only the versions of some platforms.
    return (
      extensions.map((extension) => index + extension).find(isFile) ??
      [path, index]
        .flatMap((stem) => this.siblings.versionsOf(stem))
        .find((each) => mode !== "types" || TYPESCRIPT_FILE.test(each))
    );
  }

  private resolvePackage(specifier: string, folder: string, mode: Mode): string | undefined {
    const found = this.packages.find(specifier, folder);
    const own = found && installedRootAt(found.root) !== undefined && (this.packages.around(folder)?.manifest ?? {});
    // The asking package can take a name for itself, or replace it for browsers.
    const isPlain =
      own && own.name !== packageNameOf(specifier) && (mode !== "bundler" || typeof own.browser !== "object");
    return (
      (isPlain ? exactExport(found, specifier, loaderOf(mode).conditionNames) : undefined) ??
      this.ask(specifier, folder, mode)
    );
  }

  private ask(request: string, folder: string, mode: Mode): string | undefined {
    const context = { fileDependencies: new Set<string>(), missingDependencies: new Set<string>() };
    let file: string | undefined;
    this.resolverFor(mode).resolve({}, folder, request, context, (_, result) => {
      if (result) file = result.replaceAll("\0#", "#");
    });
    if (file === undefined || installedRoot(file) === undefined) {
      const isOwn = (path: string): boolean => !path.includes("node_modules");
      for (const path of context.fileDependencies)
        if (isOwn(path) && basename(path) === "package.json") this.inputs.track(path);
      for (const path of context.missingDependencies) if (isOwn(path)) this.inputs.expectAbsent(path);
    }
    return file;
  }

  private resolverFor(mode: Mode): Enhanced.Resolver {
    let resolver = this.resolvers.get(mode);
    if (!resolver) {
      const { CachedInputFileSystem, ResolverFactory } = require("enhanced-resolve") as typeof Enhanced;
      // It caches misses, so it lives no longer than this catalog.
      this.fileSystem ??= new CachedInputFileSystem(fs as unknown as Enhanced.BaseFileSystem, Infinity);
      const [extensions, extensionAlias] = extensionsFor(mode);
      resolver = ResolverFactory.createResolver({
        ...loaderOf(mode),
        extensions,
        extensionAlias,
        fileSystem: this.fileSystem,
        useSyncFileSystemCalls: true,
      });
      this.resolvers.set(mode, resolver);
    }
    return resolver;
  }
}

function extensionsFor(mode: Mode): [string[], Record<string, string[]>] {
  return mode === "types" ? [TYPE_EXTENSIONS, TYPE_ALIASES] : [RUNTIME_EXTENSIONS, RUNTIME_ALIASES];
}
