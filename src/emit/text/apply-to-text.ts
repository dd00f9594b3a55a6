import type * as t from "@babel/types";
import type MagicString from "magic-string";
import type { Plan } from "../../plan/plan";
import { closingTagOf } from "../../scan/site";
import { commentsInside } from "../../syntax/comments";
import { printPath, printStatement } from "./print";
import { lineEndOf, styleOf, TextEditor } from "./text-editor";

/** The file with plain imports, and otherwise as written. */
export function applyToText(plan: Plan, text: string): MagicString {
  const [first] = plan.replacements;
  const editor = new TextEditor(text);
  if (!first) return editor.edited;
  for (const { bulk, statements } of plan.replacements) {
    const style = styleOf(text, bulk.node, bulk.source);
    const keyword = bulk.node.type === "VariableDeclaration" ? bulk.node.kind : "const";
    editor.replaceStatement(
      bulk.node,
      statements.map((each) => printStatement(each, style, keyword)),
    );
  }
  const style = styleOf(text, first.bulk.node, first.bulk.source);
  for (const { site, path } of plan.rewrites) {
    const { node } = site;
    const comments = commentsInside(node).map(
      ({ type, start, end }) => text.slice(start, end) + (type === "CommentLine" ? lineEndOf(text, end!) : ""),
    );
    const printed = printPath(path, style);
    const isShorthand = (site.parent!.node as t.ObjectProperty).shorthand;
    editor.replace(
      node,
      (isShorthand ? `${text.slice(node.start!, node.end!)}: ${printed}` : printed) + comments.join(""),
    );
    const closing = closingTagOf(site);
    if (closing) editor.replace(closing.node, printed);
  }
  return editor.edited;
}
