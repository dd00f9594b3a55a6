import { styleText } from "./colour";
import { lineStarts } from "./lines";
import { showLocation } from "./phrases";
import type { Location, Problem } from "./problem";

const MOST_FRAMES = 50;
const FRAME_WIDTH = 160;

export function renderProblems(problems: Problem[], colour: boolean): string {
  return problems.map((problem, index) => render(problem, colour, index < MOST_FRAMES)).join("\n\n");
}

function render(problem: Problem, colour: boolean, framed: boolean): string {
  const label = problem.warning
    ? styleText("yellow", `warning ${problem.code}`, colour)
    : styleText("red", `error ${problem.code}`, colour);
  const lines = [`${label} ${showLocation(problem.location)}`.trimEnd(), problem.cause];
  const frame = framed && codeFrame(problem.location, colour);
  if (frame) lines.push(frame);
  lines.push(`${styleText("bold", "Fix:", colour)} ${problem.fix}`);
  return lines.join("\n");
}

function codeFrame({ text, start, end }: Location, colour: boolean): string | undefined {
  if (!text || !start) return undefined;
  const { codeFrameColumns } = require("@babel/code-frame") as typeof import("@babel/code-frame");
  // Only a window around the place is passed on: the file may be huge, or one long line.
  const starts = lineStarts(text);
  const skipped = start.column > FRAME_WIDTH - 20 ? start.column - 40 : 0;
  const first = Math.max(0, start.line - 3);
  const shown = starts.slice(first, start.line + 1).map((offset, index) =>
    text
      .slice(offset + skipped, starts[first + index + 1])
      .slice(0, FRAME_WIDTH)
      .trimEnd(),
  );
  const column = start.column - skipped;
  const endColumn = end?.line === start.line ? Math.min(end.column - skipped, FRAME_WIDTH) : column;
  return codeFrameColumns(
    "\n".repeat(first) + shown.join("\n"),
    { start: { line: start.line, column }, end: { line: start.line, column: endColumn } },
    { forceColor: colour, linesBelow: 1 },
  );
}
