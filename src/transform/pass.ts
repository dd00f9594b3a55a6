import type { BabelFile, NodePath } from "@babel/core";
import type { Project } from "../catalog/project";
import { buildError } from "../errors/build-error";
import type { Problem } from "../errors/problem";
import { jsxFactories, jsxOptionsOf } from "./jsx-factories";
import { languageOf, type SourceFile } from "./source-file";
import { exportsLocals, undefinedExports } from "./undefined-exports";

/** How many entries of this plugin have yet to see a file whose exports the parser did not check. */
const UNCHECKED = Symbol.for("bulk-importer.unchecked");

interface ParserOptions {
  allowUndeclaredExports?: boolean;
  [UNCHECKED]?: number;
}

/** Lets `export { a }` parse where `a` comes from a bulk import. */
export function deferExportCheck(parserOptions: ParserOptions): void {
  if (parserOptions.allowUndeclaredExports && parserOptions[UNCHECKED] === undefined) return;
  parserOptions.allowUndeclaredExports = true;
  parserOptions[UNCHECKED] = (parserOptions[UNCHECKED] ?? 0) + 1;
}

export function checkExports(file: BabelFile): void {
  const parserOptions: ParserOptions = file.opts.parserOpts!;
  if (parserOptions[UNCHECKED] === undefined || --parserOptions[UNCHECKED] > 0) return;
  if (!file.ast.program.body.some(exportsLocals)) return;
  stopOn(
    undefinedExports(sourceOf(file), (name) => file.scope.hasOwnBinding(name)),
    file,
  );
}

/** A file that never mentions the prefix is not even walked. */
export function mayHaveBulkImports({ code }: BabelFile, { latest: { prefix } }: Project): boolean {
  return prefix === undefined || !code || code.includes(`${prefix}/`);
}

/** Returns the statements that it added. */
export function expandBulkImports(file: BabelFile, project: Project): NodePath[] {
  const { expand } = (expander ??= require("./expand") as typeof import("./expand"));
  const { added, problems } = expand(file, sourceOf(file), project);
  stopOn(problems, file);
  return added;
}

let expander: typeof import("./expand") | undefined;

function sourceOf({ ast, code, opts }: BabelFile): SourceFile {
  return {
    program: ast.program,
    filename: opts.filename ?? undefined,
    text: code ?? "",
    language: languageOf(opts.parserOpts?.plugins ?? []),
    jsxFactories: () => jsxFactories(ast.comments ?? [], jsxOptionsOf(opts)),
  };
}

function stopOn(problems: Problem[], { opts }: BabelFile): void {
  if (problems.length > 0) throw buildError(problems, opts.highlightCode !== false);
}
