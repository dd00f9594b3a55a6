import { groupBy } from "../collections/group-by";
import { problemAt } from "../config/document";
import type { Config, Entry, Selector } from "../config/model";
import { membersOf } from "../globals/known";
import type { Inputs } from "../inputs/inputs";
import { quote } from "../problems/phrases";
import { Failure, problemsOf, type Problem } from "../problems/problem";
import { applySelectors, notExported, onTrust, type Exported } from "./entry-offers";
import { moduleKey, moduleOf, readsSource, type Exporter, type Offer, type SideEffect } from "./offer";
import type { ResolvedOffers } from "./resolved-offers";
import { atEntry } from "./source-failure";
import type { Sources } from "./sources";

interface Context {
  readonly config: Config;
  readonly sources: Sources;
  readonly inputs: Inputs;
  readonly resolved: ResolvedOffers;
  exporter(name: string, withTypes: boolean): Exporter;
}

/** Turns an exporter's entries into its offers, side effects and masked globals. */
export class ExporterBuilder {
  private readonly building: string[] = [];

  constructor(private readonly context: Context) {}

  build(exporter: string, withTypes: boolean): Exporter | Failure {
    this.building.push(exporter);
    try {
      return this.fromEntries(exporter, withTypes);
    } finally {
      this.building.pop();
    }
  }

  private fromEntries(name: string, withTypes: boolean): Exporter | Failure {
    const { exporters, prefix } = this.context.config;
    const exporter: Exporter = {
      name,
      specifier: `${prefix}/${name}`,
      offers: new Map(),
      sideEffects: [],
      resolvers: [],
      maskedGlobals: new Map(),
      aliased: new Set(),
      packages: new Set(),
      partial: new Set(),
      warnings: new Set(),
    };
    const problems = new Set<Problem>();
    const effects = new Set<string>();
    let order = 0;
    for (const entry of exporters.get(name)!) {
      try {
        const { source } = entry;
        const inner = source.kind === "exporter" ? this.context.exporter(source.name, withTypes) : undefined;
        for (const effect of entry.typeOnly ? [] : (inner?.sideEffects ?? this.sideEffectsOf(entry))) {
          if (effects.size < effects.add(moduleKey(effect)).size)
            exporter.sideEffects.push({ ...effect, order: order++ });
        }
        for (const [name, place] of inner?.maskedGlobals ?? (entry.written === "globalThis" ? entry.masks : []))
          exporter.maskedGlobals.set(name, place);
        for (const offer of this.offersOf(entry, withTypes)) {
          offer.order = order++;
          const rivals = exporter.offers.get(offer.name);
          // An exporter that is included by two ways would otherwise double at each level.
          const isRepeat = (rival: Offer): boolean =>
            rival.origin === offer.origin && rival.rank === offer.rank && rival.typeOnly === offer.typeOnly;
          if (!rivals) exporter.offers.set(offer.name, [offer]);
          else if (!rivals.some(isRepeat)) rivals.push(offer);
        }
        if (source.kind === "resolver") exporter.resolvers.push({ entry, masks: new Set(), order: order++ });
        for (const each of entry.wildcard && !entry.typeOnly ? (inner?.resolvers ?? []) : []) {
          const masks = new Set([
            ...each.masks,
            ...entry.masks.keys(),
            ...entry.selectors.map(({ imported }) => imported),
          ]);
          if (!exporter.resolvers.some((other) => other.entry === each.entry))
            exporter.resolvers.push({ ...each, masks, order: order++ });
        }
        this.noteDoubts(entry, exporter, withTypes);
      } catch (error) {
        for (const problem of problemsOf(error)) problems.add(problem);
      }
    }
    return problems.size > 0 ? new Failure([...problems]) : exporter;
  }

  sideEffectsOf(entry: Entry): SideEffect[] {
    const { source, attributes } = entry;
    if (!entry.sideEffect || source.kind === "global") return [];
    const matches =
      source.kind === "glob" ? atEntry(entry, () => this.context.sources.globOf(entry).modules) : undefined;
    return (matches?.map(({ module }) => module) ?? [moduleOf(entry)]).map((module) => ({
      module,
      attributes,
      isFromGlob: matches !== undefined,
      order: 0,
    }));
  }

