import nodePath, { type PlatformPath } from "node:path";

export function toPosix(file: string, path: PlatformPath = nodePath): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The path that a relative specifier names. It ends in a separator where that can only be a folder. */
export function pathOf(specifier: string, folder: string): string {
  const path = nodePath.resolve(folder, specifier);
  return /(^|\/)\.{0,2}$/.test(specifier) ? nodePath.join(path, "/") : path;
}

/** How a file in `folder` names `target` in an import. `../a` and `./` differ when there is a file `a.js`. */
export function relativeSpecifier(folder: string, target: string, path: PlatformPath = nodePath): string {
  const isFolder = target.endsWith(path.sep);
  if (path.sep === "/" && !NOT_NORMAL.test(folder) && !NOT_NORMAL.test(target)) return posixSpecifier(folder, target);
  const steps = path.relative(folder, isFolder ? target : path.dirname(target));
  const written =
    toPosix(steps === "" ? "." : steps, path).replace(/\/?$/, "/") + (isFolder ? "" : path.basename(target));
  // On another Windows drive there is no relative path.
  return path.isAbsolute(steps) || isRelative(written) ? written : `./${written}`;
}

const NOT_NORMAL = /^(?!\/)|\/[./]|\/$/;

/** For paths that are already absolute and normal. `path.relative` would resolve both again, for every import. */
function posixSpecifier(folder: string, file: string): string {
  let ups = "";
  let shared = `${folder}/`;
  for (; !file.startsWith(shared); ups += "../")
    shared = shared.slice(0, shared.lastIndexOf("/", shared.length - 2) + 1);
  return (ups || "./") + file.slice(shared.length);
}

/** A specifier to emit as it is, or a path to emit relative to the importing file. */
export type ModuleRef =
  | { specifier: string; path?: undefined; madeUp?: undefined }
  | { path: string; specifier?: undefined; madeUp?: MadeUp };

/** Marks a path that no person wrote, so that its spelling is still to be worked out. */
export interface MadeUp {
  /** The entry's `extension` option. */
  extension?: string;
  /** A bundler's query, from its `?`. */
  query?: string;
}

/** What becomes of a file after this tool, as far as that bears on how its imports are spelled. */
export interface Delivery {
  /** A bundler or a test runner finds the source files themselves. */
  keepsSources?: boolean;
  /** Each file is written out with this extension. */
  compiledTo?: string;
  /** A type checker reads it. A package's inner modules may have no declarations. */
  needsTypes?: boolean;
  /** TypeScript may check it, and in JavaScript reads the types in comments. */
  needsDocTypes?: boolean;
  /** In place of those of the tsconfig that takes it in. */
  compilerOptions?: SpellingOptions;
  /** Its imports become `require` calls. */
  isCommonJs?: boolean;
  /** Nothing for a tool whose resolution is not known. */
  host?: Host;
}

export interface SpellingOptions {
  module?: string;
  jsx?: string;
  outDir?: string;
  noEmit?: boolean;
  emitDeclarationOnly?: boolean;
  allowImportingTsExtensions?: boolean;
  rewriteRelativeImportExtensions?: boolean;
}

/** How the tool that builds finds packages. */
export interface Host {
  /** With `require`, it takes a default export as Babel does. */
  syntax: "import" | "require";
  /** Whether it takes a package's `module` field and condition. */
  isBundler: boolean;
  /** Where its resolver could be asked: the file of each barrel, or nothing for one that it leaves outside. */
  barrels?: Partial<Record<string, string>>;
  /** Whether its settings may give a specifier another module than the package has. */
  replaces?(specifier: string): boolean;
}

export const BUNDLER_HOST: Host = { syntax: "import", isBundler: true };
export const JEST_HOST: Host = { syntax: "require", isBundler: false };
