import { resolve } from "node:path";
import type { Inputs } from "../inputs/inputs";
import { quote, showPath } from "../problems/phrases";
import { fail, problemsOf, type Problem } from "../problems/problem";
import type { BabelAlias } from "../resolve/babel-aliases";
import { isRecord, problemAt, type Document, type Place } from "./document";
import { findDocument, noConfigProblem } from "./find";
import { MOST_NESTING } from "./limits";
import { DEFAULT_PREFIX, type Config } from "./model";
import { readDocument } from "./read";
import { validate } from "./validate";

/** Where a config comes from: found from `folder`, or given as a path or an object relative to it. */
export interface ConfigRequest {
  folder: string;
  config?: string | object;
  /** Those of babel-plugin-module-resolver, where a tool lists it outside any Babel config file. */
  aliases?: BabelAlias[];
  /** An editor's text for files that differ from the disk. Such a request gets a project of its own. */
  unsaved?: ReadonlyMap<string, string>;
}

export type LoadedConfig =
  | { config: Config; prefix: string; problems?: undefined }
  /** Without a `prefix`, nobody can tell which files have bulk imports. */
  | { config?: undefined; prefix: string | undefined; problems: Problem[] };

export function loadConfig(request: ConfigRequest, inputs: Inputs): LoadedConfig {
  try {
    const root = rootDocument(request, inputs);
    if (!root) return { prefix: DEFAULT_PREFIX, problems: [noConfigProblem(request.folder)] };
    const importProblems: Problem[] = [];
    const { config, problems } = validate(withImports(root, inputs, importProblems));
    if (importProblems.length > 0) {
      // What a missing file would have defined is not unknown.
      return {
        prefix: undefined,
        problems: importProblems.concat(problems.filter(({ code }) => code !== "BULK_UNKNOWN_EXPORTER")),
      };
    }
    if (problems.length === 0) return { config, prefix: config.prefix };
    const isPrefixSure = isRecord(root.value) && (root.value.$prefix ?? config.prefix) === config.prefix;
    return { prefix: isPrefixSure ? config.prefix : undefined, problems: inReadingOrder(problems) };
  } catch (error) {
    return { prefix: undefined, problems: problemsOf(error) };
  }
}

function rootDocument({ folder, config }: ConfigRequest, inputs: Inputs): Document | undefined {
  if (config === undefined) return findDocument(folder, inputs);
  if (typeof config !== "string") return { file: undefined, folder, value: config, problems: [] };
  const file = resolve(folder, config);
  if (!inputs.isFile(file)) {
    inputs.expectAbsent(file);
    fail(
      "BULK_NO_CONFIG",
      {},
      `There is no config file at ${showPath(file)}.`,
      `Correct the path ${quote(config)}; it starts from ${folder}.`,
    );
  }
  const document = readDocument(file, inputs);
  if (document.value === undefined) {
    fail(
      "BULK_NO_CONFIG",
      { file },
      "This file holds no bulk config.",
      'Add exporters to it; in a package.json they go under the key "bulk".',
    );
  }
  return document;
}

/** The documents in merging order: each after those that it imports, and only once. */
function withImports(root: Document, inputs: Inputs, problems: Problem[]): Document[] {
  const ordered: Document[] = [];
  const seen = new Set<string>();

  function visit(document: Document, trail: string[]): void {
    const imports = isRecord(document.value) ? (document.value.$import ?? []) : [];
    const paths: unknown[] = Array.isArray(imports) ? imports : [imports];
    paths.forEach((path, index) => {
      const place: Place = { document, path: Array.isArray(imports) ? ["$import", index] : ["$import"] };
      try {
        follow(path, place, document.file === undefined ? trail : [...trail, document.file]);
      } catch (error) {
        problems.push(...problemsOf(error));
      }
    });
    ordered.push(document);
  }

  function follow(path: unknown, place: Place, trail: string[]): void {
    const report = (code: Problem["code"], cause: string, fix: string): void =>
      void problems.push(problemAt(place, code, cause, fix));
    if (typeof path !== "string") {
      return report(
        "BULK_CONFIG_INVALID",
        "`$import` is a path or a list of paths.",
        'Write it like "../shared.json".',
      );
    }
    const file = resolve(place.document.folder, path);
    if (trail.includes(file)) {
      const cycle = [...trail.slice(trail.indexOf(file)), file].map(showPath).join(" -> ");
      return report(
        "BULK_CONFIG_CYCLE",
        `Configs import each other in a cycle: ${cycle}.`,
        "Remove one of these imports.",
      );
    }
    if (trail.length >= MOST_NESTING) {
      return report(
        "BULK_LIMIT",
        "Here `$import` reaches the limit of being nested 100 deep.",
        "Import the inner configs directly.",
      );
    }
    if (!inputs.isFile(file)) {
      inputs.expectAbsent(file);
      return report(
        "BULK_CONFIG_UNREADABLE",
        `There is no config file at ${showPath(file)}.`,
        "Write its path from this config's folder, with its extension.",
      );
    }
    if (seen.has(file)) return;
    seen.add(file);
    visit(readDocument(file, inputs), trail);
  }

  visit(root, []);
  return ordered;
}

function inReadingOrder(problems: Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ location }) => location.file))];
  return problems.toSorted(
    ({ location: a }, { location: b }) =>
      files.indexOf(a.file) - files.indexOf(b.file) ||
      (a.start?.line ?? 0) - (b.start?.line ?? 0) ||
      (a.start?.column ?? 0) - (b.start?.column ?? 0),
  );
}
