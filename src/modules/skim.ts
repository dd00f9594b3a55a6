import { DECLARATION_FILE, TYPESCRIPT_FILE } from "./paths";
import type { Meaning, OwnExport } from "./summary";

const MODIFIERS = String.raw`(?:(?:declare|abstract|async)\s+)*`;
const KEYWORD = String.raw`(const\s+enum|const|let|var|function|class|enum|interface|type|namespace|module)[\s*]+`;
const NAME = String.raw`(?!extends\b|implements\b|from\b)([\w$]+)(?=[\s(<:={;,]|$)`;

const DECLARATION = new RegExp(String.raw`\b${KEYWORD}(?=${NAME})`, "g");
/** The groups: `default`; a declaration's keyword and name; a lone identifier; the start of some other value. */
const EXPORT = new RegExp(
  String.raw`\bexport\b(?:\s+(default\s+)?(?:${MODIFIERS}${KEYWORD}${NAME}|([\w$]+)\s*(?:;|$)|([\w$]+[.(<]|[{[])))?`,
  "g",
);
const VARIABLE = /^(const|let|var)$/;

/**
 * For a name that a barrel takes from this file: how the file declares it, without a parse. A pattern can also
 * match in a comment or a string, so this does not show that a name is exported. It shows what the name must be if
 * it is: every `export` in the text begins a declaration, and all that reads like a declaration of the name agrees.
 */
export function skim(text: string, file: string): Map<string, OwnExport> {
  const known = new Map<string, OwnExport>();
  if (DECLARATION_FILE.test(file) || /\bexports\b/.test(text)) return known;
  const isTypeScript = TYPESCRIPT_FILE.test(file);
  const locals = new Map<string, string>();
  let defaults = 0;
  let isDefaultAValue = false;
  for (const [, isDefault, keyword, declared, identifier, value] of text.matchAll(EXPORT)) {
    if (isDefault && ++defaults > 1) return known;
    if (keyword) locals.set(isDefault ? "default" : declared!, declared!);
    else if (!isDefault || !(identifier ?? value)) return known;
    else if (value) isDefaultAValue = true;
    // Where it could be a type, its meaning is that of a declaration which no pattern is sure to find.
    else if (!isTypeScript && !/\b(type|interface)\s/.test(text) && !mayBeImported(identifier!, text))
      locals.set("default", identifier!);
  }
  if (isDefaultAValue) known.set("default", { local: "default", meaning: "any" });

  const ofVariables = isTypeScript ? "value" : "any";
  const meanings = meaningsIn(text, new Set(locals.values()), ofVariables);
  let afterCommas: Set<string> | undefined;
  for (const [name, local] of locals) {
    const meaning = meanings.get(local);
    // `const a = 1, b = 2` declares `b` with no keyword before it.
    if (meaning === undefined || (meaning !== ofVariables && (afterCommas ??= wordsAfterCommas(text)).has(local)))
      continue;
    known.set(name, { local, meaning });
  }
  return known;
}

/** Nothing for a name whose declarations differ, or that is a namespace: its meaning depends on its members. */
function meaningsIn(text: string, names: Set<string>, ofVariables: Meaning): Map<string, Meaning | undefined> {
  const meanings = new Map<string, Meaning | undefined>();
  for (const [, keyword, name] of text.matchAll(DECLARATION) as Iterable<[string, string, string]>) {
    if (!names.has(name)) continue;
    let meaning: Meaning | undefined = "any";
    if (keyword === "function" || VARIABLE.test(keyword)) meaning = ofVariables;
    else if (keyword === "type" || keyword === "interface") meaning = "type";
    else if (keyword === "namespace" || keyword === "module") meaning = undefined;
    meanings.set(name, !meanings.has(name) || meanings.get(name) === meaning ? meaning : undefined);
  }
  return meanings;
}

function mayBeImported(name: string, text: string): boolean {
  return text.match(/\bimport\b(?:\/\/.*|\/\*[^]*?\*\/|[^"';])*/g)?.some((clause) => clause.includes(name)) ?? false;
}

function wordsAfterCommas(text: string): Set<string> {
  return new Set(text.match(/,\s*[\w$]+/g)?.map((found) => found.slice(1).trimStart()));
}
