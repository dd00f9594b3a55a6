import type { Catalog } from "../../catalog/catalog";
import { DEFAULT_PREFIX } from "../../config/model";
import { declarationWarnings } from "../../declarations/tsconfigs";
import { Inputs } from "../../inputs/inputs";
import { commentedGlobals, missingImports } from "../../lint/missing-imports";
import { publishedProblems } from "../../lint/published";
import { SkippedMocks } from "../../lint/skipped-mocks";
import { unboundNames } from "../../lint/unbound-names";
import { unusedImports } from "../../lint/unused-imports";
import { verifyEntries } from "../../lint/verify-entries";
import { buildProblems } from "../../plan/undefined-exports";
import { count } from "../../problems/phrases";
import { identityOf, problemsOf, type Problem } from "../../problems/problem";
import { Packages } from "../../resolve/packages";
import { FINDINGS, FINE, UsageError, type Arguments, type Run } from "../command";
import { printJson, printProblems, toJson, withProgress } from "../output";
import { Workspace } from "../workspace";

export const run: Run = async (input) => {
  const workspace = new Workspace(input);
  if (input.flags.published) return checkPublished(workspace, input);
  const files = workspace.configuredFiles();
  const verified = new Set<Catalog>(workspace.hasNoConfig ? [] : [workspace.catalog()]);
  const mocks = new SkippedMocks();
  const totals = { files: files.length, errors: 0, warnings: 0 };
  const collected: object[] = [];
  const shared = new Set<string>();

  // Printed as they are found, and then let go: a problem holds its file's whole text.
  function report(problems: Problem[], file?: string): void {
    const fresh = problems.filter(
      (problem) =>
        (file !== undefined && problem.location.file === file) || shared.size < shared.add(identityOf(problem)).size,
    );
    for (const { warning } of fresh) totals[warning ? "warnings" : "errors"]++;
    if (input.flags.json) collected.push(...(JSON.parse(JSON.stringify(fresh.map(toJson))) as object[]));
    else printProblems(fresh, process.stdout);
  }

  for (const catalog of verified) report([...verifyEntries(catalog), ...declarationWarnings(catalog)]);
  for await (const path of withProgress("Checking", files)) {
    try {
      const { snapshot, parse } = workspace.open(path);
      const { catalog } = snapshot;
      if (catalog && verified.size < verified.add(catalog).size)
        report([...verifyEntries(catalog), ...declarationWarnings(catalog)]);
      const file = parse();
      const plan = snapshot.plan(file);
      const globals = commentedGlobals(file.comments);
      const missing = catalog ? missingImports(file, plan, catalog, (name) => globals.has(name)) : [];
      const unbound = catalog
        ? unboundNames(file, plan, catalog, new Set([...globals, ...missing.map(({ name }) => name)]))
        : [];
      if (catalog) mocks.add(file, plan, catalog);
      report([...buildProblems(file, plan), ...missing, ...unusedImports(file, plan), ...unbound], path);
    } catch (error) {
      report(problemsOf(error), path);
    }
  }

  report(mocks.problems());

  return finish(totals, collected, input);
};

function checkPublished({ project }: Workspace, input: Arguments): number {
  if (input.paths.length > 0) throw new UsageError("--published takes no paths: run it in the package's folder.");
  const found = new Packages(new Inputs()).around(process.cwd());
  if (!found) throw new UsageError("There is no package.json here.");
  const { files, problems } = publishedProblems(found, project.latest.prefix ?? DEFAULT_PREFIX);
  if (!input.flags.json) printProblems(problems, process.stdout);
  return finish({ files, errors: problems.length, warnings: 0 }, problems.map(toJson), input);
}

function finish(
  totals: { files: number; errors: number; warnings: number },
  problems: object[],
  { flags }: Arguments,
): number {
  if (flags.json) printJson({ ...totals, problems });
  else
    console.log(
      `Checked ${count(totals.files, "file")}: ${count(totals.errors, "error")}, ${count(totals.warnings, "warning")}.`,
    );
  return totals.errors > 0 ? FINDINGS : FINE;
}
