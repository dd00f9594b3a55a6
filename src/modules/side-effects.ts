import { dirname, relative } from "node:path";
import type { Graph } from "./graph";
import { toPosix } from "./paths";

/** Whether nothing is lost when this barrel is never loaded. */
export function canSkip(file: string, graph: Graph): boolean {
  const summary = graph.summaryOf(file);
  return !summary.runsCode || declaresNoSideEffects(file, graph) || !graph.summaryOf(file, true).runsCode;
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
