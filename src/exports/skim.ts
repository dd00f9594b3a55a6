import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import type { Meaning, OwnExport } from "./summary";

const MODIFIERS = String.raw`(?:(?:declare|abstract|async)\s+)*`;
const KEYWORD = String.raw`(?<keyword>const\s+enum|const|let|var|function|class|enum|interface|type|namespace|module)[\s*]+`;
const NAME = String.raw`(?!extends\b|implements\b|from\b)(?<name>[\w$]+)(?=[\s(<:={;,]|$)`;
const IDENTIFIER = String.raw`(?<identifier>[\w$]+)\s*(?:;|$)`;
const OTHER_VALUE = String.raw`(?<value>[\w$]+[.(<]|[{[])`;

const DECLARATION = new RegExp(String.raw`\b${KEYWORD}(?=${NAME})`, "g");
/** Matches every `export`, and fills its groups for the forms that a skim understands. */
const EXPORT = new RegExp(
  String.raw`\bexport\b(?:\s+(?<isDefault>default\s+)?(?:${MODIFIERS}${KEYWORD}${NAME}|${IDENTIFIER}|${OTHER_VALUE}))?`,
  "g",
);
const VARIABLE = /^(const|let|var)$/;
/** Whatever could be the `b` of `const a = 1, b = 2` or of `const a = 1, { b } = c`, with comments around it or not. */
const LATER_VARIABLE = /(?=[\w$])(?<=(?:[,{[:./]|^)[^\S\n]*)[\w$]+(?=[^\S\n]*(?:[=:,;!}\]/]|$))/gm;

/** The local name of each export. A default export that is an expression has none. */
type Locals = Map<string, string | undefined>;

/**
 * For a name that a barrel takes from this file: how the file declares it, without a parse. A pattern can also
 * match in a comment or a string, so this does not show that a name is exported. It shows what the name must be if
 * it is: every `export` in the text begins a declaration, and all that reads like a declaration of the name agrees.
 */
export function skim(text: string, file: string): Map<string, OwnExport> {
  const known = new Map<string, OwnExport>();
  const isTypeScript = TYPESCRIPT_FILE.test(file);
  const locals = DECLARATION_FILE.test(file) || /\bexports\b/.test(text) ? undefined : localsIn(text, isTypeScript);
  if (!locals) return known;

  const ofVariables = isTypeScript ? "value" : "any";
  const meanings = meaningsIn(text, new Set(locals.values()), ofVariables);
  let laterVariables: Set<string> | undefined;
  for (const [name, local] of locals) {
    const meaning = local === undefined ? "any" : meanings.get(local);
    if (local !== undefined && meaning !== ofVariables) {
      laterVariables ??= new Set(text.match(LATER_VARIABLE));
      if (laterVariables.has(local)) continue;
    }
    if (meaning) known.set(name, { local: local ?? name, meaning });
  }
  return known;
}

/** Nothing if some `export` could pass on another module's name. */
function localsIn(text: string, isTypeScript: boolean): Locals | undefined {
  const locals: Locals = new Map();
  let defaults = 0;
  for (const { groups } of text.matchAll(EXPORT)) {
    const { isDefault, name, identifier, value } = groups!;
    if (isDefault && ++defaults > 1) return undefined;
    if (name) locals.set(isDefault ? "default" : name, name);
    else if (!isDefault || !(identifier ?? value)) return undefined;
    else if (value) locals.set("default", undefined);
    // Where it could be a type, its meaning is that of a declaration which no pattern is sure to find.
    else if (!isTypeScript && !/\b(type|interface)\s+[\w$]/.test(text) && !mayBeImported(identifier!, text))
      locals.set("default", identifier);
  }
  return locals;
}

/** Nothing for a name whose declarations differ, or that is a namespace: its meaning depends on its members. */
function meaningsIn(
  text: string,
  names: Set<string | undefined>,
  ofVariables: Meaning,
): Map<string, Meaning | undefined> {
  const meanings = new Map<string, Meaning | undefined>();
  for (const { groups } of text.matchAll(DECLARATION)) {
    const { keyword, name } = groups as { keyword: string; name: string };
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
