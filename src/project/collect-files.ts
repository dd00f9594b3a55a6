import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ignore, { type Ignore } from "ignore";
import { searchedFolders } from "../config/find";
import { splitGlob, walkGlob } from "../globs/walk";
import { decodeLoosely } from "../inputs/decode";
import { realPathOf, statOf } from "../inputs/probe";
import { entriesIn, isPassedOver } from "../inputs/walk";
import { CODE_FILE, DECLARATION_FILE, FRAMEWORK_FILE } from "../paths/file-kinds";
import { foldersUpFrom } from "../paths/folders";
import { toPosix } from "../paths/specifiers";
import { findTool } from "../resolve/tools";

function isSource(file: string): boolean {
  const framework = FRAMEWORK_FILE.exec(file)?.[1];
  if (framework === undefined) return CODE_FILE.test(file) && !DECLARATION_FILE.test(file);
  return findTool(framework === "vue" ? "vue/compiler-sfc" : "svelte/compiler", dirname(file)) !== undefined;
}

/** The source files that a file, folder or glob stands for, sorted. Nothing if there is no such path. */
export function collectFiles(path: string): string[] | undefined {
  const stats = statOf(resolve(path));
  if (stats) return stats.isDirectory() ? sourcesBelow(resolve(path)) : [resolve(path)];
  const { root, rest } = splitGlob(toPosix(path), process.cwd());
  if (!statOf(root)?.isDirectory()) return undefined;
  // A glob may match folders too.
  const matches = new Set(Object.values(walkGlob(root, rest, entriesIn)).flat());
  const files = sourcesBelow(root).filter((file) => [...foldersUpFrom(file)].some((each) => matches.has(each)));
  return files.length > 0 ? files : undefined;
}

function sourcesBelow(root: string): string[] {
  const above = searchedFolders(root).reverse();
  const top = above[0]!;
  const files = new Set(trackedBelow(root));
  const isIgnored = (rules: Ignore, path: string, suffix: string): boolean =>
    path !== top && rules.ignores(toPosix(relative(top, path)) + suffix);

  function walk(folder: string, outer: Ignore): void {
    const rules = withRulesOf(folder, top, outer);
    for (const entry of entriesIn(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (!isPassedOver(entry.name) && !isIgnored(rules, path, "/")) walk(path, rules);
      } else if (entry.isFile() && isSource(path) && !isIgnored(rules, path, "")) files.add(path);
    }
  }

  const none = ignore({ ignorecase: false });
  const inherited = above.slice(0, -1).reduce((rules, folder) => withRulesOf(folder, top, rules), none);
  // A folder that is asked for by name is wanted, even if git ignores it.
  walk(root, isIgnored(inherited, root, "/") ? none : inherited);
  return [...files].sort();
}

/** Ignore rules do not apply to files that git tracks already. Without git there are none. */
function trackedBelow(root: string): string[] {
  const { stdout } = spawnSync("git", ["ls-files", "-z"], { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const names = (stdout ?? "")
    .split("\0")
    .filter((name) => isSource(join(root, name)) && !name.split("/").some(isPassedOver));
  return names
    .map((name) => join(root, name))
    .filter((file) => realPathOf(file) === join(realPathOf(root), relative(root, file)) && statOf(file)?.isFile());
}

/** All rules go into one list, from the top of the repository, so that an inner one can undo an outer one. */
function withRulesOf(folder: string, top: string, outer: Ignore): Ignore {
  const texts = [join(folder, ".git/info/exclude"), join(folder, ".gitignore")]
    .filter((file) => statOf(file)?.isFile())
    .map((file) => decodeLoosely(readFileSync(file)));
  if (texts.length === 0) return outer;
  const base = folder === top ? "" : `/${toPosix(relative(top, folder)).replace(/[[\]*?\\]/g, "\\$&")}`;
  const rules = texts
    .flatMap((text) => text.split(/\r?\n/))
    .flatMap((line) => {
      const [, negation, pattern] = /^(!?)([^#\s].*)$/.exec(line) ?? [];
      if (pattern === undefined) return [];
      return `${negation}${base}/${pattern.trimEnd().slice(0, -1).includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
    });
  return ignore({ ignorecase: false }).add(outer).add(rules);
}
