import { dirname } from "node:path";
import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { fits, type Need } from "../catalog/choose";
import { isUtilityType, isWellKnownGlobal } from "../catalog/known-globals";
import { describeOrigin, type Offer, type Table } from "../catalog/offer";
import { locate } from "../config/document";
import { didYouMean, quote, showLocation } from "../errors/phrases";
import type { ModuleRef } from "../modules/direct";
import { CODE_FILE, namesFile } from "../modules/paths";
import type { BulkImport, WrittenName } from "./bulk-imports";
import type { Report, SourceFile } from "./source-file";

export interface Exporter {
  exporter: string;
  /** As a file writes it. */
  specifier: string;
  table: Table;
}

/** A bulk import with the table of its exporter. */
export type Opened = BulkImport & Exporter;

export interface Found<From extends Exporter = Opened> {
  offer: Offer;
  from: From;
}

/** Decides which offer a name gets in one file, and reports why when none can. */
export class Lookup<From extends Exporter = Opened> {
  constructor(
    private readonly file: SourceFile,
    private readonly catalog: Catalog,
    private readonly report: Report,
  ) {}

  /** For a name that the file left free after its bare imports. Nothing means the global. */
  free(name: string, need: Need, node: t.Node, bare: From[]): Found<From> | undefined {
    const winners = this.winners(name, need, bare);
    const mask = winners.length > 1 ? undefined : bare.find(({ table }) => table.maskedGlobals.has(name));
    const winner = winners[0];
    if (!winner) {
      if (mask) {
        const cause = `The global ${name} is masked by ${quote(mask.specifier)} (${showLocation(locate(mask.table.maskedGlobals.get(name)!))}).`;
        this.report(
          "BULK_MASKED_GLOBAL",
          node,
          cause,
          `Declare or import the ${name} that you mean, or write globalThis.${name}.`,
        );
      }
      return undefined;
    }
    if (winners.length > 1) return this.ambiguous(name, node, winners);
    if (winner.offer.rank === "named" || mask) return winner;
    if (!isWellKnownGlobal(name) && !(need === "type" && isUtilityType(name))) return winner;
    const cause = `${name} is ambiguous. It could be:\n  ${describe(winner.offer)}\n  the global ${name}`;
    const fix = `In that entry, spell it out as ${quote(name)} to import it, or mask it with [${quote(name)}, "_"] to keep the global.`;
    this.report("BULK_AMBIGUOUS_NAME", node, cause, fix);
    return undefined;
  }

  /** For a name that the file asks of one exporter. */
  written(name: string, need: Need, node: t.Node, from: From): Found<From> | undefined {
    let winners = this.winners(name, need, [from]);
    if (winners.length === 0 && need !== "value") winners = this.winners(name, "either", [from]);
    if (winners.length > 0) return winners.length > 1 ? this.ambiguous(name, node, winners) : winners[0];

    const offers = from.table.offers.get(name) ?? this.catalog.table(from.exporter, true).offers.get(name);
    if (!offers) {
      const [elsewhere] = [...this.catalog.readableTables(false)].find(([, table]) => table.offers.has(name)) ?? [];
      const hint =
        elsewhere === undefined
          ? didYouMean(name, from.table.offers.keys())
          : `${quote(`${this.catalog.config.prefix}/${elsewhere}`)} has it. `;
      const fix = `${hint}\`bulk-importer list ${from.exporter}\` shows its names.`;
      this.report("BULK_UNKNOWN_NAME", node, `${quote(from.specifier)} has no name ${quote(name)}.`, fix);
    } else if (offers.every((offer) => isOwnOffer(offer, this.file, this.catalog))) {
      this.report(
        "BULK_SELF_IMPORT",
        node,
        `${quote(name)} comes from this very file.`,
        "Use the file's own declaration.",
      );
    } else {
      const fix = "Use it in types only, or offer it from an entry without `type`.";
      this.report(
        "BULK_TYPE_AS_VALUE",
        node,
        `${name} is only a type, ${describe(offers[0]!)}, but here it is a value.`,
        fix,
      );
    }
    return undefined;
  }

  /** For a written name with no use to tell what it needs. */
  listed({ imported, typeOnly, node }: WrittenName, from: From): Found<From> | undefined {
    const need = typeOnly ? "type" : this.file.language === "javascript" ? "value" : "either";
    return this.written(imported, need, node, from);
  }

  /** For a name of `export *`. */
  exported(name: string, node: t.Node, stars: From[]): Found<From> | undefined {
    const winners = this.winners(name, "either", stars);
    return winners.length > 1 ? this.ambiguous(name, node, winners) : winners[0];
  }

  private winners(name: string, need: Need, among: From[]): Found<From>[] {
    const found: Found<From>[] = [];
    for (const from of among) {
      const offers = from.table.offers.get(name);
      if (offers)
        for (const offer of offers)
          if (fits(offer, need) && !isOwnOffer(offer, this.file, this.catalog)) found.push({ offer, from });
    }
    if (found.length < 2) return found;
    const winners = this.catalog.choose(
      found.map(({ offer }) => offer),
      need,
    );
    return winners.map((winner) => found.find(({ offer }) => offer === winner)!);
  }

  private ambiguous(name: string, node: t.Node, rivals: Found<From>[]): undefined {
    const cause = `${name} is ambiguous. It could be:\n${rivals.map(({ offer }) => `  ${describe(offer)}`).join("\n")}`;
    const [first, second] = rivals as [Found<From>, Found<From>];
    let fix = `Spell it out as ${quote(name)} in the entry that should win, or mask it with [${quote(name)}, "_"] in the other.`;
    if (first.offer.rank === "named")
      fix = `Remove one of these selectors, or rename it: [${quote(name)}, "otherName"].`;
    if (first.offer.entry === second.offer.entry)
      fix = `Rename one of them, or add an entry that takes ${quote(name)} from the file that should win.`;
    if (first.from !== second.from)
      fix += ` For this file alone, name it: { ${name} } from ${quote(first.from.specifier)}.`;
    this.report("BULK_AMBIGUOUS_NAME", node, cause, fix);
    return undefined;
  }
}

export function isThisFile({ path, specifier }: ModuleRef, { filename }: SourceFile, catalog: Catalog): boolean {
  if (filename === undefined) return false;
  if (path !== undefined) return namesFile(path, filename);
  // A source is resolved only if it could be an alias of this file.
  if (specifier.startsWith("#"))
    return catalog.sources.graph.resolver.resolve(specifier, dirname(filename), "list") === filename;
  const slash = specifier.lastIndexOf("/");
  const couldBe = slash !== -1 && filename.includes(specifier.slice(slash + 1).replace(CODE_FILE, ""));
  return couldBe && catalog.sources.graph.resolver.resolveAlias(specifier, dirname(filename), "list") === filename;
}

/** A file never imports itself, not through a barrel either. With `direct`, a barrel is not on the way. */
export function isOwnOffer({ origin, files, entry }: Offer, file: SourceFile, catalog: Catalog): boolean {
  if (origin.kind === "member") return false;
  if (files && entry.direct === true) return files.at(-1) === file.filename;
  return files?.includes(file.filename!) || isThisFile(origin.module, file, catalog);
}

function describe({ origin, place }: Offer): string {
  return `${describeOrigin(origin)} (${showLocation(locate(place))})`;
}
