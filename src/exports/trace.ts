import type { Meaning } from "./summary";

/** A module on the way from a barrel to a definition. A `node:` module stands as its id. */
export interface Hop {
  file: string;
  /** What this module calls the export. */
  name: string;
  /** How the module before it spelled this one. */
  via?: string;
}

/** What an export is in the end. Two exports with equal definitions are one variable. */
export type Definition =
  | { kind: "variable"; file: string; name: string }
  | { kind: "namespace"; file: string; name?: undefined }
  /** The export `name` of `file`, which passes on something that cannot be followed. */
  | { kind: "opaque"; file: string; name: string };

export function isSameDefinition(a: Definition | undefined, b: Definition | undefined): boolean {
  return a !== undefined && a.kind === b?.kind && a.file === b.file && a.name === b.name;
}

/** The way from an export to its definition. */
export interface Trace {
  hops: Hop[];
  definition: Definition;
  meaning: Meaning;
  /** Whether some step is written `export type` or `import type`. */
  isMarkedType: boolean;
}
