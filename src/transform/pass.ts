import type { BabelFile, NodePath } from "@babel/core";
import type { Project } from "../catalog/project";
import { buildError } from "../errors/build-error";
import type { Problem } from "../errors/problem";
import { findBulkImports } from "./bulk-imports";
import { jsxFactories, jsxOptionsOf } from "./jsx-factories";
import { languageOf, type SourceFile } from "./source-file";
import { undefinedExports } from "./undefined-exports";

interface ParserOptions {
  allowUndeclaredExports?: boolean;
}

/** How many entries of this plugin have yet to see a file whose exports the parser did not check. */
const unchecked = new WeakMap<object, number>();

/** Lets `export { a }` parse where `a` comes from a bulk import. */
export function deferExportCheck(parserOptions: ParserOptions): void {
  if (parserOptions.allowUndeclaredExports && !unchecked.has(parserOptions)) return;
  parserOptions.allowUndeclaredExports = true;
  unchecked.set(parserOptions, (unchecked.get(parserOptions) ?? 0) + 1);
}

export function checkExports(file: BabelFile): void {
  const parserOptions = file.opts.parserOpts!;
  const remaining = (unchecked.get(parserOptions) ?? 0) - 1;
  unchecked.set(parserOptions, remaining);
  if (remaining === 0)
    stopOn(
      undefinedExports(sourceOf(file), (name) => file.scope.hasOwnBinding(name)),
      file,
    );
}

/** Returns the statements that it added. A file that never mentions the prefix is not even walked. */
export function expandBulkImports(file: BabelFile, project: Project): NodePath[] {
  const { prefix } = project.latest;
  const mayHaveOne =
    prefix === undefined ||
    !file.code ||
    file.code.includes(`${prefix}/`) ||
    findBulkImports(file.ast.program, prefix).length > 0;
  if (!mayHaveOne) return [];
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
  if (problems.length > 0) throw buildError(problems, opts.highlightCode === false ? false : undefined);
}
