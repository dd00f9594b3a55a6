import type { Attributes } from "../syntax/nodes";
import type { Place } from "./document";
import type { BulkResolver } from "./types";

export const DEFAULT_PREFIX = "bulk";

/** A config after validation, with its `$import`s merged in. */
export interface Config {
  prefix: string;
  /** The project's own globals. Nothing where `$globals` is not set. */
  globals: Set<string> | undefined;
  /** Nothing for a config given inline. */
  file: string | undefined;
  folder: string;
  /** By name, with slashes for dots. */
  exporters: Map<string, Entry[]>;
}

export type Source =
  | { kind: "package"; specifier: string }
  | { kind: "file"; path: string }
  | { kind: "glob" }
  | { kind: "resolver"; resolvers: BulkResolver[] }
  | { kind: "exporter"; name: string }
  /** `object` is the path below `globalThis`, and empty for `globalThis` itself. */
  | { kind: "global"; object: string[] };

export interface Selector {
  /** An export's name, `default`, or `*` for the namespace. */
  imported: string;
  name: string;
  typeOnly: boolean;
  place: Place;
}

export interface Entry {
  source: Source;
  /** The source as the config spells it. */
  written: string;
  selectors: Selector[];
  wildcard: boolean;
  masks: Map<string, Place>;
  sideEffect: boolean;
  typeOnly: boolean;
  direct: boolean | string;
  /** With `direct: true`, the proof is needed only for the tool that builds. */
  isPerHost?: boolean;
  /** The template for the names of a glob's default exports. */
  as?: string;
  /** The templates for the side effects that follow each name. */
  also?: string[];
  exclude: string[];
  extension?: string;
  attributes?: Attributes;
  place: Place;
}
