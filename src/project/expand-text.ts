import { applyToText, type TextOptions } from "../emit/text/apply-to-text";
import type { TextEditor } from "../emit/text/text-editor";
import type { Plan } from "../plan/plan";
import { buildProblems } from "../plan/undefined-exports";
import { Failure } from "../problems/problem";
import type { ParsedFile } from "./parse-file";
import type { Project } from "./project";
import type { Snapshot } from "./snapshot";

/** A file with its plan carried out on its text. */
export interface Expansion {
  file: ParsedFile;
  plan: Plan;
  edited: TextEditor;
}

/** Throws a `Failure` with all that would stop the file's build. */
export function expandText(file: ParsedFile, planner: Project | Snapshot, options?: TextOptions): Expansion {
  const plan = planner.plan(file);
  const problems = buildProblems(file, plan);
  if (problems.length > 0) throw new Failure(problems);
  return { file, plan, edited: applyToText(plan, file.text, options) };
}
