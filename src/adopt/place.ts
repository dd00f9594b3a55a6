import type * as t from "@babel/types";
import type { Match, Setting } from "./match";
import type { HandImport, HandName, Survey } from "./survey";

/** Enough for real files, and it bounds the search in one with hundreds of imports. */
const MOST_ANCHORS = 12;

/** Where a bulk import goes, and what it takes over there. */
export interface Placement {
  /** A hand-written import, or the file's bare import of this exporter. */
  anchor: t.Node;
  names: HandName[];
  effects: HandImport[];
}

/** The placement that takes over the most, and keeps the order of loading wherever that can matter. */
export function place(survey: Survey, match: Match, { order, named, reasons }: Setting): Placement | undefined {
  const { file, plan, hand, loads } = survey;
  const { exporter } = match;
  const existing = named
    ? undefined
    : plan.replacements.find(
        ({ bulk }) => bulk.isBare && bulk.syntax === "import" && bulk.exporterName === exporter.name,
      )?.bulk;
  const groups = hand
    .map(({ names }) => names.filter((name) => match.names.has(name)))
    .filter((names) => names.length > 0);
  const handOf = new Map<t.Node, HandImport>(hand.map((each) => [each.node, each]));
  const already = [
    ...exporter.sideEffects.map(({ module, order }) => ({ id: survey.idOf(module), order })),
    ...plan.bindings.flatMap(({ from, offer: { origin, order }, isValue }) =>
      from === existing && isValue && origin.kind === "import" ? { id: survey.idOf(origin.module), order } : [],
    ),
  ];

  /** If it does not, the names that are `tried` get the reason. */
  function keepsOrder({ anchor, names, effects }: Placement, tried = names): boolean {
    const taken = new Set(names);
    const moved = names
      .filter(({ isValue }) => isValue)
      .map((name) => ({ id: name.declaration.id, order: match.names.get(name)!.order }));
    const expansion = [...already, ...moved].sort((a, b) => a.order - b.order).map(({ id }) => id);
    const stays = (each: HandImport | undefined): boolean =>
      !each ||
      (each.isSideEffect
        ? !effects.includes(each)
        : each.names.some((name) => (name.isValue || each.isKept) && !taken.has(name)));
    const staying = loads.filter(({ statement }) => statement !== existing?.node && stays(handOf.get(statement)));
    const above = staying.filter(({ statement }) => statement.start! < anchor.start!);
    const after = [...above.map(({ id }) => id), ...expansion, ...staying.slice(above.length).map(({ id }) => id)];
    const objection = order.objectionTo(file.filename, loads, after);
    if (objection !== undefined) for (const { local } of tried) reasons.set(local, objection);
    return objection === undefined;
  }

  const anchors = existing
    ? [existing.node]
    : [...match.effects, ...groups.map((names) => names[0]!.declaration)]
        .map(({ node }) => node)
        .sort((a, b) => a.start! - b.start!);
  let best: Placement | undefined;
  for (const anchor of anchors.slice(0, MOST_ANCHORS)) {
    let placement: Placement = { anchor, names: groups.flat(), effects: match.effects };
    if (keepsOrder(placement)) return groups.length > 0 ? placement : undefined;
    placement = { anchor, names: [], effects: match.effects };
    const distance = ([name]: HandName[]): number => Math.abs(name!.declaration.node.start! - anchor.start!);
    for (const names of groups.toSorted((a, b) => distance(a) - distance(b))) {
      const grown = { ...placement, names: [...placement.names, ...names] };
      if (keepsOrder(grown, names)) placement = grown;
    }
    if (placement.names.length > 0 && (!best || gain(placement) > gain(best))) best = placement;
  }
  return best;
}

/** Whole statements count first, then names. */
function gain({ names }: Placement): number {
  const emptied = new Set(
    names.map(({ declaration }) => declaration).filter((each) => each.names.every((name) => names.includes(name))),
  );
  return emptied.size * 1000 + names.length;
}
