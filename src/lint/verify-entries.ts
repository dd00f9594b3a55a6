import type { Catalog } from "../catalog/catalog";
import { notExported } from "../catalog/entry-offers";
import type { Exporter } from "../catalog/offer";
import { atEntry } from "../catalog/source-failure";
import { problemAt } from "../config/document";
import type { Entry } from "../config/model";
import { membersOf } from "../globals/known";
import { installedRoot } from "../paths/folders";
import { fillTemplate } from "../paths/template";
import { quote, showPath } from "../problems/phrases";
import { problemsOf, type Problem } from "../problems/problem";
import { unlessUnreadable } from "../problems/source-error";

/** Checks what a build takes on trust: that each source exists, and exports what is selected from it. */
export function verifyEntries(catalog: Catalog): Problem[] {
  const problems: Problem[] = [];
  const exporters = catalog.readableExporters(false, problems);
  problems.push(...new Set(exporters.flatMap(({ warnings }) => [...warnings])));
  const reported = new Set(problems.map(({ cause }) => cause));
  for (const entry of [...catalog.config.exporters.values()].flat()) {
    try {
      problems.push(...verifyEntry(entry, catalog));
    } catch (error) {
      problems.push(...problemsOf(error).filter(({ cause }) => !reported.has(cause)));
    }
  }
  return [...problems, ...missingFollowers(exporters, catalog)];
}

function verifyEntry(entry: Entry, catalog: Catalog): Problem[] {
  const { source, written } = entry;
  if (source.kind === "glob" || source.kind === "exporter" || source.kind === "resolver" || written === "globalThis")
    return [];
  if (source.kind === "global") return missingFrom(entry, membersOf(source.object));
  const { sources } = catalog;
  if (typeof entry.direct === "string") return missingPaths(entry, catalog);

  const declared = sources.declaredBy(entry);
  const barrel = unlessUnreadable(() => sources.barrelOf(entry));
  if (!barrel) {
    if (declared.length > 0 && sources.isTypesOnly(entry)) return missingFrom(entry, [...declared, "default"]);
    if (entry.wildcard || entry.direct === true || /[?!]/.test(written)) return [];
    const problem = problemAt(
      entry.place,
      "BULK_SOURCE_MISSING",
      `${quote(written)} cannot be found, so its names are not verified.`,
      "Install it or correct the path. An alias is found through tsconfig `paths`; a virtual module never is.",
    );
    // Only the bundler knows whether a bare name is an alias or a virtual module.
    return [{ ...problem, warning: source.kind === "package" }];
  }
  if (entry.sideEffect) return [];
  const summary = atEntry(entry, () => sources.graph.summaryOf(barrel.file));
  const files = sources.filesOf(entry);
  const listed = unlessUnreadable(() => files.flatMap((file) => sources.graph.namesOf(file, "list")));
  // Where the list may be incomplete, a missing name proves nothing.
  if (!listed || sources.doubtsAbout(entry).length > 0) return [];
  const hasDefault = summary.format === "commonjs" || summary.exports.has("default");
  // Only declarations could tell of a package's types.
  const unknown =
    declared.length === 0 && installedRoot(barrel.file) !== undefined
      ? entry.selectors.filter(({ typeOnly }) => typeOnly)
      : [];
  return missingFrom(entry, [
    ...listed,
    ...declared,
    ...files.flatMap((file) => sources.declaredBehind(file)),
    ...unknown.map(({ imported }) => imported),
    ...(hasDefault ? ["default"] : []),
  ]);
}

function missingFrom(entry: Entry, exported: string[] | undefined): Problem[] {
  if (!exported) return [];
  const names = new Set(exported);
  const selectors = entry.selectors.filter(({ imported }) => imported !== "*" && !names.has(imported));
  const masks = [...entry.masks].filter(([imported]) => !names.has(imported));
  return [
    ...selectors.flatMap((selector) => notExported(selector, entry, names).problems),
    ...masks.map(([imported, place]) => ({
      ...notExported({ imported, place }, entry, names).problems[0]!,
      warning: true,
    })),
  ];
}

/** For `direct: "lodash/{name}"`, a name is there when its path is. */
function missingPaths(entry: Entry, catalog: Catalog): Problem[] {
  const { resolver } = catalog.sources.graph;
  if (entry.source.kind === "package" && !resolver.packages.find(entry.written, catalog.config.folder)) return [];
  return entry.selectors.flatMap(({ imported, place, typeOnly }) => {
    const path = fillTemplate(entry.direct as string, { name: imported });
    const isThere =
      typeOnly ||
      imported === "default" ||
      imported === "*" ||
      [entry.place.document.folder, catalog.config.folder].some((folder) => resolver.resolve(path, folder, "bundler"));
    return isThere
      ? []
      : [
          problemAt(
            place,
            "BULK_NOT_EXPORTED",
            `There is no module ${quote(path)}.`,
            "Correct the selector or the `direct` pattern.",
          ),
        ];
  });
}

/** The side effects of `also`, for the names that are spelled out. A wildcard has many that no file will use. */
function missingFollowers(exporters: Exporter[], { config, sources }: Catalog): Problem[] {
  const named = exporters
    .flatMap(({ offers }) => [...offers.values()].flat())
    .filter(({ rank, also }) => also && rank === "named");
  return named.flatMap(({ name, also, place }) =>
    also!.flatMap(({ path, specifier }) => {
      const { resolver } = sources.graph;
      const isThere =
        path === undefined
          ? /[?!:]/.test(specifier) || resolver.resolve(specifier, config.folder, "bundler")
          : resolver.resolvePath(path.replace(/\?.*/, ""), "bundler");
      const cause = `There is no module ${quote(specifier ?? showPath(path))}, which \`also\` gives ${name}.`;
      return isThere
        ? []
        : {
            ...problemAt(
              place,
              "BULK_SOURCE_MISSING",
              cause,
              "Correct the template, or give that name an entry of its own.",
            ),
            warning: path === undefined,
          };
    }),
  );
}
