import { Memo } from "../collections/memo";
import { quote } from "../problems/phrases";
import type { Manifest } from "./packages";

/** How one kind of tool reads a package.json. */
export interface Loader {
  /** For messages. */
  label: string;
  conditionNames: string[];
  mainFields: string[];
  aliasFields?: string[];
}

const LOADERS = {
  /** What Node imports, or a package's ES build where it has no `exports`. */
  list: { label: "an import", conditionNames: ["node", "import"], mainFields: ["module", "main"] },
  import: { label: "Node's import", conditionNames: ["node", "import"], mainFields: ["main"] },
  require: { label: "require", conditionNames: ["node", "require"], mainFields: ["main"] },
  bundler: {
    label: "a bundler",
    conditionNames: ["browser", "module", "import"],
    mainFields: ["browser", "module", "main"],
    aliasFields: ["browser"],
  },
  types: {
    label: "TypeScript",
    conditionNames: ["types", "import", "require", "node"],
    mainFields: ["types", "typings", "main"],
  },
} satisfies Record<string, Loader>;

/** Who is asking. One specifier can mean a different file to each. */
export type Mode = keyof typeof LOADERS | Loader;

export function loaderOf(mode: Mode): Loader {
  return typeof mode === "string" ? LOADERS[mode] : mode;
}

/** The same tool, when the asking module is CommonJS or is not. */
export function askedWith(syntax: "import" | "require", mode: Mode): Mode {
  if (mode === "types") return mode;
  if (typeof mode === "string") return syntax === "require" || mode === "require" ? syntax : mode;
  return loaderWith([...mode.conditionNames.filter((name) => !isSyntax(name)), syntax], mode.mainFields[0]);
}

/** Fields that some bundler takes for the entry of a package with no `exports`. */
const ENTRY_FIELDS = [
  "react-native",
  "browser",
  "module",
  "jsnext:main",
  "jsnext",
  "esnext",
  "es2020",
  "es2015",
  "svelte",
];

/**
 * Enough modes to reach every outcome that `requests`, such as `.`, `./a` or `#b`, can have together. Any set of
 * conditions ends at one leaf of each map, and the conditions on the ways to those leaves end there too.
 */
export function modesFor(manifest: Manifest | undefined, requests: string[]): Mode[] {
  const modes = new Set<Mode>(["require", "import", "bundler", ...modesOfFields(manifest)]);
  if (!manifest) return [...modes];
  let sets: string[][] = [[]];
  for (const request of requests) {
    const ways = valuesFor(request.startsWith("#") ? manifest.imports : manifest.exports, request).flatMap(waysThrough);
    if (ways.length > 0) sets = sets.flatMap((set) => ways.map((way) => [...set, ...way]));
  }
  for (const set of sets) {
    const syntaxes = [...new Set(set.filter(isSyntax))];
    if (syntaxes.length > 1 || set.some((name) => /^types(@|$)/.test(name))) continue;
    for (const syntax of syntaxes.length > 0 ? syntaxes : ["import", "require"])
      modes.add(loaderWith([...set, syntax]));
  }
  return [...modes];
}

/** One for each field beside `main` that names an entry. */
export function modesOfFields(manifest: Manifest | undefined): Mode[] {
  return ENTRY_FIELDS.filter((field) => typeof manifest?.[field as keyof Manifest] === "string").map((field) =>
    loaderWith(["import"], field),
  );
}

const isSyntax = (condition: string): boolean => condition === "import" || condition === "require";

/** What an `exports` or `imports` map has under the keys that match a request. */
function valuesFor(map: unknown, request: string): unknown[] {
  if (typeof map !== "object" || map === null) return [];
  if (Object.hasOwn(map, request)) return [(map as Record<string, unknown>)[request]];
  if (!/^[.#]/.test(Object.keys(map)[0] ?? "")) return request === "." ? [map] : [];
  return Object.entries(map).flatMap(([key, value]) => (matchPattern(key, request) === undefined ? [] : [value]));
}

/** What the `*` of a pattern stands for in `text`. */
export function matchPattern(pattern: string, text: string): string | undefined {
  const [before, after] = pattern.split("*") as [string, string?];
  const isMatch =
    after !== undefined &&
    text.length > before.length + after.length &&
    text.startsWith(before) &&
    text.endsWith(after);
  return isMatch ? text.slice(before.length, text.length - after.length) : undefined;
}

function waysThrough(value: unknown): string[][] {
  if (typeof value !== "object" || value === null) return [[]];
  if (Array.isArray(value)) return value.flatMap(waysThrough);
  const ways = Object.entries(value).flatMap(([name, inner]) =>
    waysThrough(inner).map((way) => (name === "default" ? way : [name, ...way])),
  );
  return "default" in value ? ways : [...ways, []];
}

const loaders = new Memo<Loader>();

/** One object for equal loaders, so that it can be a key. */
function loaderWith(conditions: string[], field = "main"): Loader {
  const conditionNames = [...new Set(conditions)].sort();
  return loaders.get([field, ...conditionNames], () => ({
    label: field === "main" ? `the conditions ${conditionNames.map(quote).join(" and ")}` : `the field ${quote(field)}`,
    conditionNames,
    mainFields: [field, "main"],
  }));
}
