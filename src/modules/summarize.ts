import { parseSource } from "./parse";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "./paths";
import { lexCommonJs, summarizeCommonJs } from "./summarize-commonjs";
import { summarizeDeclarations } from "./summarize-declarations";
import { summarizeEsm } from "./summarize-esm";
import { emptySummary, type Summary } from "./summary";
import { isModuleSyntax } from "./syntax";

/** Signs of JSX, decorators or Flow, after which the lexer can silently lose exports. */
const NOT_PLAIN = /^(?![ \t]*(?:\*|\/\/)).*(?:<\/|\/>)|^[ \t]*(?:export\s+(?:default\s+)?)?@\w|@flow\b/m;

/** By a full parse. Throws the parser's error. */
export function summarizeFully(text: string, file: string): Summary {
  const { body } = parseSource(text, file, { attachComment: false }).ast.program;
  const isModule = body.some(isModuleSyntax);
  if (DECLARATION_FILE.test(file)) return summarizeDeclarations(isModule ? body : []);
  return isModule || /\.m[jt]s$/.test(file)
    ? summarizeEsm(body, TYPESCRIPT_FILE.test(file))
    : summarizeCommonJs(text, body);
}

/** By a lexer, several times faster. Nothing where that could be wrong. */
export function summarizeQuickly(text: string, file: string): Summary | undefined {
  if (!/\.[cm]?js$/.test(file) || NOT_PLAIN.test(text)) return undefined;
  try {
    const summary = file.endsWith(".cjs") ? undefined : lexEsm(text);
    if (summary) return summary;
    // The lexer gives up on an object at its first value that is not a name.
    return /^module\.exports\s*=\s*\{/m.test(text) ? undefined : lexCommonJs(text);
  } catch {
    return undefined;
  }
}

function lexEsm(text: string): Summary | undefined {
  const { parse } = require("es-module-lexer") as typeof import("es-module-lexer", {
    with: { "resolution-mode": "import" },
  });
  const [imports, exports, isFacade, hasModuleSyntax] = parse(text);
  if (!hasModuleSyntax) return undefined;
  const summary = emptySummary("esm");
  summary.runsCode =
    !isFacade || imports.some(({ importStart, start }) => /^import\s*['"]$/.test(text.slice(importStart, start)));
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
