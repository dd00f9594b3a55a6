import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isWellKnownGlobal } from "../catalog/known-globals";

/** The global names in TypeScript's `lib` folder. The build stores them beside this file. */
export function namesInLibraries(folder: string): string[] {
  const libraries = readdirSync(folder).filter((name) => /^lib\.(dom|es|decorators|webworker).*\.d\.ts$/.test(name));
  const declaration =
    /^(?:declare\s+)?(?:abstract\s+)?(?:var|const|function|class|namespace|interface|type)\s+([\w$]+)/gm;
  const names = libraries.flatMap((name) =>
    [...readFileSync(join(folder, name), "utf8").matchAll(declaration)].map((match) => match[1]!),
  );
  return [...new Set(names)].sort();
}

let stored: Set<string> | undefined;

/** Whether the platform has a value or a type of this name. */
export function isPlatformName(name: string): boolean {
  stored ??= new Set(require("./library-globals.json") as string[]);
  return stored.has(name) || isWellKnownGlobal(name);
}
