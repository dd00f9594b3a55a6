import type * as t from "@babel/types";
import { commentsInside } from "../../syntax/comments";

/** Hands the comments of the statement at `index` to its replacements, or else to a neighbour. */
export function keepComments(program: t.Program, index: number, replacements: t.Statement[]): void {
  const old = program.body[index]!;
  const before = (old.leadingComments ?? []).concat(commentsInside(old));
  const after = old.trailingComments ?? [];
  if (before.length + after.length === 0) return;
  const [previous, next] = [program.body[index - 1], program.body[index + 1]];
  const joined = (...lists: (t.Comment[] | null | undefined)[]): t.Comment[] => [
    ...new Set(lists.flatMap((list) => list ?? [])),
  ];
  if (replacements.length > 0) {
    replacements[0]!.leadingComments = before;
    replacements.at(-1)!.trailingComments = after;
  } else if (next) next.leadingComments = joined(before, after, next.leadingComments);
  else if (previous) previous.trailingComments = joined(previous.trailingComments, before, after);
  else program.innerComments = joined(program.innerComments, before, after);
}
