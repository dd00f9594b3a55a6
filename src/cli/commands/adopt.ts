import { join } from "node:path";
import { adoptFile } from "../../adopt/adopt-file";
import { LoadOrder } from "../../adopt/load-order";
import { filesOutsideBabel } from "../../adopt/outside-babel";
import { Proposal } from "../../adopt/propose";
import { filesNamedIn, Surveyor, type Survey } from "../../adopt/survey";
import { Territory } from "../../adopt/territory";
import { formatConfig } from "../../config/format";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { count } from "../../problems/phrases";
import { Failure, problemsOf, unlessBroken, type Problem } from "../../problems/problem";
import { projectsIn } from "../../project/babel-options";
import { babelSettingsFor } from "../../project/babel-settings";
import { projectFor } from "../../project/project";
import type { Snapshot } from "../../project/snapshot";
import { keepFormatted } from "../../setup/formatter";
import { change } from "../changes";
import { FINDINGS, FINE, UsageError, type Run } from "../command";
import { fromHere, printProblems, withProgress } from "../output";
import { Workspace, type OpenFile } from "../workspace";
import { AdoptReport, WHOLE_FILE } from "./adopt-report";

export const run: Run = async (input) => {
  const { flags } = input;
  if (flags.from !== undefined) return (require("./adopt-from") as typeof import("./adopt-from")).adoptFromPeer(input);
  const minFiles = Number(flags["min-files"] ?? 3);
  if (!Number.isInteger(minFiles) || minFiles < 1)
    throw new UsageError("--min-files takes a whole number of 1 or more.");
  const write = flags.write === true;
  const workspace = new Workspace(input);
  const all = workspace.files();
  const surveyor = new Surveyor();

  /** Nothing for a file that cannot be read: it is reported when its own turn comes. */
  const peek = (path: string, snapshot?: Snapshot): Survey | undefined =>
    unlessBroken(() => {
      const file = workspace.open(path);
      return surveyor.survey(file.parse(), snapshot ?? file.snapshot);
    });
  const outside = filesOutsideBabel(all, peek);
  for (const { path } of workspace.project.latest.configProbes) outside.add(path);
  const importsOf = (path: string): string[] => {
    const survey = CODE_FILE.test(path) && installedRoot(path) === undefined ? peek(path) : undefined;
    return survey ? filesNamedIn(survey) : [];
  };
  const territory = new Territory(workspace.root(), importsOf, flags.anyway === true);
  const report = new AdoptReport(territory);
  const objectionTo = (path: string): string | undefined => {
    const babel = babelSettingsFor(path);
    if (outside.has(path) || babel.isIgnored) return "Babel does not compile it";
    return territory.objectionTo(path, projectsIn(babel.loaded?.options ?? {}).length > 0);
  };
  const files = all.filter((path) => {
    const objection = objectionTo(path);
    if (objection !== undefined) report.leave(path, WHOLE_FILE, objection);
    return objection === undefined;
  });
  const proposed = workspace.hasNoConfig
    ? await propose(
        files,
        (path, proposal) => {
          const survey = peek(path);
          if (survey) proposal.add(survey, territory.ownerOf(path));
        },
        minFiles,
        write,
      )
    : undefined;
  if (workspace.hasNoConfig && !proposed) {
    report.printLeft();
    if (files.length > 0)
      console.log(
        `No import is shared by ${count(minFiles, "file")} or more, so there is no config to propose. Try a lower --min-files.`,
      );
    return FINE;
  }
  const unreadable: Problem[] = [];
  if (!proposed) workspace.catalog().readableExporters(false, unreadable);
  printProblems(unreadable, process.stderr);

  const order = new LoadOrder((path) => peek(path, proposed));
  const adopt = async (path: string, file: OpenFile): Promise<void> => {
    const snapshot = proposed ?? file.snapshot;
    if (!snapshot.catalog) throw new Failure(snapshot.problems);
    const { before, after, left } = adoptFile(
      file.text,
      (text) => surveyor.survey(file.parse(text), snapshot),
      snapshot.catalog,
      order,
      flags.named === true,
    );
    if (after !== before) change(path, file.text, await keepFormatted(path, file.text, after.file.text), write);
    report.add(before, after);
    for (const [name, reason] of left) report.leave(path, name, reason);
  };
  for await (const path of withProgress("Adopting", files)) {
    try {
      await adopt(path, workspace.open(path));
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
      report.failed++;
    }
  }
  report.print(write);
  if (write) report.printSteps();
  if (!proposed && report.changed === 0)
    console.log("A config is proposed only where there is none: move yours aside to see one.");
  return report.failed + unreadable.length > 0 ? FINDINGS : FINE;
};

/** The config is written before any file, so that an interrupted run leaves a project that builds. */
async function propose(
  files: string[],
  add: (path: string, proposal: Proposal) => void,
  minFiles: number,
  write: boolean,
): Promise<Snapshot | undefined> {
  const folder = process.cwd();
  const proposal = new Proposal(folder);
  for await (const path of withProgress("Counting", files)) add(path, proposal);
  const exporters = proposal.exporters(minFiles);
  if (exporters.size === 0) return undefined;
  const snapshot = projectFor({
    folder,
    config: { $globals: proposal.ownGlobals, ...Object.fromEntries(exporters) },
  }).latest;
  if (!snapshot.catalog) throw new Failure(snapshot.problems);
  const file = join(folder, ".bulkrc.json");
  // One that holds anything but comments would have been found.
  if (statOf(file)?.size) throw new UsageError(`${fromHere(file)} holds no config. Remove it, or add exporters to it.`);
  change(
    file,
    undefined,
    await keepFormatted(file, undefined, formatConfig(exporters, folder, proposal.ownGlobals)),
    write,
  );
  if (write) console.log(`Wrote ${fromHere(file)}, with the exporters ${[...exporters.keys()].join(", ")}.`);
  return snapshot;
}
