import nodePath, { type PlatformPath } from "node:path";

export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
export const CODE_FILE = /\.[cm]?[jt]sx?$/;

export function toPosix(file: string, path: PlatformPath = nodePath): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** How a file in `folder` names `target` in an import. */
export function relativeSpecifier(folder: string, target: string, path: PlatformPath = nodePath): string {
  const steps = path.relative(folder, target);
  const written = toPosix(steps, path);
  // On another Windows drive there is no relative path.
  if (path.isAbsolute(steps)) return written;
  // The slash keeps a resolver from taking the folder for a file beside it.
  if (/(^|\/)\.\.$/.test(written)) return `${written}/`;
  return isRelative(written) ? written : `./${written}`;
}

/** Whether an import of the path `written` means `file`, judged without the disk. */
export function namesFile(written: string, file: string, path: PlatformPath = nodePath): boolean {
  const target = comparable(written, path);
  const whole = comparable(file, path);
  if (target === whole) return true;
  // All spellings agree up to the extension; this spares most calls the rest.
  if (!whole.startsWith(target.slice(0, -4))) return false;
  if (!CODE_FILE.test(whole)) return false;
  const stem = whole.replace(CODE_FILE, "");
  if (target === stem || `${target}/index` === stem) return true;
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

export function* foldersUpFrom(start: string): Generator<string> {
  for (let folder = start; ; folder = nodePath.dirname(folder)) {
    yield folder;
    if (folder === nodePath.dirname(folder)) return;
  }
}
