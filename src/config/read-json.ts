import { dirname } from "node:path";
import type { Document } from "./document";

/**
 * Most configs are plain JSON with nothing wrong, which needs no library. With `key`, the config is
 * that key of the file.
 */
export function readJson(file: string, text: string, key?: string): Document {
  const readInFull = (): Document =>
    (require("./read-jsonc") as typeof import("./read-jsonc")).readJsonc(file, text, key);
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch {
    return readInFull();
  }
  // JSON.parse drops the first of two equal keys.
  if (keysInText(text) !== keysInValue(root)) return readInFull();
  const value = key === undefined ? root : (root as Record<string, unknown> | null)?.[key];
  let located: Document | undefined;
  return {
    file,
    folder: dirname(file),
    value,
    problems: [],
    text,
    spanOf: (path, part) => (located ??= readInFull()).spanOf!(path, part),
  };
}

/** Outside its strings, JSON has one colon for each key. */
function keysInText(text: string): number {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, "").split(":").length - 1;
}

function keysInValue(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return parts.reduce<number>((sum, part) => sum + keysInValue(part), Array.isArray(value) ? 0 : parts.length);
}
