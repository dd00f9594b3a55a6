import { positionAt } from "../problems/lines";
import type { Code, Location, Problem } from "../problems/problem";
import { isIdentifierName } from "../syntax/names";

export type KeyPath = (string | number)[];
export type Span = [start: number, end: number];

/** One config file, or an inline config, as read but not yet validated. */
export interface Document {
  file: string | undefined;
  /** What its relative paths start from. */
  folder: string;
  value: unknown;
  /** Faults that did not stop the reading, such as a key written twice. */
  problems: Problem[];
  text?: string;
  /** Where a value stands in `text`; for a top-level key, where the key does. */
  spanOf?(path: KeyPath, part: "key" | "value"): Span | undefined;
}

/** A spot in a config. It becomes a line and column only when a message needs one. */
export interface Place {
  document: Document;
  path: KeyPath;
}

export function placeIn({ document, path }: Place, ...steps: KeyPath): Place {
  return { document, path: [...path, ...steps] };
}

export function locate({ document, path }: Place, part: "key" | "value" = "value"): Location {
  const { file, text } = document;
  const span = document.spanOf?.(path, part);
  if (span && text !== undefined) return locateSpan(file, text, span);
  const steps = path.map((step) =>
    typeof step === "string" && isIdentifierName(step) ? `.${step}` : `[${JSON.stringify(step)}]`,
  );
  const root = file === undefined ? "config" : "";
  return { file, keyPath: (root + steps.join("")).replace(/^\./, "") };
}

export function locateSpan(file: string | undefined, text: string, [start, end]: Span): Location {
  return { file, text, start: positionAt(text, start), end: positionAt(text, end) };
}

export function problemAt(place: Place, code: Code, cause: string, fix: string): Problem {
  return { code, cause, fix, location: locate(place) };
}

export function duplicateKey(key: string, location: Location): Problem {
  return {
    code: "BULK_CONFIG_DUPLICATE",
    cause: `The key ${JSON.stringify(key)} is written twice.`,
    fix: "Merge the two, or rename one.",
    location,
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
