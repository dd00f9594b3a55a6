import { resolve } from "node:path";
import { statOf } from "../../inputs/probe";
import type { Plan } from "../../plan/plan";
import { quote } from "../../problems/phrases";
import { problemsOf } from "../../problems/problem";
import { expandText, type Expansion } from "../../project/expand-text";
import { BROKEN, FINDINGS, FINE, UsageError, type Run } from "../command";
import { fromHere, printProblems } from "../output";
import { Workspace, type OpenFile } from "../workspace";

export const run: Run = (input) => {
  const path = input.paths[0]!;
  if (!statOf(resolve(path))?.isFile()) throw new UsageError(`There is no file ${quote(path)}.`);
  const workspace = new Workspace(input);
  if (!workspace.hasNoConfig) workspace.catalog();
  try {
    process.stdout.write(expansionOf(workspace.open(path)).edited.toString());
    return FINE;
  } catch (error) {
    const problems = problemsOf(error);
    printProblems(problems, process.stderr);
    return problems[0]?.code === "BULK_NO_CONFIG" ? BROKEN : FINDINGS;
  }
};

/** Throws a `Failure` with all that would stop the file's build. */
export function expansionOf({ snapshot, parse }: OpenFile): Expansion {
  const expansion = expandText(parse(), snapshot);
  const { file, plan } = expansion;
  if (mayNeedReact(plan) && !file.knowsJsx()) {
    console.error(
      `${fromHere(file.filename)}: no Babel config or tsconfig says how JSX is compiled. With the classic runtime, import React here too.`,
    );
  }
  return expansion;
}

function mayNeedReact({ replacements, bindings }: Plan): boolean {
  return (
    replacements.some(({ bulk }) => bulk.isBare && bulk.exporter.offers.has("React")) &&
    !bindings.some(({ name, isValue }) => name === "React" && isValue)
  );
}
