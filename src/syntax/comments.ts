import type * as t from "@babel/types";
import { forEachNode } from "./children";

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
  forEachNode(statement, (node) => {
    if (node === statement) return;
    for (const list of [node.leadingComments, node.innerComments, node.trailingComments])
      list?.forEach((comment) => found.add(comment));
  });
  return [...found].sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
}
