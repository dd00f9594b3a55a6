import { dirname, join } from "node:path";
import type { Inputs } from "../inputs/inputs";
import { foldersUpFrom } from "../paths/folders";
import { Packages } from "./packages";

const EXTENSIONS = ["js", "cjs", "mjs", "json", "cts", "ts", "mts"];
const NAMES = [".babelrc", ...EXTENSIONS.flatMap((each) => [`babel.config.${each}`, `.babelrc.${each}`])];

/** The Babel configs at and above a folder. */
export function babelConfigsAbove(start: string, inputs: Inputs): string[] {
  const packages = new Packages(inputs);
  return [...foldersUpFrom(start)].flatMap((folder) =>
    [...NAMES, ...(packages.at(folder)?.manifest.babel ? ["package.json"] : [])]
      .map((name) => join(folder, name))
      .filter((file) => inputs.isFile(file)),
  );
}

/** The options that load a file's Babel config as if Babel ran in the file's own package, wherever this process runs. */
export function asIfRunAt(filename: string): object {
  return {
    filename,
    root: dirname(filename),
    rootMode: "upward-optional",
    babelrcRoots: true,
    browserslistConfigFile: false,
  };
}
