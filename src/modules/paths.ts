import nodePath, { type PlatformPath } from "node:path";
import { statOf } from "./probe";

export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
export const CODE_FILE = /\.[cm]?[jt]sx?$/;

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

/** Whether an import of the path `written` means `file`, without resolving it. */
export function namesFile(written: string, file: string, path: PlatformPath = nodePath): boolean {
  const target = comparable(written, path);
  const whole = comparable(file, path);
  if (target === whole) return true;
  // All spellings agree up to the extension; this spares most calls the rest.
  if (!whole.startsWith(target.slice(0, -4))) return false;
  if (!CODE_FILE.test(whole)) return false;
  const stem = whole.replace(CODE_FILE, "");
  if (target === stem || `${target}index` === stem) return true;
  if (`${target}/index` === stem)
    return ![".js", ".jsx", ".ts", ".tsx"].some((extension) => statOf(written + extension));
  // TypeScript files are imported by the name of their output.
  return target === whole.replace(/\.([cm]?)tsx?$/, ".$1js") || target === whole.replace(/\.tsx$/, ".jsx");
}

function comparable(file: string, path: PlatformPath): string {
  return path.sep === "/" ? file : toPosix(file, path).toLowerCase();
}

export function isInside(folder: string, file: string, path: PlatformPath = nodePath): boolean {
  const steps = path.relative(folder, file);
  return steps !== ".." && !steps.startsWith(`..${path.sep}`) && !path.isAbsolute(steps);
}

/** The folder of the installed package that holds `file`; nothing for a project's own files. */
export function installedRoot(file: string): string | undefined {
  if (!file.includes("node_modules")) return undefined;
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/.exec(file)?.[0];
}

/** The same for a folder, which may be the package's own. */
export function installedRootAt(folder: string): string | undefined {
  return installedRoot(nodePath.join(folder, "/"));
}

export function* foldersUpFrom(start: string): Generator<string> {
  for (let folder = start; ; folder = nodePath.dirname(folder)) {
    yield folder;
    if (folder === nodePath.dirname(folder)) return;
  }
}
