import { isAbsolute } from "node:path";
import type { Place } from "../config/document";
import type { Entry } from "../config/model";
import type { Meaning } from "../exports/summary";
import { isRelative, pathOf, type ModuleRef } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import type { Attributes } from "../syntax/nodes";

export interface ImportOrigin {
  kind: "import";
  module: ModuleRef;
  /** An export's name, `default`, or `*`. */
  imported: string;
  attributes?: Attributes;
}

export interface MemberOrigin {
  kind: "member";
  /** From a global to the member, as in `["Math", "sqrt"]`. */
  path: string[];
}

export type Origin = ImportOrigin | MemberOrigin;

/** One meaning that an exporter has for a name. */
export interface Offer {
  name: string;
  rank: "named" | "wildcard" | "resolver";
  origin: Origin;
  meaning: Meaning;
  /** Imported with `type`, whatever its meaning. */
  typeOnly: boolean;
  /** The project files from the source to the definition, where the source was read. */
  files?: string[];
  /** The side effects that follow it, where a file uses it as a value. */
  also?: ModuleRef[];
  /** Config order within its exporter. */
  order: number;
  entry: Entry;
  place: Place;
}

export interface SideEffect {
  module: ModuleRef;
  attributes?: Attributes;
  isFromGlob?: boolean;
  order: number;
}

/** All that one exporter gives. */
export interface Exporter {
  /** With slashes for dots. */
  name: string;
  /** The usual way to import it. */
  specifier: string;
  offers: Map<string, Offer[]>;
  sideEffects: SideEffect[];
  /** Each with the names that the entries which include it leave out. */
  resolvers: { entry: Entry; masks: Set<string>; order: number }[];
  maskedGlobals: Map<string, Place>;
  /** Its entries that read the project's files through an alias, with those of the exporters that it includes. */
  aliased: Set<Entry>;
  /** The same for its wildcards over installed packages. */
  packages: Set<Entry>;
  /** The wildcards whose sources may export more than can be seen. */
  partial: Set<PartialList>;
  warnings: Set<Problem>;
}

export interface PartialList {
  entry: Entry;
  cause: string;
}

export function moduleOf({ source, written }: Entry): ModuleRef {
  return source.kind === "file" ? { path: source.path } : { specifier: written };
}

/** A module that a template or a resolver names. A relative path starts from the config. */
export function refTo(written: string, { document }: Place): ModuleRef {
  return isRelative(written) || isAbsolute(written)
    ? { path: pathOf(written, document.folder) }
    : { specifier: written };
}

export function readsSource({ source, wildcard, direct }: Entry): boolean {
  return source.kind !== "exporter" && (wildcard || direct === true || source.kind === "glob");
}

export function moduleKey({ module, attributes }: Pick<SideEffect, "module" | "attributes">): string {
  const name = module.specifier ?? module.path + (module.madeUp?.query ?? "");
  return attributes ? JSON.stringify([name, attributes]) : name;
}

export function describeOrigin(origin: Origin): string {
  if (origin.kind === "member") return origin.path.join(".");
  const { module, imported } = origin;
  const what =
    imported === "*" ? "the namespace of" : imported === "default" ? "the default export of" : `${imported} from`;
  return `${what} ${quote(module.specifier ?? showPath(module.path))}`;
}
