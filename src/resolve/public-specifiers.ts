import { relative } from "node:path";
import { toPosix } from "../paths/specifiers";
import { matchPattern } from "./modes";
import type { Package } from "./packages";

const targetsByPackage = new WeakMap<Package, { exact: Map<string, string[]>; patterns: [string, string][] }>();

/** The subpaths that a package's `exports` map may have for one of its files, shortest first. */
export function publicSubpaths(found: Package, file: string): string[] {
  const path = `./${toPosix(relative(found.root, file))}`;
  if (found.manifest.exports === undefined || found.manifest.exports === null) return [path.slice(1)];
  const { exact, patterns } = targetsOf(found);
  const subpaths = [...(exact.get(path) ?? [])];
  for (const [subpath, target] of patterns) {
    const middle = matchPattern(target, path);
    if (middle !== undefined) subpaths.push(subpath.replace("*", () => middle));
  }
  return [...new Set(subpaths)].map((subpath) => subpath.slice(1)).sort((a, b) => a.length - b.length);
}

function targetsOf(found: Package): NonNullable<ReturnType<typeof targetsByPackage.get>> {
  let targets = targetsByPackage.get(found);
  if (targets) return targets;
  targets = { exact: new Map(), patterns: [] };
  for (const [subpath, conditions] of Object.entries(found.manifest.exports as object)) {
    if (!subpath.startsWith(".")) continue;
    for (const target of leavesOf(conditions)) {
      if (target.includes("*")) targets.patterns.push([subpath, target]);
      else if (!targets.exact.get(target)?.push(subpath)) targets.exact.set(target, [subpath]);
    }
  }
  targetsByPackage.set(found, targets);
  return targets;
}

export function leavesOf(conditions: unknown, leaves: string[] = []): string[] {
  if (typeof conditions === "string") leaves.push(conditions);
  else for (const key in conditions as object) leavesOf((conditions as Record<string, unknown>)[key], leaves);
  return leaves;
}
