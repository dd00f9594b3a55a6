import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import writeFileAtomic from "write-file-atomic";
import { generateDeclarations, HEADER } from "../../declarations/generate";
import { statOf } from "../../inputs/probe";
import { fail, problemsOf } from "../../problems/problem";
import { FINDINGS, FINE, UsageError, type Arguments, type Run } from "../command";
import { fromHere, printProblems } from "../output";
import { Workspace } from "../workspace";

const POLL_MS = 200;

export const run: Run = async (input) => {
  const { check, watch } = input.flags;
  if (check && watch) throw new UsageError("--check and --watch do not go together.");
  const workspace = new Workspace(input);
  if (!watch) return generate(workspace, input);

  // Polling the project sees all that a build would: missing files, folders and package upgrades too.
  for (let shown: string | undefined; ; await sleep(POLL_MS)) {
    const { fingerprint } = workspace.project.refresh();
    if (fingerprint === shown) continue;
    shown = fingerprint;
    try {
      generate(workspace, input);
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
    }
    console.log("Watching for changes.");
  }
};

function generate(workspace: Workspace, { flags }: Arguments): number {
  const catalog = workspace.catalog();
  const folder = resolve((flags.out as string | undefined) ?? join(catalog.config.folder, "bulk-types"));
  const { files, notes, problems } = generateDeclarations(catalog, folder);
  if (problems.length > 0) {
    printProblems(problems, process.stderr);
    console.error("The declarations are left as they were.");
    return FINDINGS;
  }

  const existing = declarationsIn(folder);
  const stale = [...files.keys()].filter((name) => existing.get(name) !== files.get(name));
  const leftOver = [...existing]
    .filter(([name, text]) => !files.has(name) && text.startsWith(HEADER))
    .map(([name]) => name);
  const shown = `${fromHere(folder) || "."}/`;
  if (flags.check) {
    const outdated = [...stale, ...leftOver];
    console.log(
      outdated.length > 0
        ? `Stale in ${shown}: ${outdated.join(", ")}. Run bulk-importer types.`
        : `${shown} is up to date.`,
    );
    return outdated.length > 0 ? FINDINGS : FINE;
  }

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
  for (const note of notes) console.log(note);
  console.log(stale.length > 0 ? `Wrote ${shown}. Include that folder in tsconfig.json.` : `${shown} is up to date.`);
  return FINE;
}

/** Git may have checked them out with CRLF, which is not staleness. */
function declarationsIn(folder: string): Map<string, string> {
  const names = statOf(folder)?.isDirectory()
    ? readdirSync(folder).filter((name) => name.endsWith(".d.ts") && statOf(join(folder, name))?.isFile())
    : [];
  return new Map(names.map((name) => [name, readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n")]));
}
