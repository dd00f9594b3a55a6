import { resolve } from "node:path";
import type { Rule } from "eslint";
import type { Catalog } from "../../catalog/catalog";
import type { TextEdit } from "../../emit/text/text-editor";
import type { Plan } from "../../plan/plan";
import { unlessBroken } from "../../problems/problem";
import { babelSettingsFor, projectOfFile } from "../../project/babel-settings";
import { parseFile, type ParsedFile } from "../../project/parse-file";
import { projectFor, type Project } from "../../project/project";

export interface Analysis {
  /** As it is written. */
  file: ParsedFile;
  plan: Plan;
  project: Project;
  catalog: Catalog | undefined;
}

/** A file that ESLint has been given the twin of. */
export interface LintedTwin {
  analysis: Analysis;
  edits: TextEdit[];
  /** Whether the settings name another config than the one that the twin was made with. */
  isForeign?: boolean;
}

/** By file name, from a file's `preprocess` until its `postprocess`. */
export const lintedTwins = new Map<string, LintedTwin>();

/** Parses the text with Babel, so that the editor shows the very plan that the build makes. */
export function analyseText(text: string, path: string, project = projectOfFile(path)): Analysis | undefined {
  // What ESLint parses and Babel does not is not this plugin's to judge.
  return unlessBroken(() => {
    const file = parseFile(path, text, () => babelSettingsFor(path));
    return { file, plan: project.plan(file), project, catalog: project.latest.catalog };
  });
}

const analyses = new WeakMap<object, Analysis | undefined>();

export function namedProject({ cwd, settings }: Rule.RuleContext): Project | undefined {
  const { config } = (settings["bulk-importer"] ?? {}) as { config?: string | object };
  return config === undefined ? undefined : projectFor({ folder: cwd, config });
}

export function analysisFor(context: Rule.RuleContext): Analysis | undefined {
  const { sourceCode, filename, cwd } = context;
  if (analyses.has(sourceCode)) return analyses.get(sourceCode);
  const twin = lintedTwins.get(filename);
  const named = namedProject(context);
  // A processor is not told the settings.
  if (twin && named) twin.isForeign = named.current().fingerprint !== twin.analysis.project.latest.fingerprint;
  const analysis =
    twin && !twin.isForeign
      ? twin.analysis
      : analyseText(twin?.analysis.file.text ?? sourceCode.text, resolve(cwd, filename), named);
  analyses.set(sourceCode, analysis);
  return analysis;
}
