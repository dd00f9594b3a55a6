import type { ParserOptions } from "@babel/core";
import type { File } from "@babel/types";
import type { Location } from "../errors/problem";
import { hostBabel, isBabel7 } from "../host-babel";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "./paths";

export type ParserPlugins = NonNullable<ParserOptions["plugins"]>;

export interface Parsed {
  ast: File;
  plugins: ParserPlugins;
}

/** Parses JS, JSX, TS, TSX or Flow without a Babel config. Throws the parser's error. */
export function parseSource(text: string, file: string, options: ParserOptions = {}): Parsed {
  let furthest: unknown;
  for (const plugins of syntaxesFor(file, text)) {
    try {
      return { ast: parseWith(text, { ...options, plugins }), plugins };
    } catch (error) {
      if (furthest === undefined || offsetOf(error) > offsetOf(furthest)) furthest = error;
    }
  }
  throw furthest;
}

export function parseWith(text: string, options: ParserOptions): File {
  return hostBabel().parseSync(text, {
    configFile: false,
    babelrc: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: "unambiguous",
    parserOpts: { allowReturnOutsideFunction: true, allowUndeclaredExports: true, ...options },
  }) as File;
}

function* syntaxesFor(file: string, text: string): Generator<ParserPlugins> {
  const languages: unknown[][] = TYPESCRIPT_FILE.test(file)
    ? [[["typescript", { dts: DECLARATION_FILE.test(file) }], ...(file.endsWith("x") ? ["jsx"] : [])]]
    : [["jsx"], ["jsx", "flow"]].slice(text.includes("@flow") ? 1 : 0);
  const proposals = ["decoratorAutoAccessors", "exportDefaultFrom"];
  if (isBabel7()) proposals.push("importAttributes");
  for (const decorators of ["decorators-legacy", "decorators"]) {
    for (const language of languages) yield [...language, ...proposals, decorators] as ParserPlugins;
  }
}

function offsetOf(error: unknown): number {
  return (error as { pos?: number }).pos ?? 0;
}

/** The parser's complaint, without the file name and code frame that Babel adds. */
export function describeSyntaxError(
  error: unknown,
  file: string,
  text: string,
): { reason: string; location: Location } {
  const { message, loc } = error as Error & { loc?: { line: number; column: number } };
  const reason = message
    .split("\n", 1)[0]!
    .replace(/^unknown(?: file)?: /, "")
    .replace(/\.? ?\(\d+:\d+\):?$/, "");
  return { reason, location: { file, text, start: loc && { line: loc.line, column: loc.column + 1 } } };
}
