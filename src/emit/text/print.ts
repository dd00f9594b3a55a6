import type { Statement, StatementName } from "../../plan/statements";
import { isIdentifierName } from "../../syntax/names";

/** How a file writes its statements. */
export interface Style {
  quote: string;
  semicolon: string;
}

export function printString(text: string, { quote }: Pick<Style, "quote">): string {
  if (/^[\w@./:-]*$/.test(text)) return quote + text + quote;
  const escaped = JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
  if (quote !== "'") return escaped;
  return `'${escaped.slice(1, -1).replace(/\\.|'/g, (piece) => (piece === "'" ? "\\'" : piece === '\\"' ? '"' : piece))}'`;
}

export function printName(name: string, style: Style): string {
  return isIdentifierName(name) ? name : printString(name, style);
}

export function printPath([head, ...steps]: string[], style: Style): string {
  return head + steps.map((step) => (isIdentifierName(step) ? `.${step}` : `[${printString(step, style)}]`)).join("");
}

/** Text that names something: the module, an export of it, the file's own name for that, or both at once. */
export interface Named {
  text: string;
  is: "source" | "imported" | "local" | "both";
  local?: string;
}

export type Piece = string | Named;

export function textOf(pieces: Piece[]): string {
  let text = "";
  for (const piece of pieces) text += typeof piece === "string" ? piece : piece.text;
  return text;
}

export function printStatement(statement: Statement, style: Style, keyword = "const"): string {
  return textOf(piecesOf(statement, style, keyword));
}

export function piecesOf(statement: Statement, style: Style, keyword: string): Piece[] {
  if ("isInComment" in statement)
    return ["/** @", ...barePiecesOf({ ...statement, typeKeyword: undefined }, style, keyword), " */"];
  return [...barePiecesOf(statement, style, keyword), style.semicolon];
}

function barePiecesOf(statement: Statement, style: Style, keyword: string): Piece[] {
  const own = (local: string): Named => ({ text: printName(local, style), is: "local", local });
  if (statement.kind === "alias") return ["const ", own(statement.local), ` = ${printPath(statement.path, style)}`];
  if (statement.kind === "export-locals") return ["export ", ...namePieces(statement.names, " as ", style)];
  const { kind, defaultName, namespace, names, typeKeyword, attributes } = statement;
  const source: Named = { text: printString(statement.source, style), is: "source" };
  if (kind === "require") {
    const call = ["require(", source, ")"];
    if (defaultName !== undefined)
      return [`${keyword} `, own(defaultName), " = ((m) => (m && m.__esModule ? m.default : m))(", ...call, ")"];
    const target =
      namespace !== undefined ? [own(namespace)] : names.length > 0 ? namePieces(names, ": ", style) : undefined;
    return target ? [`${keyword} `, ...target, " = ", ...call] : call;
  }
  const clauses: Piece[][] = [];
  if (defaultName !== undefined) clauses.push([own(defaultName)]);
  if (namespace !== undefined) clauses.push(["* as ", own(namespace)]);
  if (names.length > 0) clauses.push(namePieces(names, " as ", style));
  const pairs = attributes?.map(([key, value]) => `${printName(key, style)}: ${printString(value, style)}`);
  return [
    typeKeyword ? `${kind} ${typeKeyword} ` : `${kind} `,
    ...(clauses.length > 0 ? [...withCommas(clauses), " from "] : []),
    source,
    pairs ? ` with { ${pairs.join(", ")} }` : "",
  ];
}

function namePieces(names: StatementName[], joiner: string, style: Style): Piece[] {
  const printed = names.map(({ imported, local, typeOnly }): Piece[] => {
    const named = (name: string, is: Named["is"]): Named => ({ text: printName(name, style), is, local });
    return [
      typeOnly ? "type " : "",
      ...(imported === local ? [named(local, "both")] : [named(imported, "imported"), joiner, named(local, "local")]),
    ];
  });
  return names.length === 0 ? ["{}"] : ["{ ", ...withCommas(printed), " }"];
}

function withCommas(lists: Piece[][]): Piece[] {
  const pieces = [...lists[0]!];
  for (const list of lists.slice(1)) pieces.push(", ", ...list);
  return pieces;
}
