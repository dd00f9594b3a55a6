import { realpathSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "../inputs/probe";
import { subpathOf, type Package } from "./packages";

/** Steps that are plain names, with nothing that a resolver would decode, refuse or split off. */
const PLAIN_TARGET = /^\.(\/(?!node_modules\/)[\w@$-][\w@$.+-]*)+$/;

/**
 * The file that a package's `exports` map names outright for a specifier. Nothing for all else, such as patterns,
 * lists and the `browser` field: that takes the resolver library, which is slow to load and to prepare a large map.
 */
export function exactExport({ root, manifest }: Package, specifier: string, conditions: string[]): string | undefined {
  const { exports, browser } = manifest;
  if (typeof exports !== "object" || exports === null) return undefined;
  if (conditions.includes("browser") && typeof browser === "object") return undefined;
  const target = targetOf((exports as Record<string, unknown>)[subpathOf(specifier)], conditions);
  const file = typeof target === "string" && PLAIN_TARGET.test(target) ? join(root, target) : undefined;
  return file !== undefined && statOf(file)?.isFile() ? realpathSync.native(file) : undefined;
}

/** The first value whose conditions all hold. */
function targetOf(value: unknown, conditions: string[]): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  for (const [condition, inner] of Object.entries(value)) {
    const target = condition === "default" || conditions.includes(condition) ? targetOf(inner, conditions) : undefined;
    if (target !== undefined) return target;
  }
  return undefined;
}
