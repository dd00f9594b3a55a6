import { dirname, posix } from "node:path";
import type { Graph } from "../exports/graph";
import { isSameDefinition, type Hop } from "../exports/trace";
import { CODE_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import { installedRoot, isInside } from "../paths/folders";
import { isRelative, pathOf, type ModuleRef } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { unlessUnreadable } from "../problems/source-error";
import { packageNameOf, type Package } from "../resolve/packages";
import { publicSubpaths } from "../resolve/public-specifiers";
import type { Mode } from "../resolve/resolver";
import { reasonToLoad } from "./skippable";

export interface DirectImport {
  module: ModuleRef;
  imported: string;
  /** Why the name stays on its barrel. */
  reason?: string;
}

export interface Barrel {
  module: ModuleRef;
  file: string;
  /** Where its specifier is resolved from. */
  folder: string;
}

const LOADERS: [Mode, string][] = [
  ["require", "require"],
  ["import", "Node's import"],
  ["bundler", "a bundler"],
];

/**
 * The import that gives the same value as `name` from the barrel, and loads the least.
 * With `ownFilesOnly` it stops at installed packages, having read all else that the answer rests on.
 */
export function findTarget(barrel: Barrel, name: string, graph: Graph, ownFilesOnly = false): DirectImport {
  const stay = (reason: string): DirectImport => ({ module: barrel.module, imported: name, reason });
  const trace = graph.trace(barrel.file, name, "list", ownFilesOnly);
  if (!trace) return stay("the source has no such export at run time");
  const { hops } = trace;
  if (hops.length === 1)
    return stay(
      trace.definition.kind === "opaque"
        ? "its re-export cannot be followed"
        : "the source defines it itself, so any other path would be a second copy",
    );

  const blocking = hops.slice(0, -1).findIndex(({ file }) => reasonToLoad(file, graph) !== undefined);
  if (blocking === 0) return stay(`${showPath(barrel.file)} ${reasonToLoad(barrel.file, graph)}`);
  const reachable = blocking === -1 ? hops : hops.slice(0, blocking + 1);
  const found = packageOf(barrel, graph);
  const direct = found
    ? withinPackage(barrel, found, reachable, graph)
    : withinProject(barrel, reachable, graph, ownFilesOnly);
  return typeof direct === "string" ? stay(direct) : direct;
}

/** The package that the barrel's specifier names; nothing for a path or an alias. */
function packageOf({ module: { specifier }, file, folder }: Barrel, { resolver }: Graph): Package | undefined {
  if (specifier === undefined || resolver.resolveAlias(specifier, folder, "list") !== undefined) return undefined;
  const own = resolver.packages.around(dirname(file));
  return (
    resolver.packages.find(specifier, folder) ?? (own?.manifest.name === packageNameOf(specifier) ? own : undefined)
  );
}

function withinPackage(barrel: Barrel, found: Package, hops: Hop[], graph: Graph): DirectImport | string {
  const isOwn = ({ file }: Hop): boolean =>
    isInside(found.root, file) && installedRoot(file) === installedRoot(barrel.file);
  const outside = hops.findIndex((hop) => !isOwn(hop));
  let reason = outside === 1 ? "it comes from another package, which the project may not be able to import" : undefined;
  for (const hop of hops.slice(1, outside === -1 ? undefined : outside).reverse()) {
    for (const subpath of publicSubpaths(found, hop.file)) {
      // TypeScript refuses its own extensions in imports by default.
      const bare = TYPESCRIPT_FILE.test(subpath) && !found.manifest.exports ? subpath.replace(CODE_FILE, "") : subpath;
      const specifier = packageNameOf(barrel.module.specifier!) + bare;
      const objection = objectionTo(specifier, hop, hops[0]!.name, barrel, graph);
      if (objection === undefined) return { module: { specifier }, imported: hop.name };
      reason ??= objection;
    }
  }
  return reason ?? "the package's exports map has no path to the module that defines it";
}

/** Each loader must arrive at the very definition that it would find through the barrel. */
function objectionTo(specifier: string, hop: Hop, name: string, barrel: Barrel, graph: Graph): string | undefined {
  const { resolver } = graph;
  for (const [mode, loader] of LOADERS) {
    const entry = resolver.resolve(barrel.module.specifier!, barrel.folder, mode);
    if (entry === undefined) continue;
    const file = resolver.resolve(specifier, barrel.folder, mode);
    if (file === undefined) return `${quote(specifier)} cannot be loaded by ${loader}`;
    const isSame =
      (entry === barrel.file && file === hop.file) ||
      unlessUnreadable(() => isPassedOn({ file: entry, name }, { file, name: hop.name }, mode, graph));
    if (!isSame) return `${quote(specifier)} could load a second copy under ${loader}`;
    const isWhole = hop.name === "default" || hop.name === "*";
    if (mode === "import" && isWhole && CODE_FILE.test(file) && graph.summaryOf(file).format === "commonjs") {
      return `${quote(specifier)} is CommonJS, whose default export differs under ${loader}`;
    }
  }
  return undefined;
}

/** Whether `inner` is the export that `outer` passes on, and the modules between them can be skipped. */
function isPassedOn(outer: Hop, inner: Hop, mode: Mode, graph: Graph): boolean {
  const canSkip = (file: string): boolean => reasonToLoad(file, graph) === undefined;
  // Where `export *` leads straight there, it does not matter how that module came by the name.
  const stars = outer.name === inner.name ? graph.starsTo(outer.file, outer.name, mode) : [];
  if (stars.at(-1) === inner.file) return stars.slice(0, -1).every(canSkip);

  const through = graph.trace(outer.file, outer.name, mode);
  if (!through || !isSameDefinition(graph.definitionOf(inner.file, inner.name, mode), through.definition)) return false;
  const files = through.hops.map(({ file }) => file);
  return files.slice(0, Math.max(0, files.indexOf(inner.file))).every(canSkip);
}

/** Paths are put together from what the barrels themselves wrote, so that they resolve as theirs do. */
function withinProject(barrel: Barrel, hops: Hop[], graph: Graph, ownFilesOnly: boolean): DirectImport | string {
  const { resolver } = graph;
  const { specifier } = barrel.module;
  const differs = ([mode]: [Mode, string]): boolean =>
    (resolver.resolve(specifier!, barrel.folder, mode) ?? barrel.file) !== barrel.file;
  if (specifier !== undefined && LOADERS.some(differs))
    return `${quote(specifier)} means different files to different loaders`;
  const home = resolver.packages.around(barrel.folder)?.root;
  let best: DirectImport | undefined;
  for (let index = 1; index < hops.length; index++) {
    const { file, name, via } = hops[index] as Required<Hop>;
    const previous = hops[index - 1]!.file;
    const isRequired = graph.summaryOf(previous).format === "commonjs";
    if (isRequired && (name === "default" || name === "*")) break;
    if (!isRelative(via)) {
      const isSameModule = file.startsWith("node:") || resolver.resolve(via, barrel.folder, "list") === file;
      if (!isSameModule) break;
      const inner = { module: { specifier: via }, file, folder: barrel.folder };
      const { module, imported } =
        name === "*" ? { ...inner, imported: name } : findTarget(inner, name, graph, ownFilesOnly);
      return { module, imported };
    }
    // `require` finds a file without its extension, and `import` may not.
    const path = isRequired ? file : pathOf(via, dirname(previous));
    const alias = aliasFor(barrel, best, previous, via);
    if (alias !== undefined && resolver.resolve(alias, barrel.folder, "list") === file)
      best = { module: { specifier: alias }, imported: name };
    else if (barrel.module.path !== undefined || resolver.packages.around(dirname(file))?.root === home)
      best = { module: { path }, imported: name };
    else break;
  }
  return best ?? "no path from this project is known to reach the module that defines it";
}

/** `@/ui` with `./button` gives `@/ui/button`. */
function aliasFor(barrel: Barrel, reached: DirectImport | undefined, file: string, via: string): string | undefined {
  const { specifier } = (reached ?? barrel).module;
  if (specifier === undefined) return undefined;
  const namesFolder = /[\\/]index\.\w+$/.test(file) && !/\/index(\.\w+)?$/.test(specifier);
  return posix.join(namesFolder ? specifier : posix.dirname(specifier), via);
}
