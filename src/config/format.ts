import { join } from "node:path";
import { relativeSpecifier } from "../paths/specifiers";
import type { BulkEntry, BulkSelector } from "./types";

const WIDTH = 100;

/** A config as JSON for people to read: an entry to a line. `folder` is where it will be saved. */
export function formatConfig(exporters: Map<string, BulkEntry[]>, folder: string, globals: string[] = []): string {
  const schema = relativeSpecifier(folder, join(process.cwd(), "node_modules/babel-plugin-bulk-importer/schema.json"));
  const keys = [...exporters].map(
    ([name, entries]) => `  ${JSON.stringify(name)}: [\n${entries.map(formatEntry).join(",\n")}\n  ]`,
  );
  return `{\n${[`  "$schema": ${JSON.stringify(schema)}`, `  "$globals": ${inline(globals)}`, ...keys].join(",\n")}\n}\n`;
}

export function formatEntry(entry: BulkEntry): string {
  const line = `    ${inline(entry)}`;
  if (!Array.isArray(entry) || line.length <= WIDTH) return line;
  const [source, selectors, options] = entry as unknown as [string, BulkSelector[], object?];
  const rows: string[] = [];
  for (const selector of selectors.map(inline)) {
    if (rows.length > 0 && rows.at(-1)!.length + selector.length + 3 <= WIDTH) rows.push(`${rows.pop()}, ${selector}`);
    else rows.push(`      ${selector}`);
  }
  return `    [${inline(source)}, [\n${rows.join(",\n")}\n    ]${options ? `, ${inline(options)}` : ""}]`;
}

export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, inner]) => `${inline(key)}: ${inline(inner)}`)
    .join(", ")} }`;
}
