import { resolve } from "node:path";
import { quote } from "../errors/phrases";
import { Failure, problemsOf } from "../errors/problem";
import { statOf } from "../modules/probe";
import { applyToText } from "../transform/apply-to-text";
import { buildProblems } from "../transform/findings";
import { planFile, type Plan } from "../transform/plan";
import { BROKEN, FINDINGS, FINE, UsageError, type Run } from "./command";
import { fromHere, printProblems } from "./output";
import { Workspace, type OpenFile } from "./workspace";

export const run: Run = (input) => {
  const path = input.paths[0]!;
  if (!statOf(resolve(path))?.isFile()) throw new UsageError(`There is no file ${quote(path)}.`);
  const workspace = new Workspace(input);
  if (!workspace.hasNoConfig) workspace.catalog();
  try {
    process.stdout.write(expandText(workspace.open(path)));
    return FINE;
  } catch (error) {
    const problems = problemsOf(error);
    printProblems(problems, process.stderr);
    return problems[0]?.code === "BULK_NO_CONFIG" ? BROKEN : FINDINGS;
  }
};

/** Throws a `Failure` with all that would stop the file's build. */
export function expandText({ text, snapshot, parse }: OpenFile): string {
  const file = parse();
  const plan = planFile(file, snapshot);
  const problems = buildProblems(file, plan);
  if (problems.length > 0) throw new Failure(problems);
  if (mayNeedReact(plan) && !file.knowsJsx()) {
    console.error(
      `${fromHere(file.filename)}: no Babel config or tsconfig says how JSX is compiled. With the classic runtime, import React here too.`,
    );
  }
  return applyToText(plan, text);
}

function mayNeedReact({ replacements, bindings }: Plan): boolean {
  return (
    replacements.some(({ bulk }) => bulk.isBare && bulk.table.offers.has("React")) &&
    !bindings.some(({ name, isValue }) => name === "React" && isValue)
  );
}
