import { createRequire } from "node:module";
import { join } from "node:path";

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
