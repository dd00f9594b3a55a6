import type { Catalog } from "../catalog/catalog";
import { isBindable } from "../syntax/names";
import { DEFAULT_FOLDER, HEADER } from "./header";

const OFF = { enabled: false };

/** For linters that take no plugin: the configs that call for a file of the offered names, and that file. */
export const GLOBALS_FILES = [
  {
    configs: /^\.oxlintrc\.jsonc?$/,
    file: "oxlint-globals.json",
    // oxlint inherits overrides, but no globals.
    settings: (names: string[]): object => ({
      overrides: [{ files: ["**/*"], globals: Object.fromEntries(names.map((name) => [name, "readonly"])) }],
    }),
  },
  {
    configs: /^biome\.jsonc?$/,
    file: "biome-globals.jsonc",
    settings: (globals: string[]): object => ({
      javascript: { globals },
      overrides: [{ includes: [`**/${DEFAULT_FOLDER}/**`], linter: OFF, formatter: OFF, assist: OFF }],
    }),
  },
];

export function linterGlobals(
  catalog: Catalog,
  isWanted: (configs: RegExp, file: string) => boolean,
): [file: string, text: string][] {
  return GLOBALS_FILES.filter(({ configs, file }) => isWanted(configs, file)).map(({ file, settings }) => {
    const names = new Set(catalog.listedExporters().flatMap(({ offers }) => [...offers.keys()]));
    return [file, `${HEADER}${JSON.stringify(settings([...names].filter(isBindable).sort()), undefined, 2)}\n`];
  });
}
