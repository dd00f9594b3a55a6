import type { BabelFile, NodePath } from "@babel/core";
import { applyToTree } from "../../emit/tree/apply-to-tree";
import { exportsLocals, undefinedExports } from "../../plan/undefined-exports";
import { buildError } from "../../problems/build-error";
import type { Problem } from "../../problems/problem";
import { jsxOptionsOf } from "../../project/babel-options";
import type { Project } from "../../project/project";
import { jsxFactories } from "../../scan/jsx-factories";
import { languageOf, type SourceFile } from "../../syntax/source-file";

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

export function checkExports(file: BabelFile, version: string): void {
  const parserOptions: ParserOptions = file.opts.parserOpts!;
  if (parserOptions[UNCHECKED] === undefined || --parserOptions[UNCHECKED] > 0) return;
  if (!file.ast.program.body.some(exportsLocals)) return;
  stopOn(
    undefinedExports(sourceOf(file, version), (name) => file.scope.hasOwnBinding(name)),
    file,
  );
}

/** Returns the statements that it added. */
export function expandBulkImports(file: BabelFile, project: Project, version: string): NodePath[] {
  const plan = project.planAfterCheck(sourceOf(file, version));
  stopOn(plan.problems, file);
  if (plan.replacements.length === 0) return [];
  // Without its syntax plugin, Babel 7 prints attributes in a form that was withdrawn.
  const hasAttributes = plan.replacements.some(({ statements }) =>
    statements.some((each) => "source" in each && each.attributes),
  );
  if (hasAttributes && version.startsWith("7."))
    (file.opts.generatorOpts as { importAttributesKeyword?: string }).importAttributesKeyword ??= "with";
  return applyToTree(plan, file);
}

function sourceOf({ ast, code, opts }: BabelFile, version: string): SourceFile {
  return {
    program: ast.program,
    filename: opts.filename ?? undefined,
    text: code ?? "",
    language: languageOf(opts.parserOpts?.plugins ?? []),
    comments: ast.comments ?? [],
    jsxFactories: () => jsxFactories(ast.comments ?? [], jsxOptionsOf(opts, version)),
  };
}

function stopOn(problems: Problem[], { opts }: BabelFile): void {
  if (problems.length > 0) throw buildError(problems, opts.highlightCode !== false);
}
