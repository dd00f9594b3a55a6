import { basename, dirname, join } from "node:path";
// The public entry point first reads settings from the working directory, which must not matter here.
import { ExplorerSync } from "cosmiconfig/dist/ExplorerSync";
import { getDefaultSearchPlaces } from "cosmiconfig/dist/defaults";
import { DiskCache } from "../inputs/disk-cache";
import type { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { foldersUpFrom } from "../paths/folders";
import { showPath } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { Packages } from "../resolve/packages";
import type { Document } from "./document";
import { admit, readDocument } from "./read";

const PLACES = [
  ...getDefaultSearchPlaces("bulk"),
  "bulk.config.cts",
  "bulk.config.mts",
  "bulk.config.json",
  "bulk/exports.json",
];

export function findDocument(start: string, inputs: Inputs): Document | undefined {
  // The document travels in a wrapper: `$import` is merged later, where each entry keeps its own file.
  const load = (file: string): unknown => {
    const document = readDocument(file, inputs);
    const found = document.value === undefined ? undefined : { document };
    return basename(file) === "package.json" ? { bulk: found } : found;
  };
  for (const folder of searchedFolders(start)) {
    // Asking here records the empty places, so that a config which appears later is noticed.
    const searchPlaces = PLACES.filter((place) => inputs.isFile(join(folder, place)));
    for (const place of searchPlaces) admit(join(folder, place), inputs);
    const result = new ExplorerSync({
      moduleName: "bulk",
      searchPlaces,
      searchStrategy: "none",
      loaders: { default: load },
      transform: (found: unknown) => found,
      ignoreEmptySearchPlaces: true,
      cache: false,
      metaConfigFilePath: null,
      mergeImportArrays: true,
      mergeSearchPlaces: false,
    }).search(folder);
    if (result) return (result.config as { document: Document }).document;
  }
  return undefined;
}

/** The folder that a found config governs: `.config/bulkrc` and `bulk/exports.json` lie one below it. */
export function rootOf(file: string): string {
  const folder = dirname(file);
  return PLACES.includes(`${basename(folder)}/${basename(file)}`) ? dirname(folder) : folder;
}

const hasConfig = new DiskCache((inputs, folder) =>
  PLACES.some((place) =>
    place === "package.json"
      ? new Packages(inputs).at(folder)?.manifest.bulk !== undefined
      : inputs.isFile(join(folder, place)),
  ),
);

/** The nearest folder at or above `start` that has a config, told without reading it. */
export function configFolderOf(start: string): string | undefined {
  return searchedFolders(start).find((folder) => hasConfig.get(folder));
}

/** Where a config would govern `start` in place of the one in `home`. */
export function nearerPlaces(start: string, home: string): string[] {
  const folders = [...foldersUpFrom(start)];
  // A missing folder stands for all the places in it.
  const placesIn = (folder: string): string[] =>
    PLACES.map((place) => (statOf(join(folder, dirname(place))) ? place : dirname(place)));
  return folders
    .slice(0, Math.max(0, folders.indexOf(home)))
    .flatMap((folder) => [...new Set(placesIn(folder))].map((place) => join(folder, place)))
    .filter((path) => !statOf(path));
}

export function repositoryOf(start: string): string | undefined {
  return [...foldersUpFrom(start)].find((folder) => statOf(join(folder, ".git")) ?? statOf(join(folder, ".hg")));
}

/** From `start` up to the repository's root, or to the top where there is no repository. */
export function searchedFolders(start: string): string[] {
  const folders = [...foldersUpFrom(start)];
  return folders.slice(0, folders.indexOf(repositoryOf(start) ?? folders.at(-1)!) + 1);
}

export function noConfigProblem(start: string): Problem {
  const folders = searchedFolders(start).map((folder) => `  ${showPath(folder)}`);
  const places = PLACES.join(", ").replace("package.json", 'package.json (key "bulk")');
  return {
    code: "BULK_NO_CONFIG",
    cause: `No bulk config was found. Looked in:\n${folders.join("\n")}\nfor ${places}.`,
    fix: "Run `npx bulk-importer init`, or name a config with the `config` option.",
    location: {},
  };
}
