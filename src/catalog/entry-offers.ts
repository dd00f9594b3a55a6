import { problemAt } from "../config/document";
import type { Entry, Selector } from "../config/model";
import { fillTemplate } from "../paths/template";
import { didYouMean, quote } from "../problems/phrases";
import { Failure } from "../problems/problem";
import { moduleOf, refTo, type Offer, type Origin } from "./offer";

/** A name as its source has it, before the entry's selectors apply. */
export type Exported = Pick<Offer, "name" | "origin" | "meaning" | "files"> & Partial<Offer>;

/**
 * Applies an entry's selectors. `exported` lists the source and is called only for a wildcard;
 * `lookUp` gives the meanings of one name that the entry spells out.
 */
export function applySelectors(
  entry: Entry,
  exported: () => Exported[],
  lookUp: (selector: Selector) => Exported[],
): Offer[] {
  const offers: Offer[] = [];
  const add = (found: Exported, own: Partial<Offer>): void => {
    const typeOnly = found.typeOnly === true || found.meaning === "type" || (own.typeOnly ?? entry.typeOnly);
    const offer: Offer = { rank: "wildcard", order: 0, entry, place: entry.place, ...found, ...own, typeOnly };
    // A template takes the source's name for it, unless that is no name.
    const name = found.name === "default" || found.name === "*" ? offer.name : found.name;
    if (entry.also)
      offer.also = [
        ...(found.also ?? []),
        ...entry.also.map((template) => refTo(fillTemplate(template, { name }), entry.place)),
      ];
    offers.push(offer);
  };
  for (const selector of entry.selectors) {
    const { name, typeOnly, place } = selector;
    for (const found of lookUp(selector)) add(found, { name, typeOnly, place, rank: "named" });
  }
  if (entry.wildcard) {
    const spelledOut = new Set(entry.selectors.map(({ imported }) => imported));
    for (const found of exported()) {
      if (!spelledOut.has(found.name) && !entry.masks.has(found.name)) add(found, {});
    }
  }
  return offers;
}

/** A named selector is taken on trust, so that aliases and virtual modules work. */
export function onTrust(entry: Entry, imported: string): Exported {
  const { source, attributes } = entry;
  const module = moduleOf(entry);
  const origin: Origin =
    source.kind === "global"
      ? { kind: "member", path: [...source.object, imported] }
      : { kind: "import", module, imported, attributes };
  return { name: imported, origin, meaning: "any" };
}

export function notExported(
  { imported, place }: Pick<Selector, "imported" | "place">,
  entry: Entry,
  names: Iterable<string>,
): Failure {
  const fix = `${didYouMean(imported, names)}Correct the selector, or remove it.`;
  return new Failure([
    problemAt(place, "BULK_NOT_EXPORTED", `${quote(entry.written)} does not export ${quote(imported)}.`, fix),
  ]);
}
