import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "../inputs/probe";
import { isNodeGlobal } from "./known";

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

/** Whether TypeScript's libraries, or Node's types, declare a value or a type of this name. */
export function isDeclaredGlobal(name: string): boolean {
  stored ??= new Set([...(require("./libraries.json") as string[]), "NodeJS", "undefined", "globalThis"]);
  return stored.has(name) || isNodeGlobal(name);
}

/** The same for the TypeScript in `root`, which may be newer. From version 7 its libraries are in a package beside it. */
export function namesInInstalledLibraries(root: string): string[] {
  const scope = join(root, "../@typescript");
  const packages = [root, ...(statOf(scope) ? readdirSync(scope).map((name) => join(scope, name)) : [])];
  return packages
    .map((folder) => join(folder, "lib"))
    .filter(statOf)
    .flatMap(namesInLibraries);
}
