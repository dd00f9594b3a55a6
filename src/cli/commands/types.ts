import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DEFAULT_FOLDER } from "../../declarations/header";
import { includeStep, leakWarnings, sourcesTsconfigOf } from "../../declarations/tsconfigs";
import { updateDeclarations } from "../../declarations/write";
import { problemsOf } from "../../problems/problem";
import { learnResolvedNames } from "../../project/ask-resolvers";
import { FINDINGS, FINE, UsageError, type Arguments, type Run } from "../command";
import { fromHere, printProblems } from "../output";
import { Workspace } from "../workspace";

const POLL_MS = 200;
/** With resolvers, any file can bring a new name, and reading them all takes longer. */
const POLLS_PER_SCAN = 15;

export const run: Run = async (input) => {
  const { check, watch } = input.flags;
  if (check && watch) throw new UsageError("--check and --watch do not go together.");
  const workspace = new Workspace(input);
  if (!watch) return generate(workspace, input);

  // Polling the project sees all that a build would: missing files, folders and package upgrades too.
  for (let shown: string | undefined, polls = 0; ; await sleep(POLL_MS)) {
    const snapshot = workspace.project.refresh();
    if (polls++ % POLLS_PER_SCAN === 0) learnResolvedNames(snapshot);
    const state = `${snapshot.fingerprint} ${snapshot.catalog?.resolved.size}`;
    if (state === shown) continue;
    shown = state;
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
  learnResolvedNames(workspace.project.latest);
  const folder = resolve((flags.out as string | undefined) ?? join(catalog.config.folder, DEFAULT_FOLDER));
  const { outdated, notes, problems } = updateDeclarations(catalog, folder, !flags.check);
  if (problems.length > 0) {
    printProblems(problems, process.stderr);
    console.error("The declarations are left as they were.");
    return FINDINGS;
  }
  printProblems(leakWarnings(folder, catalog), process.stdout);
  const shown = `${fromHere(folder) || "."}/`;
  if (!flags.check) for (const note of notes) console.log(note);
  if (outdated.length === 0) console.log(`${shown} is up to date.`);
  else if (flags.check) console.log(`Stale in ${shown}: ${outdated.join(", ")}. Run bulk-importer types.`);
  else {
    const { tsconfigs } = catalog.sources.graph.resolver;
    console.log(
      `Wrote ${shown}. ${includeStep(folder, sourcesTsconfigOf(catalog.config.folder, tsconfigs), tsconfigs) ?? ""}`.trimEnd(),
    );
  }
  return flags.check && outdated.length > 0 ? FINDINGS : FINE;
}
