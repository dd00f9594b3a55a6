import { CODE_FILE } from "../../paths/file-kinds";
import { problemsOf } from "../../problems/problem";
import { babelSettingsFor } from "../../project/babel-settings";
import { parseFile } from "../../project/parse-file";
import { setUpFor } from "./set-up";

/** What a file's bulk imports load, and the configs and barrels that decide it. */
export function dependenciesOf(
  code: string,
  filename: string,
): { specifiers: string[]; openNames: number } | undefined {
  const { expander } = setUpFor(filename);
  if (!CODE_FILE.test(filename) || !expander.concerns(code, filename)) return undefined;
  const snapshot = expander.projectOf(filename).latest;
  const configs = snapshot.configProbes
    .map(({ path }) => path)
    .filter((path) => path === snapshot.configFile || !path.endsWith("package.json"));
  try {
    const { replacements, bindings, unbound } = snapshot.plan(
      parseFile(filename, code, () => babelSettingsFor(filename), { delivery: { keepsSources: true } }),
    );
    const sources = replacements.flatMap(({ statements }) =>
      statements.flatMap((each) => ("source" in each && !each.typeKeyword ? each.source : [])),
    );
    const barrels = bindings.flatMap(
      ({ offer, isValue }) => (isValue && offer.entry.direct === true && offer.files?.[0]) || [],
    );
    return {
      specifiers: [...new Set([...configs, ...sources, ...barrels])],
      openNames: bindings.length + new Set(unbound.map(({ name }) => name)).size,
    };
  } catch (error) {
    // The test that loads the file reports it.
    problemsOf(error);
    return { specifiers: configs, openNames: 0 };
  }
}

/**
 * In watch mode Jest keeps a file's dependencies until that file changes, but resolves them for each run.
 * So a file also has slots, which resolve to its imports of the moment.
 */
export interface Slot {
  file: string;
  index: number;
  /** That of the project when the file was read. */
  fingerprint: string;
}

export const SLOT = "bulk-importer-slot:";

export function fingerprintAt(file: string): string {
  return setUpFor(file).expander.recheck(file).fingerprint;
}