  offersOf(entry: Entry, withTypes: boolean): Offer[] {
    const { source } = entry;
    if (entry.written === "globalThis" || entry.sideEffect) return [];
    const list = (types = withTypes): Exported[] => this.exportsOf(entry, types);
    if (source.kind !== "glob" && source.kind !== "exporter") {
      if (entry.direct === true && !entry.wildcard) atEntry(entry, () => this.context.sources.barrelOf(entry));
      return applySelectors(entry, list, ({ imported }) => [onTrust(entry, imported)]);
    }

    // Several files or entries stand behind these sources, so a name must be looked up.
    const indexes = new Map<boolean, Map<string, Exported[]>>();
    const index = (types: boolean): Map<string, Exported[]> => {
      if (!indexes.has(types))
        indexes.set(
          types,
          groupBy(list(types), ({ name }) => name),
        );
      return indexes.get(types)!;
    };
    return applySelectors(entry, list, (selector: Selector) => {
      const resolved = (): Exported[] =>
        source.kind === "exporter"
          ? this.context.resolved.of(this.context.exporter(source.name, withTypes), selector.imported)
          : [];
      const found = index(withTypes).get(selector.imported) ?? index(true).get(selector.imported) ?? resolved();
      if (found.length === 0) throw notExported(selector, entry, index(true).keys());
      // Spelling a name out lifts its rank, but must not revive an offer that had lost.
      const isBeaten = ({ rank, typeOnly }: Exported): boolean =>
        rank === "wildcard" && found.some((other) => other.rank === "named" && (typeOnly || !other.typeOnly));
      return found.filter((each) => !isBeaten(each));
    });
  }

  /** Notes what may be missing from an exporter because of one of its entries. */
  private noteDoubts(entry: Entry, { aliased, packages, partial, warnings }: Exporter, withTypes: boolean): void {
    const { source, wildcard } = entry;
    if (source.kind === "global" || (source.kind !== "exporter" && !readsSource(entry))) return;
    if (source.kind === "package" && this.context.sources.ownerOf(entry) === "project") aliased.add(entry);
    else if (source.kind === "package" && wildcard && !entry.typeOnly) packages.add(entry);
    if (source.kind === "glob")
      for (const warning of this.context.sources.globOf(entry).warnings) warnings.add(warning);
    const inner = source.kind === "exporter" ? [source.name] : wildcard ? this.exportersBehind(entry) : [];
    for (const exporter of inner.map((name) => this.context.exporter(name, withTypes))) {
      for (const warning of exporter.warnings) warnings.add(warning);
      for (const each of exporter.aliased) aliased.add(each);
      for (const each of wildcard && !entry.typeOnly ? exporter.packages : []) packages.add(each);
      if (wildcard && !entry.typeOnly) for (const list of exporter.partial) partial.add(list);
    }
    if (source.kind === "exporter" || !wildcard || entry.typeOnly) return;
    const [cause] = atEntry(entry, () => this.context.sources.doubtsAbout(entry));
    if (cause !== undefined) partial.add({ entry, cause });
  }

  /** An index file may re-export the very exporter whose glob matches it; that adds nothing. */
  private exportersBehind(entry: Entry): string[] {
    return this.context.sources.exportersBehind(entry).filter((exporter) => !this.leadsBack(exporter));
  }

  private leadsBack(exporter: string, seen = new Set<string>()): boolean {
    if (this.building.includes(exporter)) return true;
    if (seen.size === seen.add(exporter).size) return false;
    return this.context.config.exporters
      .get(exporter)!
      .some(({ source }) => source.kind === "exporter" && this.leadsBack(source.name, seen));
  }

  private exportsOf(entry: Entry, withTypes: boolean): Exported[] {
    const { source } = entry;
    if (source.kind === "exporter")
      return [...this.context.exporter(source.name, withTypes).offers.values()]
        .flat()
        .sort((a, b) => a.order - b.order);
    if (source.kind !== "global") {
      const exported = atEntry(entry, () => this.context.sources.exportsOf(entry, withTypes));
      const own = new Set(exported.map(({ name }) => name));
      const passedOn = this.exportersBehind(entry).flatMap((exporter) =>
        [...this.context.exporter(exporter, withTypes).offers.values()].flat(),
      );
      return [
        ...exported,
        ...passedOn.filter(({ name }) => !own.has(name)).map((offer) => ({ ...offer, rank: "wildcard" as const })),
      ];
    }
    const members = membersOf(source.object)?.sort();
    if (!members) {
      const cause = `${quote(entry.written)} is not one of the language's built-in objects, so its members cannot be listed.`;
      throw new Failure([
        problemAt(
          entry.place,
          "BULK_SOURCE_UNLISTABLE",
          cause,
          `Spell the names out, as in [${quote(entry.written)}, ["someName"]].`,
        ),
      ]);
    }
    this.context.inputs.fingerprintParts.set(entry.written, members.join());
    return members.map((name) => onTrust(entry, name));
  }
}
