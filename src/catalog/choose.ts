import type { Need } from "../syntax/source-file";
import type { Offer } from "./offer";

const RANKS = ["named", "wildcard", "resolver"];

/**
 * The offers that win a name: those of the best rank among the ones that fit the use.
 * One is the answer, and several are ambiguous.
 */
export function choose(offers: readonly Offer[], need: Need, isSame: (a: Offer, b: Offer) => boolean): Offer[] {
  let fitting = offers.filter((offer) => fits(offer, need));
  if (need === "either" && fitting.some((offer) => !offer.typeOnly))
    fitting = fitting.filter((offer) => !offer.typeOnly);
  if (fitting.length < 2) return fitting;
  const rank = RANKS.find((each) => fitting.some((offer) => offer.rank === each));
  const winners: Offer[] = [];
  for (const offer of fitting) {
    if (offer.rank !== rank) continue;
    const twin = winners.findIndex((winner) => isSame(winner, offer));
    if (twin === -1) winners.push(offer);
    else if (isBetterTwin(offer, winners[twin]!)) winners[twin] = offer;
  }
  return winners;
}

export function fits({ meaning, typeOnly }: Offer, need: Need): boolean {
  if (need === "value") return !typeOnly;
  return need === "type" ? meaning !== "value" : true;
}

/** Of two ways to one export, take one that has a value, then one with `also`, then the one through fewer barrels. */
function isBetterTwin(offer: Offer, earlier: Offer): boolean {
  if (offer.typeOnly !== earlier.typeOnly) return earlier.typeOnly;
  if (!offer.also?.length !== !earlier.also?.length) return !earlier.also?.length;
  return offer.entry === earlier.entry && (offer.files?.length ?? 0) < (earlier.files?.length ?? 0);
}
