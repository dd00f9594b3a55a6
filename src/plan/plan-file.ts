import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { isDeclaredGlobal } from "../globals/libraries";
import { didYouMean, quote } from "../problems/phrases";
import { Failure, identityOf, problemsOf, type Problem } from "../problems/problem";
import { findBulkImports, type BulkImport } from "../scan/bulk-imports";
import { namesInDocTypes } from "../scan/doc-types";
import { findUses, type Scan } from "../scan/find-uses";
import { EVERY_MEANING, VALUE } from "../scan/scope";
import { locateNode, reporterFor, type Report, type SourceFile, type TemplateUse } from "../syntax/source-file";
import { Binder } from "./bindings";
import { Lookup, type Choice, type KnownImport } from "./lookup";
import { MemberReplacer } from "./members";
import type { Plan } from "./plan";
import { Replacer } from "./replacements";
import { reportUnbound } from "./unbound";
import { isNodeRequire, reportRunTimeUses, supportedNames } from "./unsupported-forms";

/** What a file is planned against. */
export interface Basis {
  /** Nothing when a broken config hides it. */
  readonly prefix: string | undefined;
  /** Nothing when the config is missing or broken; `problems` then says why. */
  readonly catalog: Catalog | undefined;
  readonly problems: Problem[];
}

export function planFile(file: SourceFile, { prefix, catalog, problems: configProblems }: Basis): Plan {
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
  const { imports, scan } = scanFile(file, prefix) ?? {};
  if (!imports || !scan) {
    const [cause, fix] = [
      "An expression in this file nests too deep to read.",
      "Split it, or write plain imports here.",
    ];
    return { ...plan, problems: [{ code: "BULK_LIMIT", cause, fix, location: { file: file.filename } }] };
  }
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
    const seen = catalog.seenBy(file.filename);
    const known = withExporters(imports, file, scan, seen, plan.problems);
    if (known) fill(plan, known, file, scan, seen);
  } catch (error) {
    plan.problems.push(...problemsOf(error));
  }
  plan.problems = withoutRepeats(plan.problems);
  return plan;
}

/** Nothing if the call stack runs out. */
function scanFile(file: SourceFile, prefix: string): Scanned | undefined {
  try {
    return scanned(file, prefix);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

interface Scanned {
  imports: BulkImport[];
  scan: Scan;
}

function scanned(file: SourceFile, prefix: string): Scanned {
  const scanWithout = (imports: BulkImport[]): Scanned => ({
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
function withExporters(
  imports: BulkImport[],
  file: SourceFile,
  scan: Scan,
  catalog: Catalog,
  problems: Problem[],
): KnownImport[] | undefined {
  const report = reporterFor(file, problems);
  const { exporters, prefix } = catalog.config;
  const withTypes = mayWantTypes(file, scan, imports);
  const known: KnownImport[] = [];
  for (const bulk of imports) {
    if (!exporters.has(bulk.exporterName)) {
      const known = [...exporters.keys()].map((name) => `${prefix}/${name}`);
      const fix = `${didYouMean(`${prefix}/${bulk.exporterName}`, known)}\`bulk-importer list\` shows the exporters of this config.`;
      report("BULK_UNKNOWN_EXPORTER", bulk.source, `There is no exporter ${quote(bulk.specifier)}.`, fix);
      continue;
    }
    try {
      bulk.names = supportedNames(bulk, report);
      const exporter = catalog.exporter(bulk.exporterName, withTypes);
      for (const entry of file.filename === undefined ? [] : exporter.aliased) {
        const problem = catalog.otherViews.aliasProblem(entry, file.filename!);
        if (problem) throw new Failure([problem]);
      }
      known.push(Object.assign(bulk, { exporter }));
    } catch (error) {
      problems.push(...problemsOf(error));
    }
  }
  return known.length === imports.length ? known : undefined;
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

function fill(plan: Plan, imports: KnownImport[], file: SourceFile, scan: Scan, catalog: Catalog): void {
  const report = reporterFor(file, plan.problems);
  const lookup = new Lookup(file, catalog, report, scan.uses);
  const binder = new Binder(file, scan, lookup, report, imports);
  binder.bindAll();
  const replacer = new Replacer(file, catalog, report, plan, new MemberReplacer(scan, binder, report, plan));
  replacer.replaceAll(imports, binder.bindings);
  if (file.language === "javascript" && file.delivery?.().needsDocTypes)
    replacer.addDocImports(
      docChoices(file, imports, catalog, (name) => binder.declares(name) || scan.top.has(name, EVERY_MEANING)),
    );
  plan.bindings = binder.bindings;
  plan.unbound = binder.unbound;
  reportObstacle(file, imports, (name) => binder.declares(name) || scan.top.has(name, VALUE), lookup, report);
  // A name that was refused is unbound too, and has its error already.
  if (plan.problems.length === 0) reportUnbound(plan, imports, catalog, report);
}

/** What the bare imports offer for the names in JSDoc types. A doubt is left for TypeScript to report. */
function docChoices(
  file: SourceFile,
  imports: KnownImport[],
  catalog: Catalog,
  isBound: (name: string) => boolean,
): Choice[] {
  const names = namesInDocTypes(file.comments).filter((name) => !isBound(name));
  const bare = (names.length > 0 ? imports : [])
    .filter(({ isBare, syntax }) => isBare && syntax !== "export")
    .map((bulk) => ({ ...bulk, exporter: catalog.exporter(bulk.exporterName, true) }));
  const lookup = new Lookup(file, catalog, () => undefined);
  return names.flatMap((name) =>
    isDeclaredGlobal(name) || /^[a-z]+$/.test(name) ? [] : (lookup.free(name, "type", file.program, bare) ?? []),
  );
}

/** Stops where a component's template would silently go without the names of a bare import. */
function reportObstacle(
  { component }: SourceFile,
  imports: KnownImport[],
  isBound: (name: string) => boolean,
  lookup: Lookup,
  report: Report,
): void {
  const bare = imports.filter(({ isBare, syntax }) => isBare && syntax !== "export");
  if (!component?.obstacle || bare.length === 0) return;
  const { cause, fix, tagsOnly } = component.obstacle;
  const isLeftOut = ({ spellings, node }: TemplateUse): boolean =>
    !spellings.some(isBound) && !!lookup.free(lookup.spellingAmong(spellings, bare), "value", node, bare, false);
  for (const { node } of tagsOnly?.filter(isLeftOut) ?? [bare[0]!]) report("BULK_UNSUPPORTED_FORM", node, cause, fix);
}

/** A written name is looked up once for each use, and two exporters can share a broken source. */
function withoutRepeats(problems: Problem[]): Problem[] {
  if (problems.length < 2) return problems;
  return [...new Map(problems.map((problem) => [identityOf(problem), problem])).values()].sort(
    (a, b) => (a.location.start?.line ?? 0) - (b.location.start?.line ?? 0),
  );
}
