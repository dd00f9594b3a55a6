import { exporterName } from "../paths/exporter-names";
import { isRelative } from "../paths/specifiers";
import { didYouMean, quote } from "../problems/phrases";
import { Failure, type Problem } from "../problems/problem";
import { isIdentifierName } from "../syntax/names";
import { isRecord, locate, placeIn, problemAt, type Document, type Place } from "./document";
import { MOST_SELECTORS } from "./limits";
import { DEFAULT_PREFIX, type Config, type Entry } from "./model";
import { validateEntry } from "./validate-entry";
import { nestingProblems } from "./validate-nesting";
import type { Reject } from "./validate-selectors";

const SETTINGS = ["$schema", "$prefix", "$import", "$globals"];

/** Merges documents, the importing one last, and finds all that is wrong with them. */
export function validate(documents: Document[]): { config: Config; problems: Problem[] } {
  const problems = documents.flatMap((document) => document.problems);
  const reject: Reject = (place, cause, fix) => problems.push(problemAt(place, "BULK_CONFIG_INVALID", cause, fix));
  const { file, folder } = documents.at(-1)!;
  const config: Config = {
    prefix: prefixOf(documents, reject),
    globals: globalsOf(documents, reject),
    file,
    folder,
    exporters: new Map(),
  };
  refuseTooManySelectors(documents);

  for (const document of documents) {
    if (!isRecord(document.value)) {
      const fix = 'Write it like { "math": [["globalThis.Math", ["sqrt"]]] }. A function or a promise will not do.';
      if (document.value !== undefined)
        reject({ document, path: [] }, "A config is an object whose keys are exporters.", fix);
      continue;
    }
    const spellings = new Map<string, string>();
    for (const [key, value] of Object.entries(document.value)) {
      const place: Place = { document, path: [key] };
      const name = exporterName(key);
      const fault = keyFault(key, spellings.get(name));
      if (fault) problems.push({ ...fault, location: locate(place, "key") });
      if (key.startsWith("$")) continue;
      spellings.set(name, key);
      const entries = entriesOf(value, place, config.prefix, reject);
      config.exporters.set(name, (config.exporters.get(name) ?? []).concat(entries));
    }
  }
  return { config, problems: problems.concat(nestingProblems(config)) };
}

function prefixOf(documents: Document[], reject: Reject): string {
  let prefix = DEFAULT_PREFIX;
  for (const document of documents) {
    const written = isRecord(document.value) ? document.value.$prefix : undefined;
    if (written === undefined) continue;
    if (typeof written === "string" && /^[^\s/\\]+(\/[^\s/\\]+)*$/.test(written) && !isRelative(written))
      prefix = written;
    else
      reject(
        { document, path: ["$prefix"] },
        "`$prefix` is what bulk imports start with, before the slash.",
        'Write a name such as "bulk" or "@app".',
      );
  }
  return prefix;
}

function globalsOf(documents: Document[], reject: Reject): Set<string> | undefined {
  let globals: Set<string> | undefined;
  for (const document of documents) {
    const written = isRecord(document.value) ? document.value.$globals : undefined;
    if (written === undefined) continue;
    const refuse = (...steps: number[]): void =>
      reject(
        { document, path: ["$globals", ...steps] },
        "`$globals` is a list of variable names.",
        'Write it like ["__DEV__"], or [] for none.',
      );
    globals ??= new Set();
    if (!Array.isArray(written)) refuse();
    else
      for (const [index, name] of (written as unknown[]).entries()) {
        if (typeof name === "string" && isIdentifierName(name)) globals.add(name);
        else refuse(index);
      }
  }
  return globals;
}

function keyFault(key: string, earlier: string | undefined): Omit<Problem, "location"> | undefined {
  if (key.startsWith("$")) {
    if (SETTINGS.includes(key)) return undefined;
    const fix = `${didYouMean(key, SETTINGS)}The settings are ${SETTINGS.join(", ")}.`;
    return { code: "BULK_CONFIG_INVALID", cause: `${quote(key)} is not a setting.`, fix };
  }
  if (earlier !== undefined) {
    const cause = `${quote(key)} and ${quote(earlier)} are one exporter: dots and slashes mean the same.`;
    return { code: "BULK_CONFIG_DUPLICATE", cause, fix: "Merge the two, or rename one." };
  }
  if (!exporterName(key).split("/").includes("")) return undefined;
  const fix = 'Use words with single dots or slashes between them, such as "ui.core".';
  return { code: "BULK_CONFIG_INVALID", cause: `${quote(key)} cannot name an exporter.`, fix };
}

function entriesOf(value: unknown, place: Place, prefix: string, reject: Reject): Entry[] {
  if (!Array.isArray(value)) {
    reject(place, "An exporter is a list of entries.", 'Write it like [["source", ["name"]]], or [] for an empty one.');
    return [];
  }
  const [first, second] = value as unknown[];
  if (typeof first === "string" && !/\bimport\b/.test(first) && Array.isArray(second)) {
    reject(
      place,
      "This is one entry, but an exporter is a list of entries.",
      "Put another pair of brackets around it.",
    );
    return [];
  }
  return Array.from(value, (raw, index) => validateEntry(raw, placeIn(place, index), prefix, reject)).filter(
    (entry) => entry !== undefined,
  );
}

/** Counts by length alone, so that shared lists cost nothing to refuse. */
function refuseTooManySelectors(documents: Document[]): void {
  let total = 0;
  for (const document of documents) {
    for (const [key, entries] of Object.entries(isRecord(document.value) ? document.value : {})) {
      for (const entry of Array.isArray(entries) ? (entries as unknown[]) : []) {
        if (typeof entry === "string") total += entry.split(",").length;
        else total += (Array.isArray(entry) && Array.isArray(entry[1]) && entry[1].length) || 1;
        if (total < MOST_SELECTORS) continue;
        const fix = 'Use wildcards ("_") or globs in place of long lists.';
        throw new Failure([
          problemAt(
            { document, path: [key] },
            "BULK_LIMIT",
            "Here the config reaches the limit of 200,000 selectors.",
            fix,
          ),
        ]);
      }
    }
  }
}
