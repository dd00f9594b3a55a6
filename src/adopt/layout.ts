import type * as t from "@babel/types";
import type { TextEditor } from "../emit/text/text-editor";
import { isTypeKind } from "../syntax/nodes";

/** Prettier's default. A project's own formatter has the last word. */
export const USUAL_WIDTH = 80;

/** What the file puts inside the braces of an import. */
function paddingIn(text: string): string {
  return /^(import|export)\b[^{\n]*\{[\w$]/m.test(text) ? "" : " ";
}

/** The edited text, less the blank lines that removed statements have doubled, or left at its start. */
export function tidied({ edits }: TextEditor, text: string): string {
  let [result, done] = ["", 0];
  for (const { start, end, text: added } of edits) {
    result += text.slice(done, Math.max(done, start)) + added;
    done = Math.max(done, end);
    const blank =
      added === "" && /^\ufeff?$|\n[ \t]*\r?\n$/.test(result) ? /^[ \t]*\r?\n/.exec(text.slice(done)) : undefined;
    done += blank?.[0].length ?? 0;
  }
  return result + text.slice(done);
}

/** A declaration with other specifiers, each as it is written, up to its source and on one line. */
export function clauseOf(node: t.ImportDeclaration, specifiers: t.Node[], text: string): string {
  const textsOf = (isBraced: boolean): string[] =>
    specifiers
      .filter(({ type }) => (type === "ImportSpecifier") === isBraced)
      .map(({ start, end }) => text.slice(start!, end!));
  const pad = paddingIn(text);
  const braces = textsOf(true).length > 0 ? [`{${pad}${textsOf(true).join(", ")}${pad}}`] : [];
  return `import ${isTypeKind(node.importKind) ? "type " : ""}${[...textsOf(false), ...braces].join(", ")} from `;
}
