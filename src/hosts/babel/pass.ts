import type { BabelFile, NodePath } from "@babel/core";
import { applyToTree } from "../../emit/tree/apply-to-tree";
import type { Delivery } from "../../paths/specifiers";
import { exportsLocals, undefinedExports } from "../../plan/undefined-exports";
import { buildError } from "../../problems/build-error";
import type { Problem } from "../../problems/problem";
import { jsxOptionsOf, withAliasesOf } from "../../project/babel-options";
import type { Project } from "../../project/project";
import { jsxFactories } from "../../scan/jsx-factories";
import { languageOf, locateNode, type SourceFile } from "../../syntax/source-file";
import { warnOfSources, warnOnce } from "../warnings";
import { ADD_CUSTOMIZE, TRACKED_BY_HOST } from "./declare-inputs";
import { deliveryOf } from "./delivery";
import { nextProblems } from "./next";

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
export function expandBulkImports(file: BabelFile, checked: Project, version: string): NodePath[] {
  const project = withAliasesOf(file.opts, checked);
  const source = sourceOf(file, version);
  const plan = project === checked ? project.planAfterCheck(source) : project.plan(source);
  stopOn(plan.problems, file);
  if (plan.replacements.length === 0) return [];
  const { caller } = file.opts;
  if (process.env.JEST_WORKER_ID)
    stopOn(
      (require("./jest") as typeof import("./jest")).staleCacheProblems(
        project,
        caller?.name,
        locateNode(source, plan.imports[0]!.node),
      ),
      file,
    );
  if (caller?.name === "next-babel-turbo-loader")
    stopOn(nextProblems(project, locateNode(source, plan.imports[0]!.node)), file);
  if (project !== checked && caller?.name === "babel-loader" && !(TRACKED_BY_HOST in caller))
    warnOnce(
      project,
      `webpack's watch mode and caches will miss edits to sources behind module-resolver's aliases.\n${ADD_CUSTOMIZE}`,
    );
  warnOfSources(plan, project);
  // Without its syntax plugin, Babel 7 prints attributes in a form that was withdrawn.
  const hasAttributes = plan.replacements.some(({ statements }) =>
    statements.some((each) => "source" in each && each.attributes),
  );
  if (hasAttributes && version.startsWith("7."))
    (file.opts.generatorOpts as { importAttributesKeyword?: string }).importAttributesKeyword ??= "with";
  return applyToTree(plan, file);
}

function sourceOf({ ast, code, opts }: BabelFile, version: string): SourceFile {
  let delivery: Delivery | undefined;
  return {
    program: ast.program,
    filename: opts.filename ?? undefined,
    text: code ?? "",
    language: languageOf(opts.parserOpts?.plugins ?? []),
    comments: ast.comments ?? [],
    delivery: () => (delivery ??= deliveryOf(opts)),
    jsxFactories: () => jsxFactories(ast.comments ?? [], jsxOptionsOf(opts, version)),
  };
}

function stopOn(problems: Problem[], { opts }: BabelFile): void {
  if (problems.length > 0) throw buildError(problems, opts.highlightCode !== false);
}
