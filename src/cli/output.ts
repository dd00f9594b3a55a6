import { relative } from "node:path";
import { toPosix } from "../paths/specifiers";
import { wantsColour } from "../problems/colour";
import type { Problem } from "../problems/problem";
import { renderProblems } from "../problems/render";

export function printProblems(problems: Problem[], stream: NodeJS.WriteStream): void {
  if (problems.length === 0) return;
  clearProgress();
  stream.write(`${renderProblems(problems, wantsColour(stream))}\n\n`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

export function fromHere(file: string): string {
  return toPosix(relative(process.cwd(), file));
}

export function toJson({ code, warning, cause, fix, location: { file, start, end, keyPath } }: Problem): object {
  return {
    code,
    severity: warning ? "warning" : "error",
    file: file === undefined ? null : fromHere(file),
    line: start?.line ?? null,
    column: start?.column ?? null,
    endLine: end?.line,
    endColumn: end?.column,
    keyPath,
    message: cause,
    fix,
  };
}

let isShowingProgress = false;

export function clearProgress(): void {
  if (isShowingProgress) process.stderr.write("\r\x1b[K");
  isShowingProgress = false;
}

/** Yields each file, with a count on a terminal. Between files, signals are handled and output drains. */
export async function* withProgress(verb: string, files: string[]): AsyncGenerator<string> {
  let shownAt = 0;
  for (const [index, file] of files.entries()) {
    if (Date.now() - shownAt > 100) {
      shownAt = Date.now();
      if (process.stderr.isTTY) {
        process.stderr.write(`\r\x1b[K${verb} ${index + 1}/${files.length}`);
        isShowingProgress = true;
      }
      await new Promise(setImmediate);
    }
    yield file;
  }
  clearProgress();
}
