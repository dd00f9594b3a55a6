import { join } from "node:path";
import type { Graph } from "../exports/graph";
import { isSameDefinition, type Hop } from "../exports/trace";
import { CODE_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import { installedRoot, isInside } from "../paths/folders";
import { quote } from "../problems/phrases";
import { unlessUnreadable } from "../problems/source-error";
import { loaderOf, type Mode } from "../resolve/modes";
import { packageNameOf, subpathOf, type Package } from "../resolve/packages";
import { publicSubpaths } from "../resolve/public-specifiers";
import { positionOf, type Barrel, type DirectImport, type Skip } from "./direct-import";
import { needsBarrel } from "./exceptions";
import { modesWithin } from "./rivals";
import { isFirm, reasonToLoad } from "./skippable";

/** The deepest public path to a hop that every tool agrees on, or why there is none. */
export function withinPackage(barrel: Barrel, found: Package, hops: Hop[], graph: Graph): DirectImport | string {
  if (needsBarrel(found.manifest, hops[0]!.name))
    return "it needs a module that only the barrel loads, whatever the package's `sideEffects` says";
  const isOwn = ({ file }: Hop): boolean =>
    isInside(found.root, file) && installedRoot(file) === installedRoot(barrel.file);
  const outside = hops.findIndex((hop) => !isOwn(hop));
  let reason = outside === 1 ? "it comes from another package, which the project may not be able to import" : undefined;
  for (const hop of hops.slice(1, outside === -1 ? undefined : outside).reverse()) {
    for (const subpath of publicSubpaths(found, hop.file)) {
      // TypeScript refuses its own extensions in imports by default.
      const bare = TYPESCRIPT_FILE.test(subpath) && !found.manifest.exports ? subpath.replace(CODE_FILE, "") : subpath;
      const specifier = packageNameOf(barrel.module.specifier!) + bare;
      const skips = /[#?%]/.test(bare)
        ? `tools read ${quote(specifier)} in different ways`
        : prove(specifier, hop, hops[0]!.name, barrel, found, graph);
      if (typeof skips !== "string") {
        return {
          module: { specifier },
          imported: hop.name,
          skips,
          position: positionOf(hops.slice(0, hops.indexOf(hop) + 1), graph),
        };
      }
      reason ??= skips;
    }
  }
  return reason ?? "the package's exports map has no path to the module that defines it";
}

/** Each loader must arrive at the very definition that it would find through the barrel. A string says which does not. */
function prove(
  specifier: string,
  hop: Hop,
  name: string,
  barrel: Barrel,
  found: Package,
  graph: Graph,
): Skip[] | string {
  const { resolver } = graph;
  const { root, manifest } = found;
  const skips: Skip[] = [];
  const written = barrel.module.specifier!;
  for (const mode of modesWithin(found, [written, specifier], resolver.packages)) {
    const { label, conditionNames } = loaderOf(mode);
    const entry = resolver.resolve(written, barrel.folder, mode);
    if (entry === undefined) continue;
    const file = resolver.resolve(specifier, barrel.folder, mode);
    if (file === undefined) return `${quote(specifier)} cannot be loaded by ${label}`;
    if (!skips.some((skip) => skip.barrel === entry && skip.file === file)) {
      if (!unlessUnreadable(() => isPassedOn({ file: entry, name }, { file, name: hop.name }, mode, graph)))
        return `${quote(specifier)} could load a second copy under ${label}`;
      skips.push({ barrel: entry, file, mode });
    }
    const isWhole = hop.name === "default" || hop.name === "*";
    if (
      conditionNames.includes("import") &&
      isWhole &&
      CODE_FILE.test(file) &&
      graph.summaryOf(file).format === "commonjs"
    )
      return `${quote(specifier)} is CommonJS, whose default export differs under ${label}`;
  }
  // Metro takes this field where it is told to pass over `exports`.
  const native = manifest["react-native"];
  const entry =
    typeof native === "string" && subpathOf(written) === "."
      ? resolver.resolvePath(join(root, native), "list")
      : undefined;
  return entry === undefined || skips.some((skip) => skip.barrel === entry)
    ? skips
    : 'the field "react-native" leads to another barrel';
}

/** Whether `inner` is the export that `outer` passes on, and the modules between them can be skipped. */
function isPassedOn(outer: Hop, inner: Hop, mode: Mode, graph: Graph): boolean {
  const canSkip = (hops: Hop[]): boolean =>
    hops
      .slice(1)
      .every(
        (hop, index) => reasonToLoad(hops[index]!.file, graph) === undefined && isFirm(hops[index]!.file, hop, graph),
      );
  // Where `export *` leads straight there, it does not matter how that module came by the name.
  const stars = outer.name === inner.name ? graph.starsTo(outer.file, outer.name, mode) : [];
  if (stars.at(-1)?.file === inner.file) return canSkip(stars);

  const through = graph.trace(outer.file, outer.name, mode);
  if (!through || !isSameDefinition(graph.definitionOf(inner.file, inner.name, mode), through.definition)) return false;
  const index = through.hops.findIndex(({ file }) => file === inner.file);
  // Off the barrel's way, the module must do nothing but lead to the same place.
  if (index !== -1) return canSkip(through.hops.slice(0, index + 1));
  return canSkip(through.hops) && canSkip(graph.trace(inner.file, inner.name, mode)?.hops ?? []);
}
