import { didYouMean, quote } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { problemAt } from "./document";
import { MOST_NESTING } from "./limits";
import type { Config, Entry } from "./model";

/** Checks the entries that include another exporter: unknown names, cycles and depth. */
export function nestingProblems({ exporters, prefix }: Config): Problem[] {
  const problems: Problem[] = [];
  const depths = new Map<string, number>();
  const trail: string[] = [];
  const spell = (name: string): string => `${prefix}/${name}`;
  let tooDeep: Entry | undefined;

  function depthOf(name: string): number {
    let depth = depths.get(name);
    if (depth !== undefined) return depth;
    depth = 0;
    trail.push(name);
    for (const entry of exporters.get(name)!) {
      if (entry.source.kind === "exporter") depth = Math.max(depth, depthThrough(entry, entry.source.name));
    }
    trail.pop();
    depths.set(name, depth);
    return depth;
  }

  function depthThrough(entry: Entry, inner: string): number {
    if (!exporters.has(inner)) {
      const hint = problems.length < 100 ? didYouMean(spell(inner), [...exporters.keys()].map(spell)) : "";
      problems.push(
        problemAt(
          entry.place,
          "BULK_UNKNOWN_EXPORTER",
          `There is no exporter ${quote(entry.written)}.`,
          `${hint}Name an exporter of this config.`,
        ),
      );
      return 0;
    }
    if (trail.includes(inner)) {
      const cycle = [...trail.slice(trail.indexOf(inner)), inner].map(spell).join(" -> ");
      const fix = "Remove one of these entries, or move what they share into an exporter of its own.";
      problems.push(
        problemAt(entry.place, "BULK_CONFIG_CYCLE", `Exporters include each other in a cycle: ${cycle}.`, fix),
      );
      return 0;
    }
    const depth = trail.length >= MOST_NESTING ? MOST_NESTING : depthOf(inner) + 1;
    if (depth >= MOST_NESTING) tooDeep ??= entry;
    return depth;
  }

  for (const name of exporters.keys()) depthOf(name);
  if (tooDeep) {
    problems.push(
      problemAt(
        tooDeep.place,
        "BULK_LIMIT",
        "Here exporters reach the limit of being nested 100 deep.",
        "Include the inner exporters directly.",
      ),
    );
  }
  return problems;
}
