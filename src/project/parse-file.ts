import { dirname, resolve } from "node:path";
import type * as t from "@babel/types";
import type { ComponentFile } from "../components/template-code";
import { DiskCache } from "../inputs/disk-cache";
import { FRAMEWORK_FILE, TYPESCRIPT_FILE } from "../paths/file-kinds";
import type { Delivery } from "../paths/specifiers";
import { fail } from "../problems/problem";
import { Tsconfigs } from "../resolve/tsconfig";
import { jsxFactories, jsxOfCompilerOptions, type JsxOptions } from "../scan/jsx-factories";
import { describeSyntaxError, parseSource } from "../syntax/parse";
import { languageOf, type Language, type SourceFile } from "../syntax/source-file";
import { jsxOptionsOf, takesAllForFlow } from "./babel-options";
import type { BabelSettings } from "./babel-settings";

export interface ParsedFile extends SourceFile {
  filename: string;
  /** The Babel configs and tsconfigs that were asked how its JSX is compiled. */
  consulted: string[];
  /** Whether anything says how its JSX is compiled. */
  knowsJsx(): boolean;
}

/** What a tool knows better than the project's configs do. */
export interface ToolSettings {
  /** It may ask what the file's tsconfig says. Where it gives nothing, the project's configs are asked. */
  jsx?: (ofTsconfig: () => JsxOptions | undefined) => JsxOptions | undefined;
  delivery?: Delivery;
  /** Nobody reads the result, so comments within a bulk import may go. Tying them to nodes takes time. */
  isForMachines?: boolean;
}

export function parseFile(
  filename: string,
  text: string,
  settings: () => BabelSettings,
  { jsx, delivery, isForMachines }: ToolSettings = {},
): ParsedFile {
  const { scripts, extension, component } = FRAMEWORK_FILE.test(filename)
    ? readComponent(text, filename)
    : { scripts: [text], extension: undefined, component: undefined };
  const { ast, language } = extension
    ? parseScripts(filename, text, scripts, extension)
    : parse(filename, text, settings, !isForMachines);
  const comments = ast.comments ?? [];
  const mayHaveJsx =
    (extension?.endsWith("x") ?? !/\.[cm]?ts$/.test(filename)) && scripts.some((each) => /<\/|\/>/.test(each));
  const consulted: string[] = [];
  const jsxOptions = (): JsxOptions | undefined =>
    jsx?.(() => jsxOfTsconfig(filename, consulted)) ?? jsxOptionsFor(filename, settings(), consulted);
  return {
    program: ast.program,
    filename,
    text,
    language,
    comments,
    consulted,
    component,
    parseOther: component && ((other, name) => parseFile(resolve(name), other, settings, { jsx, delivery })),
    delivery: delivery && (() => delivery),
    jsxFactories: () => (mayHaveJsx ? jsxFactories(comments, jsxOptions()) : undefined),
    knowsJsx: () =>
      !mayHaveJsx || jsxOptions() !== undefined || comments.some(({ value }) => /@jsx(Runtime)?\s/.test(value)),
  };
}

function parse(
  filename: string,
  text: string,
  settings: () => BabelSettings,
  attachComment: boolean,
): { ast: t.File; language: Language } {
  // Blanks of the same length keep the offsets: the parser takes no shebang after a byte-order mark.
  const code = text.replace(/^\ufeff#!.*/, (line) => " ".repeat(line.length));
  try {
    // Without a pragma, only the Babel config tells Flow's `f<T>(a)` from two comparisons.
    const isFlow =
      !TYPESCRIPT_FILE.test(filename) &&
      />\s*\(/.test(code) &&
      !code.includes("@noflow") &&
      takesAllForFlow(settings().loaded?.options ?? {});
    const { ast, plugins } = parseSource(code, filename, { attachComment }, isFlow);
    return { ast, language: languageOf(plugins) };
  } catch (error) {
    const { babel, options } = settings().loaded ?? {};
    try {
      // Syntax that only the project's own plugins know.
      const parserOpts = { ...options?.parserOpts, allowUndeclaredExports: true };
      const ast = options?.plugins?.length ? (babel!.parseSync(code, { ...options, parserOpts }) as t.File) : undefined;
      if (ast) return { ast, language: TYPESCRIPT_FILE.test(filename) ? "typescript" : "flow" };
    } catch {
      // The first error is the one to show.
    }
    return refuseSyntax(error, filename, text);
  }
}

function readComponent(text: string, filename: string): ComponentFile {
  return filename.endsWith(".vue")
    ? (require("../components/vue") as typeof import("../components/vue")).readVue(text, filename)
    : (require("../components/svelte") as typeof import("../components/svelte")).readSvelte(text, filename);
}

/** A component's two scripts are read as one. Both may declare a name, and the framework judges that. */
function parseScripts(
  filename: string,
  text: string,
  scripts: string[],
  extension: string,
): { ast: t.File; language: Language } {
  try {
    const [first, second] = (scripts.length > 0 ? scripts : [""]).map((script) =>
      parseSource(script, `${filename}.${extension}`, { sourceType: "module", errorRecovery: true }),
    );
    const { ast, plugins } = first!;
    ast.program.body.push(...(second?.ast.program.body ?? []));
    ast.comments?.push(...(second?.ast.comments ?? []));
    return { ast, language: languageOf(plugins) };
  } catch (error) {
    return refuseSyntax(error, filename, text);
  }
}

function refuseSyntax(error: unknown, filename: string, text: string): never {
  const { reason, location } = describeSyntaxError(error, filename, text);
  return fail("BULK_FILE_UNREADABLE", location, `This file does not parse: ${reason}.`, "Mend the syntax here.");
}

const tsconfigs = new DiskCache((inputs, folder) => {
  const reader = new Tsconfigs(inputs);
  reader.governing(folder);
  return { reader, files: [...inputs.files.keys()] };
});

/** The Babel config says how JSX is compiled. Where none does, the tsconfig may. */
function jsxOptionsFor(
  filename: string,
  { loaded, files = [] }: BabelSettings,
  consulted: string[],
): JsxOptions | undefined {
  consulted.push(...files);
  const ofBabel = loaded && jsxOptionsOf(loaded.options, loaded.babel.version);
  return ofBabel ?? jsxOfTsconfig(filename, consulted);
}

function jsxOfTsconfig(filename: string, consulted: string[]): JsxOptions | undefined {
  const { reader, files: read } = tsconfigs.get(dirname(filename));
  consulted.push(...read);
  const all = reader.governing(dirname(filename)).map(({ config }) => jsxOfCompilerOptions(config.compilerOptions));
  if (all.length < 2) return all[0];
  // Matching the file against each tsconfig is slow, and mostly they agree.
  if (new Set(all.flatMap((each) => (each ? JSON.stringify(each) : []))).size < 2) return all.find(Boolean);
  return jsxOfCompilerOptions(reader.of(filename)?.config.compilerOptions) ?? all.find(Boolean);
}
