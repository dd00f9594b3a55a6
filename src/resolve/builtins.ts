import { isBuiltin } from "node:module";

/** `node:fs` for both `fs` and `node:fs`; nothing for any other module. */
export function builtinId(specifier: string): string | undefined {
  if (!isBuiltin(specifier)) return undefined;
  return specifier.startsWith("node:") ? specifier : `node:${specifier}`;
}

/** Node's own modules have no source to read; the running Node is asked. */
export function builtinExports(id: string): string[] {
  return Object.keys(require(id) as object);
}
