import type * as t from "@babel/types";
import { hostBabel } from "../host-babel";

/** The comments within a statement, such as one between its braces. */
export function commentsInside(statement: t.Node): t.Comment[] {
  const { specifiers, source, innerComments } = statement as t.ImportDeclaration;
  const isPlainBareImport =
    statement.type === "ImportDeclaration" &&
    specifiers.length === 0 &&
    !innerComments &&
    !source.leadingComments &&
    !source.trailingComments;
  if (isPlainBareImport) return [];
  const found = new Set(innerComments);
  hostBabel().types.traverseFast(statement, (node) => {
    if (node === statement) return;
    for (const list of [node.leadingComments, node.innerComments, node.trailingComments])
      list?.forEach((comment) => found.add(comment));
  });
  return [...found].sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
}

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
