import type { Offer } from "../../catalog/offer";
import { locate } from "../../config/document";
import { showLocation } from "../../problems/phrases";

/** Why a refactoring cannot be done right. */
export class Refusal extends Error {}

export function refusalFor({ name, place }: Offer): Refusal {
  return new Refusal(
    `${name} comes from a resolver (${showLocation(locate(place))}), which cannot be changed for you. Spell it out in an entry first.`,
  );
}
