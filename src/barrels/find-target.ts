import { dirname, posix } from "node:path";
import type { Graph } from "../exports/graph";
import type { Hop } from "../exports/trace";
import { installedRoot } from "../paths/folders";
import { isRelative, pathOf } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { packageNameOf, type Package } from "../resolve/packages";
import { positionOf, type Barrel, type DirectImport } from "./direct-import";
import { hasRival } from "./rivals";
import { modesOfSpecifier, reasonToLoad } from "./skippable";
import { withinPackage } from "./within-package";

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

/** Paths are put together from what the barrels themselves wrote, so that they resolve as theirs do. */
function withinProject(barrel: Barrel, hops: Hop[], graph: Graph, ownFilesOnly: boolean): DirectImport | string {
  const { resolver } = graph;
  const { specifier, path: start } = barrel.module;
  const isAlways = (written: string, file: string): boolean =>
    modesOfSpecifier(written, barrel.folder, resolver.packages).every(
      (mode) => (resolver.resolve(written, barrel.folder, mode) ?? file) === file,
    );
  if (specifier !== undefined && !isAlways(specifier, barrel.file))
    return `${quote(specifier)} means different files to different loaders`;
  if (start !== undefined && hasRival(start, barrel.file, hops[0]!.name, graph))
    return "its path means different files to different tools";
  const home = resolver.packages.around(barrel.folder)?.root;
  let best: DirectImport | undefined;
  // Past a link, tools disagree on where a module's own imports start. A path must do from both places.
  let previous = (start && resolver.findFile(start, "list")) ?? barrel.file;
  for (let index = 1; index < hops.length; index++) {
    const { file, name, via } = hops[index] as Required<Hop>;
    const from = hops[index - 1]!.file;
    const isRequired = graph.summaryOf(from).format === "commonjs";
    if (isRequired && (name === "default" || name === "*")) break;
    const way = {
      imported: name,
      skips: [{ barrel: barrel.file, file, mode: "list" as const }],
      position: positionOf(hops.slice(0, index + 1), graph),
    };
    if (!isRelative(via)) {
      const isSameModule = file.startsWith("node:") || resolver.resolve(via, barrel.folder, "list") === file;
      if (!isSameModule) break;
      const inner = { ...barrel, module: { specifier: via }, file };
      if (name === "*") return { ...way, module: inner.module };
      const { module, imported, skips = [], position = [] } = findTarget(inner, name, graph, ownFilesOnly);
      // To this barrel an installed package is one module, whichever part of it is loaded.
      const loaded = installedRoot(file) === undefined ? (skips[0]?.file ?? file) : file;
      return {
        module,
        imported,
        skips: [{ ...way.skips[0]!, file: loaded }, ...skips],
        position: [...way.position, ...position],
      };
    }
    const written = pathOf(via, dirname(previous));
    const found = resolver.findFile(written, "list");
    if (found === undefined || resolver.resolvePath(written, "list") !== file) break;
    const hasTwins = resolver.siblings.twinsOf(file, via).length > 0 || hasRival(written, found, name, graph, true);
    // `require` finds a module without its extension, and `import` may not.
    if (isRequired && hasTwins) break;
    const alias = barrel.extension === undefined ? aliasFor(barrel, best, from, via) : undefined;
    const isRespelled = !hasTwins && (isRequired || barrel.extension !== undefined);
    const module = isRespelled ? { path: found, madeUp: { extension: barrel.extension } } : { path: written };
    if (alias !== undefined && resolver.resolve(alias, barrel.folder, "list") === file && isAlways(alias, file))
      best = { ...way, module: { specifier: alias } };
    else if (start !== undefined || resolver.packages.around(dirname(file))?.root === home) best = { ...way, module };
    else break;
    // What lies behind one version need not lie behind another.
    if (hasTwins) break;
    previous = found;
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
