import { extname, join } from "node:path";
import type { Offer } from "../catalog/offer";
import type { BulkEntry, BulkSelector } from "../config/types";
import { isTestGlobal, isTestLibrary, isUtilityType, isWellKnownGlobal } from "../globals/known";
import { statOf } from "../inputs/probe";
import { allFilesBelow, entriesIn } from "../inputs/walk";
import { PACKAGE } from "../paths/exporter-names";
import { CODE_FILE } from "../paths/file-kinds";
import { relativeSpecifier } from "../paths/specifiers";
import { projectFor } from "../project/project";
import type { Package } from "../resolve/packages";

/** Folders whose files are mostly for others to import. */
const SHARED_FOLDER = /^(components|composables|constants|helpers|hooks|lib|services|stores?|ui|utils?)$/;
/** Packages that files seldom take many names from, or that are read by a compiler of their own. */
const PASSED_OVER =
  /^(@types\/|next$|expo$|expo-(constants|font|linking|splash-screen|system-ui)|react-dom$|react-native-(web|screens|worklets)$|tslib$|typescript$|core-js|@babel\/|tailwindcss|@tailwindcss\/)/;
const MOST_PACKAGES = 12;
const MATH: [string, string[]] = ["globalThis.Math", ["abs", "max", "min", "sqrt"]];

/** A first config: an exporter for each shared folder and each dependency that can be listed. No name is in two. */
export function starterFor({ root, manifest }: Package, folder: string): Map<string, BulkEntry[]> {
  const exporters = new Map<string, BulkEntry[]>();
  const taken = new Set<string>();
  const add = (name: string, source: string): void => {
    const entry = entryFor(source, folder, taken);
    if (entry) exporters.set(exporters.has(name) ? `${name}-package` : name, [entry]);
  };
  const base = [join(root, "src"), root].find((each) => statOf(each)?.isDirectory())!;
  for (const { name } of entriesIn(base).filter((each) => each.isDirectory() && SHARED_FOLDER.test(each.name))) {
    const files = allFilesBelow(join(base, name)).filter(
      (file) => CODE_FILE.test(file) || /\.(vue|svelte)$/.test(file),
    );
    const kinds = [...new Set(files.map((file) => extname(file).slice(1)))].sort();
    if (kinds.length > 0)
      add(
        name,
        `${relativeSpecifier(folder, join(base, name))}/**/*.${kinds.length > 1 ? `{${kinds.join()}}` : kinds[0]}`,
      );
  }
  const isMain = (name: string): number => Number(/^(react|react-native|vue|svelte|preact|solid-js)$/.test(name));
  const dependencies = Object.keys({ ...manifest.peerDependencies, ...manifest.dependencies }).filter(
    (name) => !PASSED_OVER.test(name) && name !== PACKAGE,
  );
  const limit = exporters.size + MOST_PACKAGES;
  for (const name of dependencies.sort((a, b) => isMain(b) - isMain(a)))
    if (exporters.size < limit) add(name.replace(/^@/, "").replace(/[^\w-]/g, "-"), name);
  if (!exporters.has("math") && !MATH[1].some((name) => taken.has(name))) exporters.set("math", [MATH]);
  return exporters;
}

/** A wildcard, less each name that is a global's or another export's. Nothing if the source cannot be listed whole. */
function entryFor(source: string, folder: string, taken: Set<string>): BulkEntry | undefined {
  const { catalog } = projectFor({ folder, config: { all: [[source, ["_"]]] } }).latest;
  const [exporter] = catalog?.readableExporters(false) ?? [];
  if (!exporter || exporter.partial.size > 0) return undefined;
  const { offers } = catalog!.readableExporters(true)[0] ?? exporter;
  const clashes = ([name, rivals]: [string, Offer[]]): boolean =>
    taken.has(name) || catalog!.choose(rivals, "value").length > 1 || catalog!.choose(rivals, "type").length > 1;
  const isGlobal = (name: string): boolean =>
    isWellKnownGlobal(name) || isUtilityType(name) || (isTestGlobal(name) && !isTestLibrary(source));
  const selectors = [...offers]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap((pair): BulkSelector[] => {
      const [name] = pair;
      // React Native has no `Text` or `StyleSheet` but its own.
      if (!clashes(pair) && source === "react-native" && isGlobal(name) && exporter.offers.has(name)) return [name];
      return clashes(pair) || isGlobal(name) ? [[name, "_"]] : [];
    });
  if (selectors.length === offers.size) return undefined;
  for (const name of offers.keys()) taken.add(name);
  return [source, [...selectors, "_"]];
}
