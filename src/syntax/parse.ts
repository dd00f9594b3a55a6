import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import { firstLineOf, type Location } from "../problems/problem";

export interface Parsed {
  ast: File;
  plugins: ParserPlugin[];
}

const LENIENT: ParserOptions = {
  sourceType: "unambiguous",
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
};

/** Parses JS, JSX, TS, TSX or Flow without a Babel config. Throws the parser's error. */
export function parseSource(text: string, file: string, options: ParserOptions = {}): Parsed {
  const { parse } = require("@babel/parser") as typeof import("@babel/parser");
  let furthest: unknown;
  for (const plugins of syntaxesFor(file, text)) {
    try {
      return { ast: parse(text, { ...LENIENT, ...options, plugins }), plugins };
    } catch (error) {
      if (furthest === undefined || offsetOf(error) > offsetOf(furthest)) furthest = error;
    }
  }
  throw furthest;
}

function* syntaxesFor(file: string, text: string): Generator<ParserPlugin[]> {
  const languages: unknown[][] = TYPESCRIPT_FILE.test(file)
    ? [[["typescript", { dts: DECLARATION_FILE.test(file) }], ...(file.endsWith("x") ? ["jsx"] : [])]]
    : [["jsx"], ["jsx", "flow"]].slice(text.includes("@flow") ? 1 : 0);
  const proposals = ["decoratorAutoAccessors", "exportDefaultFrom", "importAttributes"];
  for (const decorators of ["decorators-legacy", "decorators"]) {
    for (const language of languages) yield [...language, ...proposals, decorators] as ParserPlugin[];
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
