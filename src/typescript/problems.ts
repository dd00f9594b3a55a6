import { offsetAt } from "../problems/lines";
import { inOneLine } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import type { Twin } from "./twin";

/** Above all of TypeScript's own. */
export const DIAGNOSTIC_CODE = 990001;

export interface ShownProblem {
  /** In the file as written. */
  start: number;
  length: number;
  message: string;
  isWarning: boolean;
}

/** A problem that lies in the config or a source is shown at the file's first bulk import. */
export function showIn({ source, file, plan }: Twin, problem: Problem): ShownProblem {
  const { start, end = start, file: home } = problem.location;
  const first = plan.imports[0]?.node;
  const [from, to] =
    home === file.filename && start
      ? [offsetAt(source, start), offsetAt(source, end!)]
      : [first?.start ?? 0, first?.end ?? 0];
  return {
    start: from,
    length: to - from,
    message: `${problem.code}: ${inOneLine(problem, file.filename)}`,
    isWarning: problem.warning === true,
  };
}
