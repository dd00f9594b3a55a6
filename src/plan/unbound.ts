import type { Catalog } from "../catalog/catalog";
import type { PartialList } from "../catalog/offer";
import { groupBy } from "../collections/group-by";
import { isHostGlobal } from "../globals/known";
import { didYouMean, quote, showPath } from "../problems/phrases";
import { unguarded } from "../scan/guards";
import type { Use } from "../scan/walker";
import type { Report } from "../syntax/source-file";
import { spellOutFix, type KnownImport } from "./lookup";
import type { Plan } from "./plan";

/** The first use of each value that is no known global. In a file with a bare import, it may be a lost export. */
export function unexplained(uses: Use[], globals: ReadonlySet<string> | undefined): Use[] {
  const values = uses.filter(
    ({ name, need, site, template }) =>
      !template?.isOptional &&
      (need === "value" || need === "either") &&
      site.parent!.node.type !== "ExportSpecifier" &&
      !globals?.has(name) &&
      !isHostGlobal(name),
  );
  return values.length === 0
    ? values
    : [...groupBy(unguarded(values), ({ name }) => name).values()].map(([first]) => first!);
}

export function hasBareImport({ imports }: Plan): boolean {
  return imports.some(({ isBare, syntax }) => isBare && syntax !== "export");
}

/** Stops at a name that the file's twin might have imported. */
export function reportUnbound(plan: Plan, imports: KnownImport[], catalog: Catalog, report: Report): void {
  const { globals } = catalog.config;
  for (const { isBare, syntax, exporter, node, specifier } of imports) {
    if (!isBare || exporter.partial.size === 0) continue;
    const [list] = exporter.partial as unknown as [PartialList];
    if (syntax === "export") {
      report(
        "BULK_SOURCE_UNLISTABLE",
        node,
        `Not all names of ${quote(specifier)} are known. ${list.cause}.`,
        "Export the names one by one, and spell out in the config any that cannot be seen.",
      );
      continue;
    }
    // A `typeof` test does not tell whether the source has the name.
    const names = groupBy(
      plan.unbound.filter(
        ({ name, need, template }) =>
          !template?.isOptional && need !== "type" && !globals?.has(name) && !isHostGlobal(name),
      ),
      ({ name }) => name,
    );
    for (const [name, [use]] of names) {
      const fix = `${spellOutFix(name, list)} If it is a global, list it in \`$globals\`.`;
      report(
        "BULK_SOURCE_UNLISTABLE",
        use!.site.node,
        `Nothing binds ${name}, but ${quote(list.entry.written)} may export it. ${list.cause}.`,
        fix,
      );
    }
    return;
  }
  if (!hasBareImport(plan) || (!globals && imports.every(({ exporter }) => exporter.packages.size === 0))) return;
  for (const { name, site } of unexplained(plan.unbound, globals)) {
    const wildcards = imports.flatMap(({ isBare, exporter }) => (isBare ? [...exporter.packages] : []));
    const entry = wildcards.find((each) => catalog.otherViews.buildWith(each, name));
    if (entry) {
      const build = showPath(catalog.otherViews.buildWith(entry, name)!);
      const cause = `Nothing binds ${name}. Only some builds of ${quote(entry.written)} export it, such as ${build}.`;
      report("BULK_SOURCE_UNLISTABLE", site.node, cause, spellOutFix(name, { entry }));
    } else if (globals) report("BULK_UNBOUND_NAME", site.node, unboundCause(name), unboundFix(name, plan, catalog));
  }
}

export function unboundCause(name: string): string {
  return `${name} is not declared, provided by a bulk import, or a known global.`;
}

export function unboundFix(name: string, { replacements }: Plan, catalog: Catalog): string {
  const provider = catalog
    .readableExporters(false)
    .find(({ offers }) => offers.get(name)?.some(({ typeOnly }) => !typeOnly));
  const isImported = replacements.some(({ bulk }) => bulk.isBare && bulk.exporter.name === provider?.name);
  if (provider && !isImported) return `Add import ${quote(provider.specifier)}.`;
  const hint = didYouMean(
    name,
    replacements.flatMap(({ bulk }) => [...bulk.exporter.offers.keys()].filter((each) => each !== name)),
  );
  return `${hint}If its export was renamed, moved or deleted, follow that. If it is a global, list it: "$globals": [${quote(name)}].`;
}
