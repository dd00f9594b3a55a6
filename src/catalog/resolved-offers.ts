import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Entry, Source } from "../config/model";
import type { Answer } from "../config/resolvers/answer";
import { isHostGlobal } from "../globals/known";
import { isBindable } from "../syntax/names";
import { refTo, type Exporter, type Offer } from "./offer";

/** The offers that resolvers have made. They cannot be listed, so each name is asked for, once. */
export class ResolvedOffers {
  private readonly known = new Map<Entry, Map<string, Offer | undefined>>();

  private readonly placed = new Memo<Offer>();

  /** `version` changes with all that the config has loaded. */
  constructor(private readonly version: string) {}

  /** How many there are so far. */
  get size(): number {
    return [...this.known.values()].flatMap((answers) => [...answers.values()].filter(Boolean)).length;
  }

  /** A resolver is never asked about a global. */
  of({ resolvers }: Exporter, name: string): Offer[] {
    if (resolvers.length === 0 || isHostGlobal(name) || !isBindable(name)) return [];
    return resolvers.flatMap(({ entry, masks, order }) => {
      const offer = masks.has(name) ? undefined : this.ask(entry, name);
      // Each exporter has its own order, and a binding is known by its offer.
      return offer ? this.placed.get([offer, order], () => ({ ...offer, order })) : [];
    });
  }

  /** Those for the names that files have asked about. */
  soFar(exporter: Exporter): Map<string, Offer[]> {
    const names = exporter.resolvers.flatMap(({ entry }) => [...(this.known.get(entry)?.keys() ?? [])]);
    return groupBy(
      [...new Set(names)].filter((name) => !exporter.offers.has(name)).flatMap((name) => this.of(exporter, name)),
      ({ name }) => name,
    );
  }

  private ask(entry: Entry, name: string): Offer | undefined {
    const answers = this.known.get(entry) ?? this.known.set(entry, new Map()).get(entry)!;
    if (answers.has(name)) return answers.get(name);
    const { askResolvers } = require("../config/resolvers/ask") as typeof import("../config/resolvers/ask");
    const answer = askResolvers(entry, name, this.version);
    return answers.set(name, answer && offerOf(answer, name, entry)).get(name);
  }
}

/** It gets an entry of its own, as if the config had spelled it out. */
function offerOf({ from, imported, sideEffects }: Answer, name: string, resolver: Entry): Offer {
  const { place } = resolver;
  const module = refTo(from, place);
  const source: Source =
    module.path === undefined ? { kind: "package", specifier: from } : { kind: "file", path: module.path };
  const entry = { ...resolver, source, written: from };
  return {
    name,
    rank: "resolver",
    origin: { kind: "import", module, imported },
    meaning: "any",
    typeOnly: false,
    order: 0,
    entry,
    place,
    also: sideEffects.map((each) => refTo(each, place)),
  };
}
