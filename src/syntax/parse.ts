import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import { firstLineOf, type Location } from "../problems/problem";

export interface Parsed {
  ast: File;
  plugins: ParserPlugin[];
}

const PROPOSALS = [
  "decoratorAutoAccessors",
  "deprecatedImportAssert",
  "deferredImportEvaluation",
  "sourcePhaseImports",
];
const LENIENT: ParserOptions = {
  sourceType: "unambiguous",
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
};

/** Parses JS, JSX, TS, TSX or Flow without a Babel config. With `isFlow` no pragma is needed. Throws the parser's error. */
export function parseSource(text: string, file: string, options: ParserOptions = {}, isFlow = false): Parsed {
  const { parse } = require("@babel/parser") as typeof import("@babel/parser");
  let furthest: unknown;
  for (const plugins of syntaxesFor(file, text, isFlow)) {
    // The parser backtracks by throwing, and a stack for each error is a waste.
    const { stackTraceLimit } = Error;
    Reflect.set(Error, "stackTraceLimit", 0);
    try {
      return { ast: parse(text, { ...LENIENT, ...options, plugins }), plugins };
    } catch (error) {
      if (furthest === undefined || offsetOf(error) > offsetOf(furthest)) furthest = error;
    } finally {
      Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
    }
  }
  const flow = TYPESCRIPT_FILE.test(file)
    ? undefined
    : (require("./parse-flow") as typeof import("./parse-flow")).parseFlow(text);
  if (flow) return { ast: flow, plugins: ["jsx", "flow"] };
  throw furthest;
}

function* syntaxesFor(file: string, text: string, isFlow: boolean): Generator<ParserPlugin[]> {
  const languages: unknown[][] = TYPESCRIPT_FILE.test(file)
    ? [[["typescript", { dts: DECLARATION_FILE.test(file) }], ...(file.endsWith("x") ? ["jsx"] : [])]]
    : [["jsx"], ["jsx", ["flow", { all: true }]]].slice(isFlow || text.includes("@flow") ? 1 : 0);
  // With this proposal on, `export default from;` does not parse.
  const reexports = /\bexport\s+[\w$]+\s*(,|from\b)/.test(text) ? [[], ["exportDefaultFrom"]] : [[]];
  for (const decorators of text.includes("@") ? ["decorators-legacy", "decorators"] : ["decorators"]) {
    for (const language of languages) {
      for (const more of reexports) yield [...language, ...PROPOSALS, ...more, decorators] as ParserPlugin[];
    }
  }
}

function offsetOf(error: unknown): number {
  return (error as { pos?: number }).pos ?? 0;
}

/** The parser's complaint, and its place. */
export function describeSyntaxError(
  error: unknown,
  file: string,
  text: string,
): { reason: string; location: Location } {
  const { loc } = error as Error & { loc?: { line: number; column: number } };
  const reason = firstLineOf(error).replace(/\.? ?\(\d+:\d+\):?$/, "");
  return { reason, location: { file, text, start: loc && { line: loc.line, column: loc.column + 1 } } };
}
