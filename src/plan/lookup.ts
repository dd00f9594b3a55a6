import { relative } from "node:path";
import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { fits } from "../catalog/choose";
import { describeOrigin, type Exporter, type Offer, type PartialList } from "../catalog/offer";
import { locate } from "../config/document";
import { isTestGlobal, isTestLibrary, isUtilityType, isWellKnownGlobal } from "../globals/known";
import { TEST_FILE } from "../paths/file-kinds";
import { toPosix } from "../paths/specifiers";
import { didYouMean, quote, showLocation } from "../problems/phrases";
import type { BulkImport, WrittenName } from "../scan/bulk-imports";
import { declaresTest } from "../scan/use-kinds";
import type { Use } from "../scan/walker";
import type { Need, Report, SourceFile } from "../syntax/source-file";

/** An exporter as a file names it. */
export interface Provider {
  specifier: string;
  exporter: Exporter;
}

/** A bulk import whose exporter exists and can be read. */
export type KnownImport = BulkImport & Provider;

/** The offer that a name gets, and the bulk import that brings it. */
export interface Choice<From extends Provider = KnownImport> {
  offer: Offer;
  from: From;
}

/** Decides which offer a name gets in one file, and reports why when none can. */
export class Lookup<From extends Provider = KnownImport> {
  constructor(
    private readonly file: SourceFile,
    private readonly catalog: Catalog,
    private readonly report: Report,
    private readonly uses: Use[] = [],
  ) {}

