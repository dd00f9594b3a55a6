import { realpathSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import picomatch from "picomatch";
import type { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { CODE_FILE, DECLARATION_FILE } from "../paths/file-kinds";
import { isInside } from "../paths/folders";
import { showPath } from "../problems/phrases";
import { SourceError } from "../problems/source-error";

const MOST_GLOB_FILES = 50_000;
const TEST_OR_STORY = /\.(test|spec|stories|story)\.[^/]+$|(^|\/)__(tests|mocks|stories)__\//;

/** The files of a glob, sorted the same on every machine. */
export function matchGlob(pattern: string, from: string, inputs: Inputs): string[] {
  const steps = pattern.split("/");
  const fixed = steps.findIndex((step) => /[*{]/.test(step));
  const root = resolve(from, steps.slice(0, fixed).join("/"));
  const rest = steps.slice(fixed).join("/");
  if (!statOf(root)?.isDirectory()) {
    inputs.expectAbsent(root);
    throw new SourceError("BULK_SOURCE_MISSING", `There is no folder ${showPath(root)}`);
  }
  inputs.globRoots.add(root);

  // A router's `(group)` is a folder, not a pattern.
  const isMatch = picomatch(rest.replace(/(^|\/)\(([^/]*)\)(?=\/)/g, "$1\\($2\\)"));
  const deepest = rest.includes("**") ? Infinity : steps.length - fixed;
  // `Button.css` must not clash with `Button.tsx` under a plain `*`.
  const isWanted = (name: string): boolean =>
    CODE_FILE.test(name)
      ? !DECLARATION_FILE.test(name)
      : steps
          .at(-1)!
          .split(/\W+/)
          .includes(extname(name).slice(1) || "/");
  const matches: string[] = [];

  function walk(prefix: string, depth: number): void {
    const folder = join(root, prefix).replace(/[\\/]$/, "");
    for (const entry of inputs.list(folder)) {
      const path = prefix + entry.name;
      const stats = entry.isSymbolicLink() ? statOf(join(root, path)) : entry;
      if (stats?.isDirectory()) {
        const isLoop = entry.isSymbolicLink() && isInside(realpathSync(join(root, path)), realpathSync(folder));
        if (depth < deepest && !isLoop && (steps.includes(entry.name) || !/^(\.|node_modules$)/.test(entry.name)))
          walk(`${path}/`, depth + 1);
      } else if (stats && isMatch(path) && isWanted(entry.name) && !TEST_OR_STORY.test(path)) {
        if (matches.push(path) >= MOST_GLOB_FILES)
          throw new SourceError("BULK_LIMIT", "The glob reaches the limit of 50,000 files");
      }
    }
  }

  walk("", 1);
  matches.sort();
  inputs.fingerprintParts.set(join(root, rest), matches.join("\n"));
  return matches.map((path) => join(root, path));
}
