/** In which of TypeScript's namespaces an export lives; `any` for both, or when unknown. */
export type Meaning = "value" | "type" | "any";

export interface OwnExport {
  local: string;
  meaning: Meaning;
  /** Exported with the `type` keyword. */
  typeOnly?: boolean;
  /** Passed on with import attributes, which make another module of its source. */
  isOpaque?: boolean;
  from?: undefined;
}

export interface Reexport {
  from: string;
  /** `*` for the namespace. */
  imported: string;
  typeOnly: boolean;
}

/** What one file exports, as its own text says. */
export interface Summary {
  format: "esm" | "commonjs";
  exports: Map<string, OwnExport | Reexport>;
  stars: { from: string; typeOnly: boolean }[];
  /** Whether it does more than pass exports on. */
  runsCode: boolean;
  /** Whether it starts with "use client" or "use server", which means something to a bundler. */
  isBoundary?: boolean;
  /** Whether it merges objects, so that a later module's name can replace an earlier one's. */
  hasSpreads?: boolean;
  /** Why `exports` is not the whole list, if it is not. */
  unlistable?: string;
}

export function emptySummary(format: Summary["format"]): Summary {
  return { format, exports: new Map(), stars: [], runsCode: false };
}
