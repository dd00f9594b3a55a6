import { readFileSync } from "node:fs";
import { decodeLoosely } from "../inputs/decode";
import { realPathOf, statOf } from "../inputs/probe";
import { CODE_FILE, FRAMEWORK_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import type { TwinOf } from "../syntax/source-file";

/** The `fs` option of Vue's compiler. */
export interface TypeFiles {
  fileExists(file: string): boolean;
  readFile(file: string): string | undefined;
  realpath?(file: string): string;
}

const DISK: TypeFiles = {
  fileExists: (file) => statOf(file)?.isFile() ?? false,
  readFile: (file) => (statOf(file)?.isFile() ? decodeLoosely(readFileSync(file)) : undefined),
  realpath: realPathOf,
};

/** Vue makes a component's props from types, which it reads from other files itself. This shows it their twins. */
export function twinFiles(twinOf: TwinOf, inner = DISK): TypeFiles {
  return {
    ...inner,
    readFile(file) {
      const text = inner.readFile(file);
      const isOwnCode = (CODE_FILE.test(file) || FRAMEWORK_FILE.test(file)) && installedRoot(file) === undefined;
      return text !== undefined && isOwnCode ? twinOf(text, file) : text;
    },
  };
}
