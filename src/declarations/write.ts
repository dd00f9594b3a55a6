import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import type { Catalog } from "../catalog/catalog";
import { statOf } from "../inputs/probe";
import { entriesIn } from "../inputs/walk";
import { fail, type Problem } from "../problems/problem";
import { generateDeclarations } from "./generate";
import { HEADER } from "./header";
import { linterGlobals } from "./linter-globals";

export interface Update {
  /** The files that differ from what they should be, or should not be there. */
  outdated: string[];
  notes: string[];
  /** Whether a name could not be declared for bare use, so that plain tsc takes it for another. */
  missesBareNames: boolean;
  /** With any, nothing was compared or written. */
  problems: Problem[];
}

/** Brings the declarations in `folder` up to date. It overwrites and removes only files that it generated.
 * `linters` names files of globals to make, beside those that the linters in the config's folder call for. */
export function updateDeclarations(catalog: Catalog, folder: string, write: boolean, linters: string[] = []): Update {
  const { files, ...findings } = generateDeclarations(catalog, folder);
  if (findings.problems.length > 0) return { outdated: [], ...findings };
  const existing = declarationsIn(folder);
  const isWanted = (configs: RegExp, file: string): boolean =>
    existing.has(file) ||
    linters.includes(file) ||
    entriesIn(catalog.config.folder).some(({ name }) => configs.test(name));
  for (const [name, text] of linterGlobals(catalog, isWanted)) files.set(name, text);
  const stale = [...files.keys()].filter((name) => existing.get(name) !== files.get(name));
  const leftOver = [...existing]
    .filter(([name, text]) => !files.has(name) && text.startsWith(HEADER))
    .map(([name]) => name);
  if (write) {
    const foreign = stale.find((name) => existing.get(name)?.startsWith(HEADER) === false);
    if (foreign)
      fail(
        "BULK_FILE_UNREADABLE",
        { file: join(folder, foreign) },
        "This file was not generated, and will not be overwritten.",
        "Move it, or choose another folder with --out.",
      );
    mkdirSync(folder, { recursive: true });
    for (const name of stale) writeFileAtomic.sync(join(folder, name), files.get(name)!);
    for (const name of leftOver) rmSync(join(folder, name));
  }
  return { outdated: [...stale, ...leftOver], ...findings };
}

/** Git may have checked them out with CRLF, which is not staleness. */
function declarationsIn(folder: string): Map<string, string> {
  const names = statOf(folder)?.isDirectory()
    ? readdirSync(folder).filter(
        (name) => /\.d\.ts$|-globals\.jsonc?$/.test(name) && statOf(join(folder, name))?.isFile(),
      )
    : [];
  return new Map(names.map((name) => [name, readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n")]));
}
