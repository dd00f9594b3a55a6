import nodePath, { type PlatformPath } from "node:path";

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
