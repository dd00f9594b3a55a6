import { count } from "../../problems/phrases";
import { problemsOf } from "../../problems/problem";
import { change } from "../changes";
import { FINDINGS, FINE, type Run } from "../command";
import { printProblems, withProgress } from "../output";
import { Workspace } from "../workspace";
import { plainText } from "./expand";

export const run: Run = async (input) => {
  const workspace = new Workspace(input);
  const write = input.flags.write === true;
  workspace.catalog();
  let changed = 0;
  let failed = 0;
  for await (const path of withProgress("Ejecting", workspace.files())) {
    try {
      const file = workspace.open(path);
      if (!file.snapshot.mayConcern(file.text)) continue;
      const plain = plainText(file);
      if (plain === file.text) continue;
      // Nothing is written that does not parse.
      file.parse(plain);
      change(path, file.text, plain, write);
      changed++;
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
      failed++;
    }
  }

  const summary = [`${write ? "Changed" : "Would change"} ${count(changed, "file")}.`];
  if (failed > 0) summary.push(`Left ${count(failed, "file")} untouched; mend the errors above and run it again.`);
  if (!write && changed > 0) summary.push("Run it with --write to apply this.");
  if (write && failed === 0 && input.paths.length === 0)
    summary.push("You can now remove the plugin from your Babel config, with the bulk config and its declarations.");
  console.log(summary.join(" "));
  return failed > 0 ? FINDINGS : FINE;
};