  /** For a name that the file left free after its bare imports. Nothing means the global. */
  free(name: string, need: Need, node: t.Node, bare: From[], seesGlobals = true): Choice<From> | undefined {
    const winners = this.winners(name, need, bare);
    const mask = winners.length > 1 ? undefined : bare.find(({ exporter }) => exporter.maskedGlobals.has(name));
    const winner = winners[0];
    if (!winner) {
      if (mask) {
        const cause = `The global ${name} is masked by ${quote(mask.specifier)} (${showLocation(locate(mask.exporter.maskedGlobals.get(name)!))}).`;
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
    if (winner.offer.rank !== "wildcard" || mask || !seesGlobals) return winner;
    if (!this.isAlsoGlobal(name, need, winner.offer, bare)) return winner;
    const cause = `${name} is ambiguous. It could be:\n  ${describe(winner.offer)}\n  the global ${name}`;
    const fix = `In that entry, spell it out as ${quote(name)} to import it, or mask it with [${quote(name)}, "_"] to keep the global.`;
    this.report("BULK_AMBIGUOUS_NAME", node, cause, fix);
    return undefined;
  }

  /** Which spelling of a template's tag the bare imports offer. Resolvers expect the last. */
  spellingAmong(spellings: string[], bare: From[]): string {
    return (
      spellings.find((name) =>
        bare.some(({ exporter }) => exporter.offers.get(name)?.some(({ typeOnly }) => !typeOnly)),
      ) ?? spellings.at(-1)!
    );
  }

  /** For a name that the file asks of one exporter. */
  written(name: string, need: Need, node: t.Node, from: From): Choice<From> | undefined {
    let winners = this.winners(name, need, [from]);
    if (winners.length === 0 && need !== "value") winners = this.winners(name, "either", [from]);
    if (winners.length > 0) return winners.length > 1 ? this.ambiguous(name, node, winners) : winners[0];

    const offers = from.exporter.offers.get(name) ?? this.catalog.exporter(from.exporter.name, true).offers.get(name);
    if (!offers) {
      const elsewhere = this.catalog.readableExporters(false).find(({ offers }) => offers.has(name));
      const hint =
        elsewhere === undefined
          ? didYouMean(name, from.exporter.offers.keys())
          : `${quote(elsewhere.specifier)} has it. `;
      const [partial] = from.exporter.partial;
      const fix = `${hint}${partial ? `${partial.cause}. ${spellOutFix(name, partial)} ` : ""}\`bulk-importer list ${from.exporter.name}\` shows its names.`;
      this.report("BULK_UNKNOWN_NAME", node, `${quote(from.specifier)} has no name ${quote(name)}.`, fix);
    } else if (offers.every((offer) => this.catalog.comesFrom(offer, this.file.filename))) {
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
  listed({ imported, typeOnly, node }: WrittenName, from: From): Choice<From> | undefined {
    const need = typeOnly ? "type" : this.file.language === "javascript" ? "value" : "either";
    const choice = this.written(imported, need, node, from);
    return choice && need === "either" && (from as Partial<KnownImport>).syntax === "export"
      ? this.whole(choice, node)
      : choice;
  }

  /** For a name of `export *`. */
  exported(name: string, node: t.Node, stars: From[]): Choice<From> | undefined {
    const winners = this.winners(name, "either", stars);
    return winners.length > 1 ? this.ambiguous(name, node, winners) : winners[0] && this.whole(winners[0], node);
  }

  /** One export cannot carry a value from one module and a type from another. */
  whole(choice: Choice<From>, node: t.Node): Choice<From> | undefined {
    const { offer, from } = choice;
    const type =
      this.file.language === "typescript"
        ? this.catalog.typeBeside(offer, from.exporter.offers.get(offer.name) ?? [])
        : undefined;
    if (!type || this.catalog.comesFrom(type, this.file.filename)) return choice;
    const cause = `${offer.name} cannot be exported whole. It is both:\n  the value ${describe(offer)}\n  the type ${describe(type)}`;
    this.report(
      "BULK_AMBIGUOUS_NAME",
      node,
      cause,
      `Rename one of them, move both into one file, or mask one with [${quote(offer.name)}, "_"].`,
    );
    return undefined;
  }

  private isAlsoGlobal(name: string, need: Need, offer: Offer, bare: From[]): boolean {
    const { config } = this.catalog;
    if (isWellKnownGlobal(name) || (need === "type" ? isUtilityType(name) : config.globals?.has(name))) return true;
    const source = need !== "type" && isTestGlobal(name) ? this.catalog.packageOf(offer) : undefined;
    if (source === undefined || isTestLibrary(source)) return false;
    // Runners can be told to take any file, so one that calls on a runner counts whatever its name.
    const callsRunner = (use: Use): boolean =>
      /^(describe|it|test|expect|suite|specify)$/.test(use.name) &&
      (declaresTest(use.site) || !bare.some(({ exporter }) => exporter.offers.has(use.name)));
    return (
      TEST_FILE.test(toPosix(relative(config.folder, this.file.filename ?? config.folder))) ||
      this.uses.some(callsRunner)
    );
  }

  private winners(name: string, need: Need, among: From[]): Choice<From>[] {
    const choices: Choice<From>[] = [];
    for (const from of among) {
      const offers = from.exporter.offers.get(name);
      if (offers)
        for (const offer of offers)
          if (fits(offer, need) && !this.catalog.comesFrom(offer, this.file.filename)) choices.push({ offer, from });
    }
    // A name that the config offers is not a resolver's to take, even where it does not fit. Nor is the project's global.
    if (
      this.catalog.hasResolvers &&
      need !== "type" &&
      !among.some(({ exporter }) => exporter.offers.get(name)?.some(({ typeOnly }) => !typeOnly)) &&
      choices.length === 0 &&
      !this.catalog.config.globals?.has(name)
    ) {
      for (const from of among)
        for (const offer of this.catalog.resolved.of(from.exporter, name))
          if (!this.catalog.comesFrom(offer, this.file.filename)) choices.push({ offer, from });
    }
    if (choices.length < 2) return choices;
    const winners = this.catalog.choose(
      choices.map(({ offer }) => offer),
      need,
    );
    return winners.map((winner) => choices.find(({ offer }) => offer === winner)!);
  }

  private ambiguous(name: string, node: t.Node, rivals: Choice<From>[]): undefined {
    const cause = `${name} is ambiguous. It could be:\n${rivals.map(({ offer }) => `  ${describe(offer)}`).join("\n")}`;
    const [first, second] = rivals as [Choice<From>, Choice<From>];
    let fix = `Spell it out as ${quote(name)} in the entry that should win, or mask it with [${quote(name)}, "_"] in the other.`;
    if (first.offer.rank === "named")
      fix = `Remove one of these selectors, or rename it: [${quote(name)}, "otherName"].`;
    if (first.offer.rank === "resolver")
      fix = `Spell it out as ${quote(name)} in an entry for the module that should win.`;
    if (first.offer.entry === second.offer.entry)
      fix = `Rename one of them, or add an entry that takes ${quote(name)} from the file that should win.`;
    if (first.from !== second.from)
      fix += ` For this file alone, name it: { ${name} } from ${quote(first.from.specifier)}.`;
    this.report("BULK_AMBIGUOUS_NAME", node, cause, fix);
    return undefined;
  }
}

function describe({ origin, place }: Offer): string {
  return `${describeOrigin(origin)} (${showLocation(locate(place))})`;
}

export function spellOutFix(name: string, { entry }: Pick<PartialList, "entry">): string {
  const source = entry.source.kind === "glob" ? "an entry for its file" : `the entry for ${quote(entry.written)}`;
  return `Spell it out as ${quote(name)} in ${source}.`;
}
