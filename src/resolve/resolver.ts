import fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import type * as Enhanced from "enhanced-resolve";
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { installedRoot, installedRootAt } from "../paths/folders";
import { isRelative, pathOf } from "../paths/specifiers";
import { exactExport } from "./exact-export";
import { packageNameOf, Packages } from "./packages";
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
  ".ts": [".ts", ".d.ts"],
  ".mjs": [".d.mts", ".mts"],
  ".cjs": [".d.cts", ".cts"],
};

/** Who is asking. One specifier can mean a different file to each. */
const MODES = {
  /** What Node imports, or a package's ES build where it has no `exports`. */
  list: { conditionNames: ["node", "import"], mainFields: ["module", "main"] },
  import: { conditionNames: ["node", "import"], mainFields: ["main"] },
  require: { conditionNames: ["node", "require"], mainFields: ["main"] },
  bundler: {
    conditionNames: ["browser", "module", "import"],
    mainFields: ["browser", "module", "main"],
    aliasFields: ["browser"],
  },
  types: { conditionNames: ["types", "import", "require", "node"], mainFields: ["types", "typings", "main"] },
};

export type Mode = keyof typeof MODES;

export class Resolver {
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  private readonly results = new Memo<string | undefined>();
  private readonly resolvers = new Map<Mode, Enhanced.Resolver>();
  private fileSystem: Enhanced.CachedInputFileSystem | undefined;

  constructor(private readonly inputs: Inputs) {
    this.packages = new Packages(inputs);
    this.tsconfigs = new Tsconfigs(inputs);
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
    if (installedRootAt(folder) !== undefined) return undefined;
    for (const path of this.tsconfigs.aliasesOf(specifier, folder)) {
      const file = this.resolvePath(path, mode);
      // An alias to declarations says nothing about what runs.
      if (file !== undefined && (mode === "types" || !file.endsWith(".d.ts"))) return file;
    }
    return undefined;
  }

  /** Done here rather than by the library: most hops are paths, and each miss must be tracked. */
  resolvePath(path: string, mode: Mode): string | undefined {
    const [extensions, aliases] = extensionsFor(mode);
    const ending = /\.\w+$/.exec(path)?.[0] ?? "";
    const exact = aliases[ending]?.map((extension) => path.slice(0, -ending.length) + extension) ?? [path];
    const isFile = (candidate: string): boolean => this.inputs.isFile(candidate);
    const file = path.endsWith(sep)
      ? undefined
      : (exact.find(isFile) ?? extensions.map((extension) => path + extension).find(isFile));
    if (file !== undefined) return file;
    if (isFile(join(path, "package.json"))) return this.ask(`./${basename(path)}`, dirname(path), mode);
    return extensions.map((extension) => join(path, `index${extension}`)).find(isFile);
  }

  private resolvePackage(specifier: string, folder: string, mode: Mode): string | undefined {
    const found = this.packages.find(specifier, folder);
    const own = found && installedRootAt(found.root) !== undefined && (this.packages.around(folder)?.manifest ?? {});
    // The asking package can take a name for itself, or replace it for browsers.
    const isPlain =
      own && own.name !== packageNameOf(specifier) && (mode !== "bundler" || typeof own.browser !== "object");
    return (
      (isPlain ? exactExport(found, specifier, MODES[mode].conditionNames) : undefined) ??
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
        ...MODES[mode],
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
