import { relative } from "node:path";
import { toPosix } from "../paths/specifiers";
import type { Location, Problem } from "./problem";

/** Quotes text from a config or a file, so that a message stays on one readable line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

export function showPath(file: string): string {
  const near = relative(process.cwd(), file) || ".";
  return toPosix(near.length < file.length ? near : file);
}

export function showLocation({ file, start, keyPath }: Location): string {
  const name = file === undefined ? "" : showPath(file);
  if (start) return `${name || "input"}:${start.line}:${start.column}`;
  return [name, keyPath].filter(Boolean).join(" at ");
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** The choice that is fewest edits from `wanted`, case aside, and that number. */
export function nearest(wanted: string, choices: Iterable<string>): [string, number] | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const typed = wanted.slice(0, 100).toLowerCase();
  let best: [string, number] | undefined;
  for (const choice of choices) {
    const edits = distance(typed, choice.slice(0, 100).toLowerCase());
    if (!best || edits < best[1]) best = [choice, edits];
  }
  return best;
}

/** `Did you mean "x"? `, or nothing when there is nothing to choose from. */
export function didYouMean(wanted: string, choices: Iterable<string>): string {
  const best = nearest(wanted, choices);
  if (!best) return "";
  return best[1] <= Math.max(2, wanted.length / 2)
    ? `Did you mean ${quote(best[0])}? `
    : `The nearest is ${quote(best[0])}. `;
}

/** A problem as one line, for a tool that shows it in `file`. One that lies elsewhere says where. */
export function inOneLine({ cause, fix, location }: Problem, file: string): string {
  const isHere = location.file === file && location.start !== undefined;
  return `${isHere ? "" : `${showLocation(location)}: `}${cause} ${fix}`.replace(/\n\s*/g, " ");
}
