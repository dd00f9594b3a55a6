import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { LoadOrder } from "../../adopt/load-order";
import { ejected } from "../../adopt/merge-imports";
import { Surveyor, type Survey } from "../../adopt/survey";
import { HEADER } from "../../declarations/header";
import { loadsInText } from "../../exports/loading";
import type { Load } from "../../exports/summary";
import { allFilesBelow } from "../../inputs/walk";
import { CODE_FILE, COMPONENT_FILE } from "../../paths/file-kinds";
import { count } from "../../problems/phrases";
import { problemsOf, unlessBroken } from "../../problems/problem";
import { keepFormatted } from "../../setup/formatter";
import { ImportSorter } from "../../setup/import-sorter";
import { change } from "../changes";
import { FINDINGS, FINE, type Run } from "../command";
import { fromHere, printProblems, withProgress } from "../output";
import { Workspace, type OpenFile } from "../workspace";
import { expansionOf } from "./expand";

/** Pages with inline scripts, Babel's other extensions, and programs with none. */
const MAY_HOLD_CODE = /\.(html?|es6?|flow)$|^[a-z][^.]*$/;

export const run: Run = async (input) => {
  const workspace = new Workspace(input, { delivery: { needsDocTypes: true } });
  const write = input.flags.write === true;
  const files = workspace.configuredFiles();
  const prefixes = new Set([workspace.project.latest.prefix]);
  const [sorter, surveyor] = [new ImportSorter(), new Surveyor()];
  const surveyOf = ({ parse, snapshot }: OpenFile, text?: string): Survey => surveyor.survey(parse(text), snapshot);
  const order = new LoadOrder((path) => unlessBroken(() => surveyOf(workspace.open(path))));
  const sortedSafely = async (path: string, text: string, file: OpenFile): Promise<string> => {
    const sorted = await sorter.sorted(path, text, file.text);
    const isSafe =
      sorted === text ||
      order.objectionTo(
        path,
        surveyOf(file, text).loads,
        surveyOf(file, sorted).loads.map(({ id }) => id),
      ) === undefined;
    return isSafe ? sorted : text;
  };
  let changed = 0;
  let failed = 0;
  for await (const path of withProgress("Ejecting", files)) {
    try {
      const file = workspace.open(path);
      prefixes.add(file.snapshot.prefix);
      if (!file.snapshot.mayConcern(file.text)) continue;
      const expansion = expansionOf(file);
      if (expansion.edited.edits.length === 0) continue;
      change(
        path,
        file.text,
        await keepFormatted(path, file.text, await sortedSafely(path, ejected(expansion, file.parse), file)),
        write,
      );
      changed++;
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
      failed++;
    }
  }

  const summary = [`${write ? "Changed" : "Would change"} ${count(changed, "file")}.`];
  if (failed > 0) summary.push(`Left ${count(failed, "file")} untouched; mend the errors above and run it again.`);
  if (!write && changed > 0) summary.push("Run it with --write to apply this.");

  const isDone = write && failed === 0 && input.paths.length === 0;
  const left = isDone ? filesWithBulkImports(workspace.root(), new Set(files), prefixes) : [];
  if (left.length > 0)
    summary.push(
      `Keep the plugin for now. These files were passed over, and still name an exporter; eject each by its path:\n  ${left.map(fromHere).join("\n  ")}`,
    );
  else if (isDone)
    summary.push("You can now remove the plugin from your tools' configs, with the bulk config and its declarations.");
  console.log(summary.join(" "));
  return failed + left.length > 0 ? FINDINGS : FINE;
};

/** Among the files that the default paths leave out: ignored ones, links, declarations, pages and components. */
function filesWithBulkImports(root: string, done: Set<string>, prefixes: Set<string | undefined>): string[] {
  return allFilesBelow(root).filter((file) => {
    if (done.has(file) || !(CODE_FILE.test(file) || COMPONENT_FILE.test(file) || MAY_HOLD_CODE.test(basename(file))))
      return false;
    const text = readFileSync(file, "utf8");
    const isBulk = ({ from }: Load): boolean => [...prefixes].some((prefix) => from.startsWith(`${prefix}/`));
    return !text.startsWith(HEADER) && loadsInText(text).some(isBulk);
  });
}
