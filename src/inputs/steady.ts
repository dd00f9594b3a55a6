import type { Memo } from "../collections/memo";

/** The answers that the disk has given since a tool last checked it. */
export type Answers = Memo<unknown>;

let held: Answers | undefined;

/** For a tool that says when its builds start: within one, each question goes to the disk once. */
export function withAnswers<Result>(answers: Answers, action: () => Result): Result {
  const outer = held;
  held = answers;
  try {
    return action();
  } finally {
    held = outer;
  }
}

export function askOnce<Answer>(asker: object, key: string, ask: () => Answer): Answer {
  return held ? (held.get([asker, key], ask) as Answer) : ask();
}
