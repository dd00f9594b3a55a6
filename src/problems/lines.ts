import type { Position } from "./problem";

let indexed = { text: "", starts: [0] };

/** Remembers the last text, because a file's problems come together. */
export function lineStarts(text: string): number[] {
  if (indexed.text !== text) {
    const starts = [0];
    for (const end of text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    indexed = { text, starts };
  }
  return indexed.starts;
}

export function positionAt(text: string, offset: number): Position {
  return positionAmong(lineStarts(text), offset);
}

export function positionAmong(starts: number[], offset: number): Position {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low]! + 1 };
}

export function offsetAt(text: string, { line, column }: Position): number {
  return Math.min(text.length, (lineStarts(text)[line - 1] ?? text.length) + column - 1);
}
