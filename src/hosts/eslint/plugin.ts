import { dirname, resolve } from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import type { Catalog } from "../../catalog/catalog";
import { importFix } from "../../lint/import-fix";
import { commentedGlobals, missingImports } from "../../lint/missing-imports";
import { unusedImports } from "../../lint/unused-imports";
import type { Plan } from "../../plan/plan";
import { buildProblems } from "../../plan/undefined-exports";
import { inOneLine } from "../../problems/phrases";
import { problemsOf, type Problem } from "../../problems/problem";
import { babelSettingsFor, projectAt, projectNear, projectOf } from "../../project/babel-settings";
import { parseFile, type ParsedFile } from "../../project/parse-file";
import { projectFor } from "../../project/project";
import { declareInScope } from "./scope";

const { name, version } = require("../../../package.json") as { name: string; version: string };

interface Analysis {
  file: ParsedFile;
  plan: Plan;
  catalog: Catalog | undefined;
}

const analyses = new WeakMap<object, Analysis | undefined>();

/** Parses the text again with Babel, so that the editor shows the very plan that the build makes. */
function analyse({ sourceCode, filename, cwd, settings }: Rule.RuleContext): Analysis | undefined {
  if (analyses.has(sourceCode)) return analyses.get(sourceCode);
  const path = resolve(cwd, filename);
  const { config } = (settings["bulk-importer"] ?? {}) as { config?: string | object };
  const babel = babelSettingsFor(path);
  const project =
    config === undefined ? projectOf(projectNear(dirname(path)), babel) : projectFor({ folder: cwd, config });
  let analysis: Analysis | undefined;
  try {
    const file = parseFile(path, sourceCode.text, () => babel);
    analysis = { file, plan: project.plan(file), catalog: project.latest.catalog };
  } catch (error) {
    // What ESLint parses and Babel does not, such as a Vue file, is not this plugin's to judge.
    problemsOf(error);
  }
  analyses.set(sourceCode, analysis);
  return analysis;
}

function defineRule(
  meta: Rule.RuleMetaData,
  check: (analysis: Analysis, context: Rule.RuleContext) => void,
  prepare?: typeof check,
): Rule.RuleModule {
  return {
    meta: {
      schema: [],
      messages: { problem: "{{text}}", add: "Add {{statement}}", remove: "Remove the bulk import." },
      ...meta,
    },
    create(context) {
      const analysis = analyse(context);
      if (!analysis) return {};
      prepare?.(analysis, context);
      return { Program: () => check(analysis, context) };
    },
  };
}

/** A problem in the config is shown at the file's first bulk import. */
function describe(problem: Problem, { file, plan }: Analysis): Rule.ReportDescriptor {
  const { code, location } = problem;
  const isHere = location.file === file.filename && location.start !== undefined;
  const text = `${inOneLine(problem, file.filename)} (${code})`;
  const [start, end] = [location.start, location.end ?? location.start].map(
    (point) => point && { line: point.line, column: point.column - 1 },
  );
  const loc = isHere ? { start: start!, end: end! } : (plan.imports[0]?.node.loc ?? { line: 1, column: 0 });
  return { loc, messageId: "problem", data: { text } };
}

const rules = {
  "valid-imports": defineRule(
    {
      type: "problem",
      docs: { description: "Show what would stop the build, and tell other rules which names bulk imports provide" },
    },
    (analysis, context) =>
      buildProblems(analysis.file, analysis.plan).forEach((problem) => context.report(describe(problem, analysis))),
    ({ plan }, { sourceCode }) => declareInScope(sourceCode, plan),
  ),

  "no-missing-import": defineRule(
    {
      type: "problem",
      fixable: "code",
      hasSuggestions: true,
      docs: { description: "Require the bulk import of each provided name that a file uses" },
    },
    (analysis, context) => {
      const { file, plan, catalog } = analysis;
      if (!catalog) return;
      const commented = commentedGlobals(file.comments);
      const isGlobal = (global: string): boolean =>
        commented.has(global) || (context.sourceCode.scopeManager.globalScope?.set.has(global) ?? false);
      const missing = missingImports(file, plan, catalog, isGlobal);
      for (const problem of missing) {
        const suggest = problem.exporters.map((exporter) => {
          const { statement, ...fix } = importFix(file, plan, catalog, exporter, problem.name, missing);
          return { messageId: "add", data: { statement }, fix: () => fix };
        });
        context.report({
          ...describe(problem, analysis),
          ...(problem.isCertain ? { fix: suggest[0]!.fix } : { suggest }),
        });
      }
    },
  ),

  "no-unused-import": defineRule(
    {
      type: "suggestion",
      hasSuggestions: true,
      docs: { description: "Report a bulk import that gives its file nothing" },
    },
    (analysis, context) => {
      for (const { node, ...problem } of unusedImports(analysis.file, analysis.plan)) {
        const suggest = [
          { messageId: "remove", fix: (fixer: Rule.RuleFixer) => fixer.removeRange([node.start!, node.end!]) },
        ];
        context.report({ ...describe(problem, analysis), suggest });
      }
    },
  ),
};

export const plugin = {
  meta: {
    name,
    namespace: "bulk-importer",
    /** `--cache` is keyed on each plugin's version, so the config's fingerprint rides along. */
    get version(): string {
      return `${version}+${projectAt(process.cwd()).current().fingerprint}`;
    },
  },
  rules,
  configs: { recommended: {} as Linter.Config },
} satisfies ESLint.Plugin;

plugin.configs.recommended = {
  name: "bulk-importer/recommended",
  plugins: { "bulk-importer": plugin },
  rules: {
    "bulk-importer/valid-imports": "error",
    "bulk-importer/no-missing-import": "error",
    "bulk-importer/no-unused-import": "warn",
  },
};
