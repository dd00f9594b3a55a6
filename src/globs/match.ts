import type { Dirent } from "node:fs";
import { basename, extname, join, relative, sep } from "node:path";
import type { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import {
  CODE_FILE,
  DECLARATION_FILE,
  FRAMEWORK_FILE,
  isPlatformFile,
  sharedStem,
  withoutExtension,
} from "../paths/file-kinds";
import { foldersUpFrom, isInside } from "../paths/folders";
import { relativeSpecifier, toPosix } from "../paths/specifiers";
import { showPath } from "../problems/phrases";
import { SourceError, unlessUnreadable } from "../problems/source-error";
import type { Resolver } from "../resolve/resolver";
import { relativeGlob } from "./aliased";
import { splitGlob, walkGlob } from "./walk";

const MOST_GLOB_FILES = 50_000;
const QUERY = /\?\w[^/()*?]*$/;
const TEST_OR_STORY = /\.(test|spec|stories|story)\.[^/]+$|(^|\/)__(tests|mocks|stories)__\//;

/** One module of a glob. */
export interface GlobMatch {
  /** What to import. For platform twins it has no extension. */
  path: string;
  /** The file, or its twins. */
  files: string[];
}

export interface GlobResult {
  matches: GlobMatch[];
  /** The fixed folder that the pattern starts from. */
  root: string;
  query?: string;
  /** What the pattern matches that is no file. */
  folders: string[];
}

/** The modules of a glob, sorted the same on every machine. */
export function matchGlob(
  written: string,
  exclude: string[],
  from: string,
  resolver: Resolver,
  inputs: Inputs,
): GlobResult {
  const filesOf = (pattern: string): ReturnType<typeof walkGlob> =>
    sourcesOf(relativeGlob(pattern, from, resolver), from, inputs);
  // `?` can also stand for one character.
  const [query] = QUERY.exec(written) ?? [];
  const whole = filesOf(written);
  const hasQuery = query !== undefined && whole.files.length === 0;
  const { files, folders } = hasQuery ? filesOf(written.replace(QUERY, "")) : whole;

  const { root } = splitGlob(relativeGlob(written, from, resolver), from);
  const isExcluded = excluder(excludedBy(exclude, root, from, resolver), from, inputs);
  const kept = [...new Set(files)].filter((file) => !isExcluded(file));
  if (kept.length >= MOST_GLOB_FILES) throw new SourceError("BULK_LIMIT", "The glob reaches the limit of 50,000 files");
  // A pattern that names a platform asks for those very files.
  const isPinned = hasQuery || isPlatformFile(written.replace(/\.\{.*\}$/, ".js"));
  const modules = new Map<string, GlobMatch>();
  const suffixes = resolver.tsconfigs
    .governing(from)
    .flatMap(({ config }) => config.compilerOptions?.moduleSuffixes ?? []);
  for (const file of kept.sort((a, b) => (toPosix(a) < toPosix(b) ? -1 : 1))) {
    const hasTwins = !isPinned && CODE_FILE.test(file) && resolver.siblings.twinsOf(file).length > 0;
    const match = hasTwins
      ? { path: sharedStem(file), files: resolver.siblings.versionsOf(sharedStem(file)) }
      : ((isPinned ? undefined : twinsBySuffix(file, suffixes, resolver)) ?? { path: file, files: [file] });
    modules.set(match.path, match);
  }
  const matches = [...modules.values()];
  const names = matches.map((match) => match.files.map((file) => toPosix(relative(from, file))));
  inputs.fingerprintParts.set(join(from, written, ...exclude), JSON.stringify(names));
  return {
    matches,
    root,
    query: hasQuery ? query : undefined,
    folders,
  };
}

/** The platforms that a tsconfig names in `moduleSuffixes`. */
function twinsBySuffix(file: string, suffixes: string[], { siblings }: Resolver): GlobMatch | undefined {
  if (suffixes.length === 0 || !CODE_FILE.test(file)) return undefined;
  const own = withoutExtension(file);
  const path = own.slice(
    0,
    own.length - (suffixes.find((suffix) => suffix !== "" && own.endsWith(suffix))?.length ?? 0),
  );
  const files = [...new Set(["", ...suffixes].flatMap((suffix) => siblings.versionsOf(path + suffix)))];
  return files.some((each) => withoutExtension(each) !== path) && files.length > 1 ? { path, files } : undefined;
}

function sourcesOf(pattern: string, from: string, inputs: Inputs): ReturnType<typeof walkGlob> {
  const { root, rest } = splitGlob(pattern, from);
  if (!statOf(root)?.isDirectory()) {
    inputs.expectAbsent(root);
    throw new SourceError("BULK_SOURCE_MISSING", `There is no folder ${showPath(root)}`);
  }
  inputs.globRoots.add(root);
  const { files, folders } = walkGlob(root, rest, (folder) => inputs.list(folder));
  return { files: files.filter((file) => isWanted(file, { root, rest })), folders };
}

/** The patterns of `exclude` as paths from the config. `**` starts from the glob's folder too, which may lie outside. */
function excludedBy(exclude: string[], root: string, from: string, resolver: Resolver): string[] {
  return exclude.flatMap((pattern) => {
    if (pattern.startsWith("**/"))
      return isInside(from, root) ? pattern : `${relativeSpecifier(from, root)}/${pattern}`;
    return [pattern, ...[unlessUnreadable(() => relativeGlob(pattern, from, resolver)) ?? []].flat()];
  });
}

/** A pattern that matches a folder leaves out all below it. */
function excluder(patterns: string[], from: string, inputs: Inputs): (file: string) => boolean {
  const excluded = new Set(
    patterns.flatMap((pattern) => {
      const { root, rest } = splitGlob(pattern, from);
      // Nothing outside the glob's own folders can be left out of it, so nothing there is listed.
      const isOnTheWay = (folder: string): boolean =>
        [...inputs.globRoots].some((each) => isInside(each, folder) || isInside(folder, each));
      return Object.values(walkGlob(root, rest, (folder) => (isOnTheWay(folder) ? inputs.list(folder) : []))).flat();
    }),
  );
  return (file) => excluded.size > 0 && [...foldersUpFrom(file)].some((path) => excluded.has(path));
}

/** Whether a glob would take a file at this path, which need not exist. */
export function wouldMatch(
  file: string,
  written: string,
  exclude: string[],
  from: string,
  resolver: Resolver,
): boolean {
  const listOf = (folder: string): Dirent[] => {
    const [name, ...below] = relative(folder, file).split(sep);
    const entry = { name, isDirectory: () => below.length > 0, isSymbolicLink: () => false };
    return isInside(folder, file) ? [entry as Dirent] : [];
  };
  const reaches = (pattern: string, paths: string[]): boolean => {
    const { root, rest } = splitGlob(pattern, from);
    return Object.values(walkGlob(root, rest, listOf))
      .flat()
      .some((path) => paths.includes(path));
  };
  const glob = relativeGlob(written, from, resolver);
  const isMatch = [glob, glob.replace(QUERY, "")].some(
    (pattern) => reaches(pattern, [file]) && isWanted(file, splitGlob(pattern, from)),
  );
  return (
    isMatch &&
    !excludedBy(exclude, splitGlob(glob, from).root, from, resolver).some((pattern) =>
      reaches(pattern, [...foldersUpFrom(file)]),
    )
  );
}

function isWanted(file: string, { root, rest }: { root: string; rest: string }): boolean {
  // `Button.css` must not clash with `Button.tsx` under a plain `*`.
  const isOfItsKind = CODE_FILE.test(file)
    ? !DECLARATION_FILE.test(file)
    : (FRAMEWORK_FILE.test(file) && !/\.[\w{]/.test(basename(rest))) ||
      basename(rest)
        .split(/\W+/)
        .includes(extname(file).slice(1) || "/");
  return isOfItsKind && !TEST_OR_STORY.test(toPosix(file.slice(root.length)));
}
