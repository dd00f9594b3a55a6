import { applyEdits, type TextEdit } from "../emit/text/text-editor";
import { exporterIn } from "../paths/exporter-names";
import { isBindable } from "../syntax/names";
import { parseSource } from "../syntax/parse";

const STATEMENT = /^[ \t]*(?:import|export)\b(?:[^;'"`()=]|\/\/.*)*?(["'])(.*?)\1[ \t]*;?/gm;
const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const DECLARED = new RegExp(
  String.raw`^(?:[a-z]+ )*?(?:const|let|var|function\*?|class|interface|type|enum|namespace) +(${NAME}|[{[][^=]*)`,
  "gmu",
);
const WORD = new RegExp(String.raw`(?<![\p{ID_Continue}$]|[^.]\.)(${NAME})(\.${NAME})?`, "gu");

/**
 * Stands in for a half-typed file, which does not parse. It has the bulk imports and the reads of their namespaces
 * where the file has them, and after its end a use of each other word that the file does not declare at its top.
 */
export function skeletonOf(text: string, prefix: string): string {
  const kept: TextEdit[] = [];
  const declared = new Set([...text.matchAll(DECLARED)].flatMap(([, names]) => wordsOf(names!)));
  const namespaces = new Set<string>();
  let body = text;
  for (const { 0: statement, 2: source, index } of text.matchAll(STATEMENT)) {
    const end = index + statement.length;
    body = body.slice(0, index) + " ".repeat(statement.length) + body.slice(end);
    if (exporterIn(source!, prefix) === undefined)
      for (const word of wordsOf(statement.replace(source!, ""))) declared.add(word);
    else if (parses(statement)) {
      kept.push({ start: index, end, text: statement });
      namespaces.add(/\*\s*as\s+(\S+)/.exec(statement)?.[1] ?? "");
    }
  }
  const words = new Set<string>();
  for (const { 0: read, 1: word, 2: member, index } of body.matchAll(WORD)) {
    if (!namespaces.has(word!)) words.add(word!);
    else if (member) kept.push({ start: index, end: index + read.length + 1, text: `${read};` });
  }
  const uses = [...words]
    .filter((word) => isBindable(word) && !declared.has(word))
    .map((word, index) => `${word} as use${index}`);
  const blank = `${text.replace(/[^\r\n]/g, " ")} `;
  return `${applyEdits(
    blank,
    kept.sort((a, b) => a.start - b.start),
  )}\nexport { ${uses.join()} };`;
}

function wordsOf(text: string): string[] {
  return text.match(new RegExp(NAME, "gu")) ?? [];
}

function parses(statement: string): boolean {
  try {
    return !!parseSource(statement, "statement.ts");
  } catch {
    return false;
  }
}
