import type { Statement, StatementName } from "../../plan/statements";
import { isIdentifierName } from "../../syntax/names";

/** How a file writes its statements. */
export interface Style {
  quote: string;
  semicolon: string;
}

export function printString(text: string, { quote }: Pick<Style, "quote">): string {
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

export function printStatement(statement: Statement, style: Style, keyword = "const"): string {
  return printBare(statement, style, keyword) + style.semicolon;
}

function printBare(statement: Statement, style: Style, keyword: string): string {
  if (statement.kind === "alias") return `const ${statement.local} = ${printPath(statement.path, style)}`;
  if (statement.kind === "export-locals") return `export ${printNames(statement.names, " as ", style)}`;
  const { kind, defaultName, namespace, names, typeKeyword, attributes } = statement;
  const source = printString(statement.source, style);
  if (kind === "require") {
    const call = `require(${source})`;
    if (defaultName !== undefined)
      return `${keyword} ${defaultName} = ((m) => (m && m.__esModule ? m.default : m))(${call})`;
    const target = namespace ?? (names.length > 0 ? printNames(names, ": ", style) : undefined);
    return target === undefined ? call : `${keyword} ${target} = ${call}`;
  }
  const clauses = [
    defaultName,
    namespace === undefined ? undefined : `* as ${printName(namespace, style)}`,
    names.length > 0 ? printNames(names, " as ", style) : undefined,
  ].filter(Boolean);
  const pairs = attributes?.map(([key, value]) => `${printName(key, style)}: ${printString(value, style)}`);
  const words = [
    kind,
    typeKeyword,
    clauses.length > 0 && `${clauses.join(", ")} from`,
    source,
    pairs && `with { ${pairs.join(", ")} }`,
  ];
  return words.filter(Boolean).join(" ");
}

function printNames(names: StatementName[], joiner: string, style: Style): string {
  const printed = names.map(({ imported, local, typeOnly }) => {
    const pair = imported === local ? [local] : [imported, local];
    return (typeOnly ? "type " : "") + pair.map((name) => printName(name, style)).join(joiner);
  });
  return names.length === 0 ? "{}" : `{ ${printed.join(", ")} }`;
}
