import { dirname, join, relative } from "node:path";
import type { Graph } from "../exports/graph";
import { toPosix } from "../paths/specifiers";
import { namesFile } from "../resolve/names-file";

const PLATFORMS = ["native", "ios", "android", "web"];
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
  if (hasPlatformTwin(file, graph)) return "has another version for some platform";
  const links = [...summary.stars, ...summary.exports.values()];
  if (links.some(({ from }) => from !== undefined && graph.isExporter(from))) return "has bulk imports of its own";
  const isInert = !summary.runsCode || declaresNoSideEffects(file, graph) || !graph.summaryOf(file, true).runsCode;
  return isInert ? undefined : "runs code of its own, and is not declared free of side effects";
}

/** Metro's `index.native.js`, or a file that package.json's `browser` field replaces. */
function hasPlatformTwin(file: string, { resolver, inputs }: Graph): boolean {
  const found = resolver.packages.around(dirname(file));
  const { browser } = found?.manifest ?? {};
  const isReplaced =
    typeof browser === "object" && Object.keys(browser ?? {}).some((path) => namesFile(join(found!.root, path), file));
  return isReplaced || PLATFORMS.some((platform) => inputs.isFile(file.replace(/\.\w+$/, `.${platform}$&`)));
}

function declaresNoSideEffects(file: string, graph: Graph): boolean {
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
