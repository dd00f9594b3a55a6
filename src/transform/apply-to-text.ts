import type * as t from "@babel/types";
import { commentsInside } from "./comments";
import type { Plan } from "./plan";
import { printPath, printStatement } from "./print";
import { closingTagOf } from "./site";
import { lineEndOf, styleOf, TextEditor } from "./text-editor";

/** The file with plain imports, and otherwise as written. */
export function applyToText(plan: Plan, text: string): string {
  const [first] = plan.replacements;
  if (!first) return text;
  const editor = new TextEditor(text);
  for (const { bulk, emitted } of plan.replacements) {
    const style = styleOf(text, bulk.node, bulk.source);
    const keyword = bulk.node.type === "VariableDeclaration" ? bulk.node.kind : "const";
    editor.replaceStatement(
      bulk.node,
      emitted.map((each) => printStatement(each, style, keyword)),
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
  return editor.toString();
}
