import type { Problem } from "../problems/problem";
import type { BulkImport } from "../scan/bulk-imports";
import type { Site } from "../scan/site";
import type { Use } from "../scan/walker";
import type { Choice, KnownImport } from "./lookup";
import type { Statement } from "./statements";

/** What one file needs. Every tool acts on this, so they cannot disagree. */
export interface Plan {
  imports: BulkImport[];
  bindings: Binding[];
  replacements: Replacement[];
  rewrites: Rewrite[];
  /** For each new variable, the places that refer to it. */
  references: Map<string, Reference[]>;
  /** The uses that neither the file nor a bulk import answers. */
  unbound: Use[];
  /** With any, the rest is not to be acted on. */
  problems: Problem[];
}

/** A name that one bulk import must bring into the file, or re-export. */
export interface Binding extends Choice {
  /** The name as the file wrote it. */
  name: string;
  /** The same, unless that name is taken. */
  local: string;
  isValue: boolean;
  references: Reference[];
}

export interface Reference {
  use: Use;
  /** What to replace, if anything: the name, or all of `x.a`. */
  site: Site;
}

export interface Replacement {
  bulk: KnownImport;
  statements: Statement[];
  /** Whether the file would be the same without this bulk import. */
  givesNothing: boolean;
}

/** Puts a name or a dotted path in place of a use. */
export interface Rewrite {
  site: Site;
  path: string[];
}
