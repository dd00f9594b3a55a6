import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type * as t from "@babel/types";
import { fail, firstLineOf } from "../errors/problem";
import { hostBabel } from "../host-babel";
import { Inputs } from "../modules/inputs";
import { describeSyntaxError, parseSource } from "../modules/parse";
import { TYPESCRIPT_FILE } from "../modules/paths";
import { Tsconfigs } from "../modules/tsconfig";
import { jsxFactories, jsxOptionsOf, type JsxOptions } from "../transform/jsx-factories";
import { languageOf, type Language, type SourceFile } from "../transform/source-file";
import type { BabelSettings } from "./babel-settings";

export interface ParsedFile extends SourceFile {
  filename: string;
  comments: t.Comment[];
  /** Whether anything says how its JSX is compiled. */
  knowsJsx(): boolean;
}

/** Keeps a byte-order mark, so that writing the text back changes nothing. */
export function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    return fail(
      "BULK_FILE_UNREADABLE",
      { file },
      `This file cannot be read: ${firstLineOf(error)}`,
      "Check its permissions.",
    );
  }
  const text = bytes.toString();
  if (!bytes.equals(Buffer.from(text)) || bytes.subarray(0, 2).includes(0)) {
    fail("BULK_FILE_UNREADABLE", { file }, "This file is not UTF-8.", "Save it as UTF-8, which is what Babel reads.");
  }
  return text;
}

export function parseFile(filename: string, text: string, settings: () => BabelSettings): ParsedFile {
  const { ast, language } = parse(filename, text, settings);
  const comments = ast.comments ?? [];
  const mayHaveJsx = !/\.[cm]?ts$/.test(filename) && /<\/|\/>/.test(text);
  const jsxOptions = (): JsxOptions | undefined =>
    jsxOptionsOf(settings().options ?? {}) ?? jsxOptionsOfTsconfig(filename);
  return {
    program: ast.program,
    filename,
    text,
    language,
    comments,
    jsxFactories: () => (mayHaveJsx ? jsxFactories(comments, jsxOptions()) : undefined),
    knowsJsx: () =>
      !mayHaveJsx || jsxOptions() !== undefined || comments.some(({ value }) => /@jsx(Runtime)?\s/.test(value)),
  };
}

function parse(filename: string, text: string, settings: () => BabelSettings): { ast: t.File; language: Language } {
  // Blanks of the same length keep the offsets: the parser takes no shebang after a byte-order mark.
  const code = text.replace(/^\ufeff#!.*/, (line) => " ".repeat(line.length));
  try {
    const { ast, plugins } = parseSource(code, filename);
    return { ast, language: languageOf(plugins) };
  } catch (error) {
    const { options } = settings();
    try {
      // Syntax that only the project's own plugins know.
      const parserOpts = { ...options?.parserOpts, allowUndeclaredExports: true };
      const ast = options?.plugins?.length
        ? (hostBabel().parseSync(code, { ...options, parserOpts }) as t.File)
        : undefined;
      if (ast) return { ast, language: TYPESCRIPT_FILE.test(filename) ? "typescript" : "flow" };
    } catch {
      // The first error is the one to show.
    }
    const { reason, location } = describeSyntaxError(error, filename, text);
    return fail("BULK_FILE_UNREADABLE", location, `This file does not parse: ${reason}.`, "Mend the syntax here.");
  }
}

let tsconfigs: { inputs: Inputs; reader: Tsconfigs } | undefined;

/** Where no Babel config compiles the JSX, the tsconfig may say how it is done. */
function jsxOptionsOfTsconfig(filename: string): JsxOptions | undefined {
  if (
    !tsconfigs ||
    tsconfigs.inputs.files.size > 100 ||
    [...tsconfigs.inputs.files.values()].some((probe) => probe.changed())
  ) {
    const inputs = new Inputs();
    tsconfigs = { inputs, reader: new Tsconfigs(inputs) };
  }
  const options = tsconfigs.reader.governing(dirname(filename)).find(({ config }) => config.compilerOptions?.jsx)
    ?.config.compilerOptions;
  if (options?.jsx === "react")
    return { runtime: "classic", pragma: options.jsxFactory, pragmaFrag: options.jsxFragmentFactory };
  return options?.jsx?.startsWith("react-jsx") ? { runtime: "automatic" } : undefined;
}
