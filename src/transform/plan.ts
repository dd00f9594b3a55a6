import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import type { Snapshot } from "../catalog/snapshot";
import { didYouMean, quote } from "../errors/phrases";
import { problemsOf, type Problem } from "../errors/problem";
import { Binder, type ScannedBinding } from "./bindings";
import { findBulkImports, type BulkImport } from "./bulk-imports";
import { findUses, type Scan } from "./find-uses";
import { Lookup, type Opened } from "./lookup";
import { MemberReplacer } from "./members";
import { Replacer, type Edits } from "./replacements";
import { VALUE } from "./scope";
import { locateNode, reporterFor, type SourceFile } from "./source-file";
import { isNodeRequire, reportRunTimeUses, supportedNames } from "./unsupported-forms";
import type { Use } from "./walker";

/** What one file needs. The plugin, the linter and the commands all act on this, so they cannot disagree. */
export interface Plan extends Edits {
  imports: BulkImport[];
  bindings: ScannedBinding[];
  /** The uses that neither the file nor a bulk import answers. */
  unbound: Use[];
  /** With any, the rest is not to be acted on. */
  problems: Problem[];
}

export function planFile(file: SourceFile, { prefix, catalog, problems: configProblems }: Snapshot): Plan {
  const plan: Plan = {
    imports: [],
    replacements: [],
    rewrites: [],
    references: new Map(),
    bindings: [],
    unbound: [],
    problems: [],
  };
  if (prefix === undefined) return { ...plan, problems: configProblems };
  const report = reporterFor(file, plan.problems);
  const { imports, scan } = scanFile(file, prefix);
  reportRunTimeUses(file.program, scan, report);
  plan.imports = imports;
  plan.unbound = scan.uses;
  if (imports.length === 0) return plan;
  if (!catalog) {
    const here = locateNode(file, imports[0]!.node);
    return {
      ...plan,
      problems: configProblems.map((problem) =>
        (problem.location.file ?? problem.location.keyPath) ? problem : { ...problem, location: here },
      ),
    };
  }

  try {
    const opened = open(imports, file, scan, catalog, plan.problems);
    if (opened) fill(plan, opened, file, scan, catalog);
  } catch (error) {
    plan.problems.push(...problemsOf(error));
  }
  plan.problems = withoutRepeats(plan.problems);
  return plan;
}

function scanFile(file: SourceFile, prefix: string): { imports: BulkImport[]; scan: Scan } {
  const scanWithout = (imports: BulkImport[]): ReturnType<typeof scanFile> => ({
    imports,
    scan: findUses(file, prefix, new Set<t.Node>(imports.map(({ node }) => node))),
  });
  const found = scanWithout(findBulkImports(file, prefix));
  const ownRequires =
    found.imports.some(({ syntax }) => syntax === "require") &&
    !isNodeRequire(file.program, found.scan.top.has("require", VALUE));
  return ownRequires ? scanWithout(found.imports.filter(({ syntax }) => syntax !== "require")) : found;
}

/** Nothing if an exporter is unknown or unreadable: what it would have provided cannot be judged. */
function open(
  imports: BulkImport[],
  file: SourceFile,
  scan: Scan,
  catalog: Catalog,
  problems: Problem[],
): Opened[] | undefined {
  const report = reporterFor(file, problems);
  const { exporters, prefix } = catalog.config;
  const withTypes = mayWantTypes(file, scan, imports);
  const opened: Opened[] = [];
  for (const bulk of imports) {
    if (!exporters.has(bulk.exporter)) {
      const known = [...exporters.keys()].map((name) => `${prefix}/${name}`);
      const fix = `${didYouMean(`${prefix}/${bulk.exporter}`, known)}\`bulk-importer list\` shows the exporters of this config.`;
      report("BULK_UNKNOWN_EXPORTER", bulk.source, `There is no exporter ${quote(bulk.specifier)}.`, fix);
      continue;
    }
    try {
      bulk.names = supportedNames(bulk, report);
      opened.push(Object.assign(bulk, { table: catalog.table(bulk.exporter, withTypes) }));
    } catch (error) {
      problems.push(...problemsOf(error));
    }
  }
  return opened.length === imports.length ? opened : undefined;
}

/** Declarations are read only for a file that can use a type. Flow's syntax is often on for files that have none. */
function mayWantTypes({ language }: SourceFile, { uses }: Scan, imports: BulkImport[]): boolean {
  if (language === "javascript") return false;
  if (language === "flow")
    return (
      uses.some(({ need }) => need === "type") ||
      imports.some(({ typeOnly, names }) => typeOnly || names.some((name) => name.typeOnly))
    );
  return (
    uses.some(({ need }) => need !== "value") || imports.some(({ isBare, syntax }) => !isBare || syntax === "export")
  );
}

function fill(plan: Plan, imports: Opened[], file: SourceFile, scan: Scan, catalog: Catalog): void {
  const report = reporterFor(file, plan.problems);
  const lookup = new Lookup(file, catalog, report);
  const binder = new Binder(file, scan, lookup, report, imports);
  binder.bindAll();
  const members = new MemberReplacer({ scan, binder, report, edits: plan });
  const replacer = new Replacer<ScannedBinding>(file, catalog, report, plan, (binding, path) =>
    members.replace(binding, path),
  );
  replacer.replaceAll(imports, binder.bindings);
  plan.bindings = binder.bindings;
  plan.unbound = binder.unbound;
}

/** A written name is looked up once for each use, and two exporters can share a broken source. */
function withoutRepeats(problems: Problem[]): Problem[] {
  if (problems.length < 2) return problems;
  return [...new Map(problems.map((problem) => [identityOf(problem), problem])).values()].sort(
    (a, b) => (a.location.start?.line ?? 0) - (b.location.start?.line ?? 0),
  );
}

export function identityOf({ code, cause, location: { file, start, keyPath } }: Problem): string {
  return [code, cause, file, start?.line, start?.column, keyPath].join("\0");
}
