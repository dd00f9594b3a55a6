import type * as t from "@babel/types";
import type { Plan, Replacement, Rewrite } from "../../plan/plan";
import { closingTagOf, type Site } from "../../scan/site";
import { commentsInside } from "../../syntax/comments";
import { piecesOf, printPath, textOf, type Piece } from "./print";
import { lineEndOf, styleOf, TextEditor, type TextEdit } from "./text-editor";

/** What an edit stands for: a bulk import, with the pieces of each new statement, or a use. */
export type Cause =
  { replacement: Replacement; lines: Piece[][]; rewrite?: undefined } | { rewrite: Rewrite; site: Site };

export interface TextOptions {
  /** Is filled with the cause of each edit. */
  causes?: Map<TextEdit, Cause>;
  /** Puts the new imports on their bulk import's line, so that line numbers hold even where a tool drops the source map. */
  keepsLines?: boolean;
}

/** The file with plain imports, and otherwise as written. */
export function applyToText(plan: Plan, text: string, { causes, keepsLines }: TextOptions = {}): TextEditor {
  const [first] = plan.replacements;
  const editor = new TextEditor(text);
  if (!first) return editor;
  for (const replacement of plan.replacements) {
    const { bulk, statements } = replacement;
    const style = styleOf(text, bulk.node, bulk.source);
    const keyword = bulk.node.type === "VariableDeclaration" ? bulk.node.kind : "const";
    const lines = statements.map((each) => piecesOf(each, style, keyword));
    const texts = lines.map(textOf);
    const edit = keepsLines ? editor.replaceInLine(bulk.node, texts) : editor.replaceStatement(bulk.node, texts);
    causes?.set(edit, { replacement, lines });
  }
  const style = styleOf(text, first.bulk.node, first.bulk.source);
  for (const rewrite of plan.rewrites) {
    const { site, path } = rewrite;
    const { node } = site;
    const comments = commentsInside(node).map(
      ({ type, start, end }) => text.slice(start, end) + (type === "CommentLine" ? lineEndOf(text, end!) : ""),
    );
    const printed = printPath(path, style);
    const isShorthand = (site.parent!.node as t.ObjectProperty).shorthand;
    const edit = editor.replace(
      node,
      (isShorthand ? `${text.slice(node.start!, node.end!)}: ${printed}` : printed) + comments.join(""),
    );
    causes?.set(edit, { rewrite, site });
    const closing = closingTagOf(site);
    const closingEdit = closing && editor.replace(closing.node, printed);
    if (closingEdit) causes?.set(closingEdit, { rewrite, site: closing });
  }
  return editor;
}
