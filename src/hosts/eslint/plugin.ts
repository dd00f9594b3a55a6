import type { ESLint, Linter, Rule } from "eslint";
import { importFix } from "../../lint/import-fix";
import { commentedGlobals, missingImports } from "../../lint/missing-imports";
import { unusedImports } from "../../lint/unused-imports";
import { buildProblems } from "../../plan/undefined-exports";
import { inOneLine } from "../../problems/phrases";
import type { Problem } from "../../problems/problem";
import { projectAt } from "../../project/babel-settings";
import { analysisFor, lintedTwins, type Analysis } from "./analysis";
import { showTwinsToImportPlugins } from "./imported-files";
import { twinProcessor } from "./processor";
import { declareInScope } from "./scope";

const { name, version } = require("../../../package.json") as { name: string; version: string };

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
      const analysis = analysisFor(context);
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
      docs: { description: "Show what would stop the build" },
    },
    (analysis, context) =>
      buildProblems(analysis.file, analysis.plan).forEach((problem) => context.report(describe(problem, analysis))),
    ({ plan }, context) => {
      showTwinsToImportPlugins(context);
      const twin = lintedTwins.get(context.filename);
      if (!twin || twin.isForeign) declareInScope(context.sourceCode, plan, context.filename.endsWith(".svelte"));
    },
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
  processors: { twin: { meta: { name: "twin", version }, ...twinProcessor } },
  configs: { recommended: {} as Linter.Config, components: {} as Linter.Config },
} satisfies ESLint.Plugin;

plugin.configs.recommended = {
  name: "bulk-importer/recommended",
  // Other kinds of file keep their own processors.
  ignores: ["**/*", "!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
  plugins: { "bulk-importer": plugin },
  processor: "bulk-importer/twin",
  // typescript-eslint would otherwise take the file from the disk, and not the twin.
  languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
  rules: {
    "bulk-importer/valid-imports": "error",
    "bulk-importer/no-missing-import": "error",
    "bulk-importer/no-unused-import": "warn",
  },
};

plugin.configs.components = {
  name: "bulk-importer/components",
  ignores: ["**/*", "!**/*.{vue,svelte}"],
  plugins: plugin.configs.recommended.plugins,
  rules: plugin.configs.recommended.rules,
};
