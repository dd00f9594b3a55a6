import { dirname, join, relative } from "node:path";
import type { Graph } from "../exports/graph";
import type { Hop } from "../exports/trace";
import { isRelative, pathOf, toPosix } from "../paths/specifiers";
import { modesFor, type Mode } from "../resolve/modes";
import { namesFile } from "../resolve/names-file";
import { subpathOf, type Packages } from "../resolve/packages";
import { hasRival, modesWithin } from "./rivals";

/** A barrel is asked about once for each of its names. */
const reasonsByGraph = new WeakMap<Graph, Map<string, string | undefined>>();

/** What would be lost if this barrel were never loaded; nothing if it can be skipped. */
export function reasonToLoad(file: string, graph: Graph): string | undefined {
  let reasons = reasonsByGraph.get(graph);
  if (!reasons) reasonsByGraph.set(graph, (reasons = new Map()));
  if (!reasons.has(file)) reasons.set(file, findReason(file, graph));
  return reasons.get(file);
}

function findReason(file: string, graph: Graph): string | undefined {
  const summary = graph.summaryOf(file);
  if (summary.isBoundary) return 'has a "use client" or "use server" directive';
  if (summary.isOpen || summary.isConditional) return "decides at run time what it exports";
  if (isReplaced(file, graph) || graph.resolver.siblings.twinsOf(file).length > 0)
    return "has another version for some platform";
  const links = [...summary.stars, ...summary.exports.values()];
  if (links.some(({ from }) => from !== undefined && graph.isExporter(from))) return "has bulk imports of its own";
  const isInert = !summary.runsCode || declaresNoSideEffects(file, graph) || !graph.summaryOf(file, true).runsCode;
  return isInert ? undefined : "runs code of its own, and is not declared free of side effects";
}

export function declaresNoSideEffects(file: string, graph: Graph): boolean {
  const found = graph.resolver.packages.around(dirname(file));
  const declared = found?.manifest.sideEffects;
  if (!found || !Array.isArray(declared)) return declared === false;
  const picomatch = require("picomatch") as typeof import("picomatch");
  const path = toPosix(relative(found.root, file));
  // As bundlers read it: a pattern with no slash matches in any folder.
  const matches = (pattern: unknown): boolean =>
    typeof pattern === "string" &&
    pattern !== "" &&
    picomatch.isMatch(path, pattern.includes("/") ? pattern : `**/${pattern}`, { dot: true });
  return !declared.some(matches);
}

/** Whether its package.json puts another file in its place, for browsers or React Native. */
export function isReplaced(file: string, { resolver }: Graph): boolean {
  const found = resolver.packages.around(dirname(file));
  return [found?.manifest.browser, found?.manifest["react-native"]].some(
    (map) => typeof map === "object" && Object.keys(map ?? {}).some((path) => namesFile(join(found!.root, path), file)),
  );
}

/** Whether every tool finds one and the same file for what `from` wrote, so that its path can stand in. */
export function isFirm(from: string, { file, via, name }: Hop, graph: Graph): boolean {
  const { siblings, packages } = graph.resolver;
  if (isReplaced(file, graph) || siblings.twinsOf(file, via).length > 0) return false;
  if (!isRelative(via!)) {
    const modes = modesOfSpecifier(via!, dirname(from), packages);
    return modes.every((mode) => (graph.follow(via!, from, mode) ?? file) === file);
  }
  return !hasRival(pathOf(via!, dirname(from)), file, name, graph, graph.summaryOf(from).format === "commonjs");
}

export function modesOfSpecifier(specifier: string, folder: string, packages: Packages): Mode[] {
  if (specifier.startsWith("#")) return modesFor(packages.around(folder)?.manifest, [specifier]);
  const found = packages.find(specifier, folder);
  return found
    ? modesWithin(found, [specifier], packages)
    : modesFor(packages.around(folder)?.manifest, [subpathOf(specifier)]);
}
