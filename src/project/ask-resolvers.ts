import { readText } from "../inputs/read-text";
import { unlessBroken } from "../problems/problem";
import { babelSettingsFor } from "./babel-settings";
import { collectFiles } from "./collect-files";
import { parseFile } from "./parse-file";
import type { Snapshot } from "./snapshot";

/** A resolver's names cannot be listed. This has it asked about those that the project's files use. */
export function learnResolvedNames(snapshot: Snapshot): void {
  const { catalog } = snapshot;
  for (const filename of catalog?.hasResolvers ? collectFiles(catalog.config.folder)! : []) {
    unlessBroken(() => {
      const text = readText(filename);
      if (snapshot.mayConcern(text)) snapshot.plan(parseFile(filename, text, () => babelSettingsFor(filename)));
    });
  }
}
