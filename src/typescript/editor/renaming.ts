import type * as t from "@babel/types";
import type { Catalog } from "../../catalog/catalog";
import { locate, type Place, type Span } from "../../config/document";
import type { Entry, Selector } from "../../config/model";
import { spansOfSelector } from "../../config/spans";
import type { Binding } from "../../plan/plan";
import { quote, showLocation, showPath } from "../../problems/phrases";
import { findUses } from "../../scan/find-uses";
import { closingTagOf, type Site } from "../../scan/site";
import { memberRead } from "../../scan/use-kinds";
import type { Use } from "../../scan/walker";
import { endsOf, lastNameOf, type Twin } from "../twin";
import { Refusal } from "./refusal";
import type { Session } from "./session";

/** A name to replace. The texts go around the new name, to keep the old one as a key or an export. */
export interface Occurrence {
  file: string;
  span: Span;
  prefixText?: string;
  suffixText?: string;
}

/** One name that changes in a catalog: where its config spells it, and which offers it concerns. */
export class Renaming {
  readonly inConfig: Occurrence[] = [];
  /** The entries that offer the name, and will offer the new one in its place. */
  private readonly entries = new Set<Entry>();

  constructor(
    readonly catalog: Catalog,
    private readonly name: string,
  ) {}

  /** The source of `entry` will export the name under a new one. */
  inSourceOf(entry: Entry): void {
    const { name } = this;
    const selectors = entry.selectors.filter(({ imported }) => imported === name);
    const mask = entry.masks.get(name);
    if (mask) this.add(mask, spansOfSelector(mask, name, "_").imported);
    for (const selector of selectors) {
      const spans = spansOfSelector(selector.place, name, selector.name);
      this.add(selector.place, spans.imported);
      if (selector.name === name) this.add(selector.place, spans.name);
    }
    if (selectors.some((selector) => selector.name === name) || (entry.wildcard && !mask && selectors.length === 0))
      this.inOffersOf(entry);
  }

  /** A selector of `entry` gives the name, and will give a new one. */
  inSelectorOf(entry: Entry, { place, imported }: Selector): void {
    this.add(place, spansOfSelector(place, imported, this.name).name);
    this.inOffersOf(entry);
  }

  /** Whether a bulk import of this exporter has the name that changes. */
  concerns(exporter: string): boolean {
    return this.catalog.config.exporters.get(exporter)?.some((entry) => this.entries.has(entry)) ?? false;
  }

  /** The places in a file that use the name through its bulk imports. `isIt` tells a binding of that name from one of another export. */
  occurrencesIn(name: string, twin: Twin, isIt: (binding: Binding) => boolean, keepsExports: boolean): Occurrence[] {
    const { file, plan } = twin;
    const imports = plan.imports.filter(({ exporterName }) => this.concerns(exporterName));
    if (imports.length === 0) return [];
    const others = plan.bindings.filter((binding) => binding.offer.name === this.name && !isIt(binding));
    const isTheirs = ({ start }: t.Node): boolean =>
      others.some(({ references }) => references.some(({ use }) => use.site.node.start === start));
    const all = plan.imports.filter(({ syntax }) => syntax !== "export").flatMap(({ names }) => names);
    const uses = findUses(file, "", new Set(plan.imports.map(({ node }) => node))).uses.filter(
      ({ site, isImplicit }) => !isImplicit && !isTheirs(site.node),
    );
    if (uses.length > 0 && file.text !== twin.source)
      throw new Refusal(`${showPath(file.filename)} does not parse, so its uses cannot be found. Mend it first.`);

    const atSite = (site: Site): Occurrence[] => occurrencesAt(name, site, this.name, keepsExports);
    const usesOf = (local: string): Use[] => uses.filter((use) => use.name === local);

    return imports.flatMap((bulk) => {
      if (bulk.isBare && bulk.syntax === "export" && keepsExports)
        throw new Refusal(
          `${showPath(file.filename)} passes ${this.name} on with export *. Write export { ${this.name} } from ${quote(bulk.specifier)} there first.`,
        );
      if (bulk.isBare)
        return bulk.syntax === "export" || all.some(({ local }) => local === this.name)
          ? []
          : usesOf(this.name).flatMap(({ site }) => atSite(site));
      return bulk.names.flatMap(({ imported, local, node }) => {
        if (imported === "*")
          return usesOf(local).flatMap(({ site }) =>
            memberRead(site)?.name === this.name ? atSite(site.parent!) : [],
          );
        if (imported !== this.name || others.some((binding) => binding.from === bulk && binding.name === local))
          return [];
        const [taken, own] = endsOf(node);
        if (bulk.syntax === "export")
          return [occurrenceAt(name, taken, keepsExports ? keptExport(node, this.name) : {})];
        return [
          occurrenceAt(name, taken),
          ...(taken.start === own.start ? usesOf(local).flatMap(({ site }) => atSite(site)) : []),
        ];
      });
    });
  }

  private inOffersOf(entry: Entry): void {
    if (this.entries.size === this.entries.add(entry).size) return;
    const { exporters } = this.catalog.config;
    const [owner] = [...exporters].find(([, entries]) => entries.includes(entry))!;
    for (const other of [...exporters.values()].flat()) {
      if (other.source.kind === "exporter" && other.source.name === owner) this.inSourceOf(other);
    }
  }

  private add(place: Place, span: Span | undefined): void {
    const { file } = place.document;
    if (!span || file === undefined)
      throw new Refusal(
        `The config computes ${this.name} (${showLocation(locate(place))}), so it cannot be changed there. Write it as a plain string.`,
      );
    this.inConfig.push({ file, span });
  }
}

/** All that changes in the configs and in the program's files, each place once. */
export function occurrencesOf(
  renamings: Renaming[],
  isIt: (binding: Binding) => boolean,
  keepsExports: boolean,
  session: Session,
): Occurrence[] {
  const twins = session.allTwins();
  const all = renamings.flatMap((renaming) => [
    ...renaming.inConfig.map((each) => ({ ...each, file: session.editable(each.file) })),
    ...twins.flatMap(([name, twin]) =>
      twin.catalog?.config.folder === renaming.catalog.config.folder
        ? renaming.occurrencesIn(name, twin, isIt, keepsExports)
        : [],
    ),
  ]);
  return [...new Map(all.map((each) => [JSON.stringify([each.file, each.span]), each])).values()];
}

/** A use, with its closing tag. */
export function occurrencesAt(file: string, site: Site, name: string, keepsExports: boolean): Occurrence[] {
  const holder = site.parent!.node;
  const texts =
    holder.type === "ExportSpecifier" && keepsExports
      ? keptExport(holder, name)
      : (holder as t.ObjectProperty).shorthand
        ? { prefixText: `${name}: ` }
        : {};
  return [site, closingTagOf(site)].flatMap((each) => (each ? occurrenceAt(file, lastNameOf(each.node), texts) : []));
}

function occurrenceAt(file: string, node: t.Node, texts?: Partial<Occurrence>): Occurrence {
  const quotes = Number(node.type === "StringLiteral");
  return { file, span: [node.start! + quotes, node.end! - quotes], ...texts };
}

function keptExport(specifier: t.Node, name: string): Partial<Occurrence> {
  const [taken, own] = endsOf(specifier);
  return taken.start === own.start ? { suffixText: ` as ${name}` } : {};
}
