import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Inputs } from "../inputs/inputs";
import { Packages } from "./packages";

/** Where a tool such as Babel or TypeScript is: the copy that `folder` sees, or else one beside this package. */
export function findTool(specifier: string, folder: string): string | undefined {
  for (const { resolve: locate } of [createRequire(join(folder, "index.js")), require]) {
    try {
      return locate(specifier);
    } catch {
      // It is optional.
    }
  }
  return undefined;
}

export function toolOf(specifier: string, folder: string): unknown {
  const file = findTool(specifier, folder);
  return file === undefined ? undefined : require(file);
}

/** The project's own copy, and never one beside this package. */
export function ownTool(specifier: string, file: string): string | undefined {
  const isInstalled = process.versions.pnp ?? new Packages(new Inputs()).find(specifier, dirname(file));
  return isInstalled ? findTool(specifier, dirname(file)) : undefined;
}
