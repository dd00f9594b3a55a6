import type * as t from "@babel/types";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import { isModuleSyntax, isTypeKind } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { languageOf } from "../syntax/source-file";
import { loadingOf } from "./loading";
import { lexCommonJs, summarizeCommonJs } from "./summarize-commonjs";
import { summarizeDeclarations } from "./summarize-declarations";
import { summarizeEsm } from "./summarize-esm";
import { emptySummary, type Summary } from "./summary";

/** Signs of JSX, decorators or Flow, after which the lexer can silently lose exports. */
const NOT_PLAIN = /^(?![ \t]*(?:\*|\/\/)).*(?:<\/|\/>)|^[ \t]*(?:export\s+(?:default\s+)?)?@\w|@flow\b/m;

/** A declaration file with no export list exports all that it declares, with the keyword or without. */
const NOT_EXPORTED =
  /(?:^|[;}]|\*\/)[ \t]*(?:declare|interface|type)\s+[\w$]|^(?:class|const|function|enum|namespace)\s/m;
const NOT_LEXED = /\bexport\s*(?:=|import\b|as\b)/;

const BOUNDARY = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|["']use strict["'];?)*["']use (?:client|server)["']/;

/** By a full parse. Throws the parser's error. */
export function summarizeFully(text: string, file: string): Summary {
  const { ast, plugins } = parseSource(text, file, { attachComment: false });
  const { program } = ast;
  const isModule = program.body.some(isModuleSyntax);
  if (DECLARATION_FILE.test(file)) return summarizeDeclarations(isModule ? program.body : []);
  const isTypeScript = TYPESCRIPT_FILE.test(file);
  // Flow lets CommonJS import types, as React Native's index does.
  const isCommonJs =
    !isTypeScript && /\bmodule\.exports\b/.test(text) && program.body.filter(isModuleSyntax).every(isOnlyTypes);
  const isEsm = (isModule && !isCommonJs) || file.endsWith(".mjs") || (isTypeScript && !/\bexports\b/.test(text));
  const summary = isEsm ? summarizeEsm(program.body, isTypeScript) : summarizeCommonJs(text, program);
  summary.loading = loadingOf(program, languageOf(plugins));
  return marked(summary, text);
}

function isOnlyTypes(node: t.Node): boolean {
  const { importKind, exportKind } = node as t.ImportDeclaration & { exportKind?: string };
  return isTypeKind(importKind ?? exportKind);
}

/** By a lexer, several times faster. Nothing where that could be wrong. */
export function summarizeQuickly(text: string, file: string): Summary | undefined {
  try {
    if (DECLARATION_FILE.test(file)) return lexDeclarations(text);
    if (!/\.[cm]?js$/.test(file) || NOT_PLAIN.test(text)) return undefined;
    const summary =
      (file.endsWith(".cjs") || !/\b(im|ex)port\b/.test(text) ? undefined : lexEsm(text)) ?? lexCommonJs(text);
    return summary && marked(summary, text);
  } catch {
    return undefined;
  }
}

/** Good for its names alone. */
function lexDeclarations(text: string): Summary | undefined {
  return NOT_EXPORTED.test(text) || NOT_LEXED.test(text) ? undefined : lexEsm(text);
}

function marked(summary: Summary, text: string): Summary {
  if (BOUNDARY.test(text.slice(0, 5000))) summary.isBoundary = true;
  return summary;
}

function lexEsm(text: string): Summary | undefined {
  const { parse } = require("es-module-lexer") as typeof import("es-module-lexer", {
    with: { "resolution-mode": "import" },
  });
  const [imports, exports, isFacade, hasModuleSyntax] = parse(text);
  if (!hasModuleSyntax) return undefined;
  const summary = emptySummary("esm");
  const isBare = ({ importStart, start }: (typeof imports)[number]): boolean =>
    /^(import|export)\s*(\{\s*\}\s*from\s*)?['"]$/.test(text.slice(importStart, start));
  summary.runsCode = !isFacade || imports.some(isBare);
  summary.loading.acts = !isFacade;
  for (const each of imports) {
    if (each.type === "static" || each.type === "reexport-star")
      summary.loading.loads.push({ from: each.specifier, isBare: isBare(each) });
  }
  for (const found of exports) {
    if (found.type === "reexport-all") summary.stars.push({ from: found.from, typeOnly: found.typeOnly });
    else if (found.type === "direct")
      summary.exports.set(found.name, {
        local: found.localName ?? found.name,
        meaning: found.typeOnly ? "type" : "any",
      });
    else
      summary.exports.set(found.name, {
        from: found.from,
        imported: found.importName ?? "*",
        typeOnly: found.typeOnly,
      });
  }
  return summary;
}
