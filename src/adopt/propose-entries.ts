import { basename, dirname, extname, isAbsolute, join, relative } from "node:path";
import type { Offer } from "../catalog/offer";
import { groupBy } from "../collections/group-by";
import type { BulkEntry, BulkEntryOptions, BulkSelector } from "../config/types";
import { printStatement } from "../emit/text/print";
import { isUtilityType, isWellKnownGlobal } from "../globals/known";
import { statOf } from "../inputs/probe";
import { CODE_FILE } from "../paths/file-kinds";
import { isRelative, relativeSpecifier } from "../paths/specifiers";
import { singleImport } from "../plan/statements";
import { projectFor } from "../project/project";
import type { Attributes } from "../syntax/nodes";

/** What the project's files mean by names. */
export interface Meanings {
  /** For each imported name, its modules. A global has an empty one. */
  modules: Map<string, string[]>;
  isCommon(name: string): boolean;
}

/** Fewer names are as quick to read as to look up. */
const FEW_NAMES = 3;

/** The entries for one exporter's names. */
export function entriesFor(bindings: Shared[], root: string, taken: Meanings): BulkEntry[] {
  const byFolder = groupBy(bindings, ({ id, attributes }) =>
    isAbsolute(id) && !attributes ? dirname(id) : JSON.stringify([id, attributes]),
  );
  const globs = new Map([...byFolder.values()].map((group) => [group[0]!, exactGlob(group, root, taken)]));
  const inGlobs = new Set([...byFolder.values()].flatMap((group) => (globs.get(group[0]!) ? group : [])));
  return [...groupBy(bindings, ({ id, attributes }) => JSON.stringify([id, attributes])).values()].flatMap((group) => {
    if (inGlobs.has(group[0]!)) return [globs.get(group[0]!)].filter((entry) => entry !== undefined);
    const wildcard: ListEntry = [usualSpelling(group), ["_"]];
    const isOwnFile = isAbsolute(group[0]!.id) && !group[0]!.attributes;
    const exact = isOwnFile ? ifExact(wildcard, group, root, taken, 1) : undefined;
    return exact ? [exact] : spelledOut(group);
  });
}

function exactGlob(group: Shared[], root: string, taken: Meanings): BulkEntry | undefined {
  const modules = [...groupBy(group, ({ id }) => id).values()];
  const spellings = modules.map(usualSpelling);
  if (modules.length < FEW_NAMES || !spellings.every(isRelative) || !group.every(({ id }) => CODE_FILE.test(id)))
    return undefined;
  const [extension, other] = new Set(spellings.map((each) => CODE_FILE.exec(each)?.[0] ?? ""));
  const kinds = [...new Set(group.map(({ id }) => extname(id).slice(1)))].sort();
  const folder = dirname(group[0]!.id);
  if (other !== undefined || (extension !== "" && extension !== ".js" && kinds.join() !== extension!.slice(1)))
    return undefined;
  if (/[*?[\]{}()!]/.test(relative(root, folder))) return undefined;
  const pattern = relativeSpecifier(root, join(folder, `*.${kinds.length > 1 ? `{${kinds.join()}}` : kinds[0]}`));
  const hasIndex = kinds.some((kind) => statOf(join(folder, `index.${kind}`)));
  const options = {
    ...((extension === "" || (extension === ".js" && kinds.join() !== "js")) && { extension }),
    ...(hasIndex && { exclude: [relativeSpecifier(root, join(folder, "index.*"))] }),
  } as BulkEntryOptions;
  const entry: ListEntry = Object.keys(options).length > 0 ? [pattern, ["_"], options] : [pattern, ["_"]];
  return ifExact(entry, group, root, taken, 1 / 2);
}

/**
 * The entry, with masks for the few other names that could do harm. Nothing unless it offers each of the names
 * as the files mean it, and they are `share` of all that it offers.
 */
function ifExact(
  entry: ListEntry,
  group: Shared[],
  root: string,
  taken: Meanings,
  share: number,
): BulkEntry | undefined {
  if (group.length < FEW_NAMES) return undefined;
  const { catalog } = projectFor({ folder: root, config: { all: [entry] } }).latest;
  const [exporter] = catalog?.readableExporters(true) ?? [];
  if (!exporter || exporter.partial.size > 0 || group.length < exporter.offers.size * share) return undefined;
  const isGlobal = (name: string): boolean => isWellKnownGlobal(name) || isUtilityType(name);
  const isOffered = ({ local, imported, id }: Shared): boolean =>
    !isGlobal(local) &&
    !!exporter.offers
      .get(local)
      ?.every(({ origin, files }) => origin.kind === "import" && origin.imported === imported && files?.[0] === id);
  const isHarmful = ([name, [offer, rival]]: [string, Offer[]]): boolean =>
    !group.some(({ local }) => local === name) &&
    (!!rival ||
      isGlobal(name) ||
      taken.isCommon(name) ||
      (taken.modules.get(name) ?? []).some((id) => id !== offer!.files?.[0]));
  const masks = [...exporter.offers].filter(isHarmful).map(([name]): BulkSelector => [name, "_"]);
  return group.every(isOffered) && masks.length * FEW_NAMES < group.length
    ? (entry.with(1, [...masks, "_"]) as ListEntry)
    : undefined;
}

type ListEntry = [string, BulkSelector[], BulkEntryOptions?];

/** The one that most files write, so that each of them gets its own back. */
function usualSpelling(bindings: Shared[]): string {
  const counts = new Map<string, number>();
  for (const [spelling, files] of bindings.flatMap(({ spellings }) => [...spellings]))
    counts.set(spelling, (counts.get(spelling) ?? 0) + files);
  // The whole name of a JavaScript file serves the files that leave out its extension too.
  const whole = [...counts.keys()].find(
    (each) => isRelative(each) && /\.[cm]?js$/.test(each) && bindings[0]!.id.endsWith(basename(each)),
  );
  return whole ?? [...counts].reduce((a, b) => (b[1] > a[1] ? b : a))[0];
}

function spelledOut(bindings: Shared[]): BulkEntry[] {
  const source = usualSpelling(bindings);
  // Selectors have no way to say these.
  const needsStatement = ({ local, imported, attributes }: Shared): boolean =>
    local === "_" || imported === "_" || attributes !== undefined;
  const statements = bindings.filter(needsStatement).map(({ local, imported, attributes, isAlwaysType }) => {
    const wanted = { source, attributes, imported, local, typeOnly: isAlwaysType };
    return printStatement(singleImport(wanted), { quote: "'", semicolon: "" }) as BulkEntry;
  });
  const selectorsOf = (types: boolean): BulkSelector[] =>
    bindings
      .filter((binding) => !needsStatement(binding) && binding.isAlwaysType === types)
      .map(({ imported, local }) => (imported === local ? local : [imported, local]));
  const lists: ListEntry[] = [
    [source, selectorsOf(false)],
    [source, selectorsOf(true), { type: true }],
  ];
  return [...statements, ...lists.filter(([, selectors]) => selectors.length > 0)];
}

export interface Shared {
  local: string;
  imported: string;
  id: string;
  attributes: Attributes | undefined;
  /** How often each spelling of the source is written. */
  spellings: Map<string, number>;
  files: number;
  isAlwaysType: boolean;
  isOnlyInTests: boolean;
  /** The folder of the package whose files import it so. */
  owner: string;
}
