import { exporterIn } from "../paths/exporter-names";
import { isRelative, pathOf } from "../paths/specifiers";
import { quote } from "../problems/phrases";
import { isIdentifierName } from "../syntax/names";
import { placeIn, type Place } from "./document";
import type { Entry, Source } from "./model";
import type { BulkResolver } from "./types";
import { addOptions } from "./validate-options";
import { addSelectors, type Reject } from "./validate-selectors";

const FORMS = `Write ["source", ["name", …]], or an import statement such as "import { name } from 'source'".`;

export function validateEntry(raw: unknown, place: Place, prefix: string, reject: Reject): Entry | undefined {
  const resolvers = Array.isArray(raw) ? (raw as unknown[]).flat() : [raw];
  if (resolvers.length > 0 && resolvers.every(isResolver))
    return { ...emptyEntry("a resolver", place, prefix), source: { kind: "resolver", resolvers } };
  const entry =
    typeof raw === "string" ? fromStatement(raw, place, prefix, reject) : fromList(raw, place, prefix, reject);
  if (entry) checkAgainstSource(entry, reject);
  if (entry?.also?.some((template) => exporterIn(template, prefix) !== undefined))
    reject(
      place,
      "`also` names real modules, and an exporter does not exist at run time.",
      "List that exporter's side effects here.",
    );
  return entry;
}

export function isResolver(value: unknown): value is BulkResolver {
  return typeof value === "function" || typeof (value as { resolve?: unknown } | null)?.resolve === "function";
}

function fromStatement(text: string, place: Place, prefix: string, reject: Reject): Entry | undefined {
  const { parseStatement } = require("./parse-statement") as typeof import("./parse-statement");
  const statement = parseStatement(text, place);
  if (typeof statement === "string") return void reject(place, statement, FORMS);
  const { source, ...parts } = statement;
  const entry = Object.assign(emptyEntry(source, place, prefix), parts);
  // As in a file, a bare import of an exporter brings all of its names.
  if (entry.selectors.length === 0 && entry.source.kind === "exporter") entry.wildcard = true;
  else entry.sideEffect = entry.selectors.length === 0 && !entry.typeOnly;
  return entry;
}

function fromList(raw: unknown, place: Place, prefix: string, reject: Reject): Entry | undefined {
  if (!Array.isArray(raw) || raw.length < 2 || raw.length > 3) {
    return void reject(place, "An entry is a source with a list of selectors, or an import statement.", FORMS);
  }
  const [source, selectors, options] = raw as unknown[];
  const hasSource = typeof source === "string";
  if (!hasSource) reject(placeIn(place, 0), "An entry's source must be a string.", FORMS);
  const entry = emptyEntry(hasSource ? source : "", place, prefix);
  if (options !== undefined) addOptions(entry, options, placeIn(place, 2), reject);
  if (Array.isArray(selectors)) {
    entry.sideEffect = selectors.length === 0;
    addSelectors(entry, selectors, placeIn(place, 1), reject);
  } else {
    const example = typeof selectors === "string" ? quote(selectors) : '"name"';
    reject(placeIn(place, 1), "An entry's selectors must be a list.", `Put them in brackets: [${example}].`);
  }
  return hasSource ? entry : undefined;
}

function emptyEntry(written: string, place: Place, prefix: string): Entry {
  const source = classify(written, place.document.folder, prefix);
  return {
    source,
    written,
    selectors: [],
    wildcard: false,
    masks: new Map(),
    sideEffect: false,
    typeOnly: false,
    direct: false,
    exclude: [],
    place,
  };
}

function classify(written: string, folder: string, prefix: string): Source {
  if (/^globalThis(\.|$)/.test(written)) return { kind: "global", object: written.split(".").slice(1) };
  const name = exporterIn(written, prefix);
  if (name !== undefined) return { kind: "exporter", name };

  // Alone, `?` and `[id]` are a bundler's query and a router's folder, not a pattern.
  const isPattern = /\*|\{[^}]*,/.test(written);
  if (isRelative(written)) return isPattern ? { kind: "glob" } : { kind: "file", path: pathOf(written, folder) };
  // A scheme or a webpack loader has its own use for such signs.
  const isGlob = /^![^!]*$/.test(written) || (isPattern && !/[:!]/.test(written));
  return isGlob ? { kind: "glob" } : { kind: "package", specifier: written };
}

function checkAgainstSource(entry: Entry, reject: Reject): void {
  const { source, written, place } = entry;
  if (written === "") reject(place, "The source is empty.", "Name a package, or a path that starts with ./");
  if (/^\.\.?\\/.test(written))
    reject(place, "A source is written with forward slashes.", `Write ${quote(written.replaceAll("\\", "/"))}.`);
  if (entry.sideEffect && entry.typeOnly) {
    reject(
      place,
      "An entry with no selectors is a side effect, and types have none.",
      "Add selectors, or remove `type`.",
    );
  }
  if (entry.exclude.length > 0 && source.kind !== "glob")
    reject(
      place,
      `\`exclude\` leaves files out of a glob, and ${quote(written)} is not one.`,
      'Remove the option. To leave a name out, mask it: ["name", "_"].',
    );
  if (entry.as !== undefined && source.kind !== "glob")
    reject(
      place,
      `\`as\` names the default exports of a glob's files, and ${quote(written)} is no glob.`,
      'Remove the option, and select ["default", "Name"].',
    );
  if (entry.also && (entry.sideEffect || entry.typeOnly || source.kind === "global"))
    reject(place, "`also` follows the values that an entry imports, and this one imports none.", "Remove the option.");
  if (entry.extension !== undefined && source.kind !== "glob" && entry.direct !== true)
    reject(
      place,
      "`extension` is for the paths that a glob or `direct: true` makes up.",
      "Remove the option, and write the source as it should be imported.",
    );
  // What is wrong with a glob through an alias concerns only the files that import its exporter.
  if (source.kind === "package" || source.kind === "file" || (source.kind === "glob" && !isRelative(written))) return;

  if (entry.direct !== false && (source.kind !== "glob" || entry.direct !== true)) {
    reject(
      place,
      `\`direct\` does not apply to ${quote(written)}.`,
      "Remove the option, or put it on an entry that names the barrel.",
    );
  }
  for (const { imported, place: at } of entry.selectors) {
    if (imported === "default" || imported === "*") {
      const fix =
        source.kind === "glob"
          ? "A glob offers each default export under its file's name: select that name."
          : 'Select its names one by one, or all with "_".';
      reject(
        at,
        `${quote(written)} is not one module, so it has no ${imported === "*" ? "namespace" : "default export"}.`,
        fix,
      );
    } else if (written === "globalThis") {
      reject(
        at,
        "`globalThis` takes masks only: its members are globals already.",
        `Remove the selector, or mask the global with [${quote(imported)}, "_"].`,
      );
    }
  }
  if (source.kind !== "global") return;
  if (!source.object.every(isIdentifierName)) {
    reject(place, `${quote(written)} is not a path of names.`, 'Write it like "globalThis.Math".');
  } else if (entry.sideEffect && written !== "globalThis") {
    reject(place, "A global object cannot be imported for its side effects.", 'Add selectors, such as ["_"].');
  }
}
