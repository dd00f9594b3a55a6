import { dirname } from "node:path";
import type { Catalog } from "../catalog/catalog";
import { typingsOf } from "../declarations/typings";
import { Failure } from "../problems/problem";
import { edit } from "./edit";
import type { LoadOrder } from "./load-order";
import { matchExporter, NOT_PROVIDED, UNUSED, type Setting } from "./match";
import { place } from "./place";
import { disprove } from "./prove";
import type { Survey } from "./survey";

export interface Adopted {
  before: Survey;
  after: Survey;
  /** The names that stay hand-written, each with the reason. */
  left: [name: string, reason: string][];
}

/**
 * Brings in one exporter at a time, and keeps a step only once its expansion is proved the same
 * program. It goes on until no step is left, so that a second run finds nothing to do.
 */
export function adoptFile(
  text: string,
  survey: (text: string) => Survey,
  catalog: Catalog,
  order: LoadOrder,
  named: boolean,
): Adopted {
  const before = survey(text);
  if (before.plan.problems.length > 0) throw new Failure(before.plan.problems);
  const reasons = new Map<string, string>();
  // tsc would take a bare `React` or `MouseEvent` for the global, so those are imported by name.
  const typings = !named && isTypeChecked(before, catalog) ? typingsOf(catalog) : undefined;
  const rounds: Setting[] = [{ catalog, order, named, reasons, takes: (offer) => !typings?.isGlobal(offer) }];
  if (typings) rounds.push({ catalog, order, named: true, reasons, takes: (offer) => typings.isGlobal(offer) });
  const exporters = catalog.readableExporters(before.file.language !== "javascript");

  function step(current: Survey, setting: Setting): Survey | undefined {
    const matches = exporters
      .map((exporter) => matchExporter(current, exporter, setting))
      .filter(({ names }) => names.size > 0);
    // The most names first, and of equals the narrowest exporter.
    for (const match of matches.sort(
      (a, b) => b.names.size - a.names.size || a.exporter.offers.size - b.exporter.offers.size,
    )) {
      const placement = place(current, match, setting);
      if (!placement) continue;
      const next = survey(edit(current, match, placement, setting.named));
      const reason = disprove(current, next, setting);
      if (reason === undefined) return next;
      for (const { local } of match.names.keys()) reasons.set(local, reason);
    }
    return undefined;
  }

  let after = before;
  const nextOf = (current: Survey): Survey | undefined =>
    rounds.reduce<Survey | undefined>((next, round) => next ?? step(current, round), undefined);
  for (let next = nextOf(after); next; next = nextOf(after)) after = next;
  const left = after.hand.flatMap(({ names, isSideEffect, node }): Adopted["left"] =>
    isSideEffect
      ? [[JSON.stringify(node.source.value), "it is a side effect, which keeps its place"]]
      : names.map(({ local, uses }) => [local, uses.length === 0 ? UNUSED : (reasons.get(local) ?? NOT_PROVIDED)]),
  );
  return { before, after, left };
}

function isTypeChecked({ file }: Survey, { sources }: Catalog): boolean {
  return (
    file.language === "typescript" && sources.graph.resolver.tsconfigs.governing(dirname(file.filename)).length > 0
  );
}
