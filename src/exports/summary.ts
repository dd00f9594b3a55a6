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
  /** Whether it may have named exports beyond those that can be seen. */
  isOpen?: boolean;
  /** Whether a branch decides what it exports. */
  isConditional?: boolean;
  /** In CommonJS, the exports that are a whole module: as it is (`default`), or as a compiler's copy (`*`). */
  wholes?: Map<string, Reexport>;
  /** Its top-level functions and variables, which are no types: whether each keeps its first value. */
  constants: Map<string, boolean>;
  /** The variables that take their value from an import or another variable, as `export default Menu` does. */
  copies: Map<string, OwnExport | Reexport>;
  loading: Loading;
}

/** What happens when a module is loaded. */
export interface Loading {
  /** In order. */
  loads: Load[];
  /** Whether it may do something that depends on when it is loaded. */
  acts: boolean;
  /** The values that it uses and does not declare. */
  free: string[];
}

export interface Load {
  from: string;
  /** Written for its side effects, or as a bare bulk import. */
  isBare?: boolean;
  /** What it takes as values, where that is known. */
  names?: string[];
  /** TypeScript drops it, unless it is told to keep imports as they are. */
  isElided?: boolean;
}

export function emptySummary(format: Summary["format"]): Summary {
  return {
    format,
    exports: new Map(),
    stars: [],
    runsCode: false,
    constants: new Map(),
    copies: new Map(),
    loading: { loads: [], acts: false, free: [] },
  };
}
