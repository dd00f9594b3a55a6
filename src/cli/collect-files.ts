import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import ignore, { type Ignore } from "ignore";
import picomatch from "picomatch";
import { searchedFolders } from "../config/find";
import { decodeLoosely } from "../inputs/decode";
import { statOf } from "../inputs/probe";
import { CODE_FILE, DECLARATION_FILE } from "../paths/file-kinds";
import { toPosix } from "../paths/specifiers";

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/** The source files that a file, folder or glob stands for, sorted. Nothing if there is no such path. */
export function collectFiles(path: string): string[] | undefined {
  const stats = statOf(resolve(path));
  if (stats) return stats.isDirectory() ? filesBelow(resolve(path)) : [resolve(path)];
  const { base, glob } = picomatch.scan(toPosix(path));
  const root = resolve(base);
  if (glob === "" || !statOf(root)?.isDirectory()) return undefined;
  const isMatch = picomatch(glob);
  const files = filesBelow(root).filter((file) => {
    const steps = toPosix(relative(root, file)).split("/");
    // A glob may match folders too.
    return steps.some((_, index) => isMatch(steps.slice(0, index + 1).join("/")));
  });
  return files.length > 0 ? files : undefined;
}

function filesBelow(root: string): string[] {
  const above = searchedFolders(root).slice(1).reverse();
  const inherited = above.flatMap(ignoreFilesIn);
  const files: string[] = [];

  function walk(folder: string, outer: IgnoreFile[]): void {
    const ignoreFiles = [...outer, ...ignoreFilesIn(folder)];
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (entry.name !== "node_modules" && entry.name !== ".git" && !isIgnored(path, "/", ignoreFiles))
          walk(path, ignoreFiles);
      } else if (
        entry.isFile() &&
        CODE_FILE.test(path) &&
        !DECLARATION_FILE.test(path) &&
        !isIgnored(path, "", ignoreFiles)
      ) {
        files.push(path);
      }
    }
  }

  // A folder that is asked for by name is wanted, even if git ignores it.
  walk(root, isIgnored(root, "/", inherited) ? [] : inherited);
  return files.sort();
}

function ignoreFilesIn(folder: string): IgnoreFile[] {
  return [join(folder, ".git/info/exclude"), join(folder, ".gitignore")]
    .filter((file) => statOf(file)?.isFile())
    .map((file) => ({ folder, rules: ignore({ ignorecase: false }).add(decodeLoosely(readFileSync(file))) }));
}

/** The innermost file that has an opinion decides. */
function isIgnored(path: string, suffix: string, ignoreFiles: IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles.toReversed()) {
    const { ignored, unignored } = rules.test(toPosix(relative(folder, path)) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}
