import { dirname } from "node:path";
import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { moduleKey, type ImportOrigin, type Offer, type SideEffect } from "../catalog/offer";
import type { HostTarget, Target } from "../catalog/routes";
import { groupBy } from "../collections/group-by";
import { isRelative, pathOf, toPosix, type Host } from "../paths/specifiers";
import { memberRead } from "../scan/use-kinds";
import type { SourceFile } from "../syntax/source-file";
import type { KnownImport } from "./lookup";
import type { Binding } from "./plan";

/** Where each name of a `direct: true` entry comes from in this file. That depends on its barrel's other names there. */
export function directTargets(
  bindings: Binding[],
  imports: KnownImport[],
  file: SourceFile,
  catalog: Catalog,
): Map<Offer, Target> {
  const keyOf = ({ offer }: Binding): string => moduleKey(offer.origin as ImportOrigin);
  const imported = bindings.filter(({ offer }) => offer.origin.kind === "import");
  const targets = new Map<Offer, Target>();
  const sourcesAfter = ({ start }: t.Node): string[] =>
    file.program.body.flatMap((node) =>
      "source" in node && node.source && node.start! > start! && (node as t.ImportDeclaration).importKind !== "type"
        ? node.source.value
        : [],
    );

  const { host, needsTypes } = file.delivery?.() ?? {};
  const found = movedForHost(imported, host, catalog);
  const replaced = new Set(
    imported.flatMap(({ offer }) =>
      host && offer.entry.isPerHost && catalog.routes.isReplacedBy(host, offer, found.get(offer)?.module.specifier)
        ? offer
        : [],
    ),
  );
  const moved = catalog.routes.inBarrelOrder([...found].filter(([offer]) => !replaced.has(offer)));
  for (const [offer, target] of moved) targets.set(offer, target);
  const direct = imported.filter(({ offer }) => offer.entry.direct === true && !moved.has(offer));
  const staying = direct.filter(
    ({ offer }) => replaced.has(offer) || (needsTypes && catalog.routes.leadsIntoPackage(offer)),
  );
  for (const { offer } of staying) targets.set(offer, { origin: offer.origin });
  for (const [key, group] of groupBy(
    direct.filter((each) => !staying.includes(each)),
    keyOf,
  )) {
    const values = new Set(group.filter(({ isValue }) => isValue).map(({ offer }) => offer));
    const { module } = group[0]!.offer.origin as ImportOrigin;
    const namesBarrel = (source: string): boolean =>
      module.path === undefined
        ? source === module.specifier
        : isRelative(source) &&
          file.filename !== undefined &&
          isSamePath(pathOf(source, dirname(file.filename)), module.path);
    const loadsBarrel =
      imported.some(
        (each) => each.isValue && (each.offer.entry.direct !== true || staying.includes(each)) && keyOf(each) === key,
      ) ||
      imports.some(({ exporter }) => exporter.sideEffects.some((effect) => moduleKey(effect) === key)) ||
      file.program.body.some((node) => "source" in node && node.source && namesBarrel(node.source.value));
    const lists = imports.map((bulk) => group.filter(({ from }) => from === bulk).map(({ offer }) => offer));
    for (const [offer, target] of catalog.routes.targetsOf(lists, (each) => values.has(each), {
      file: file.filename,
      loadsBarrel,
      later: sourcesAfter(group[0]!.from.node),
    }))
      targets.set(offer, target);
  }
  return targets;
}

/** The values of `direct: "per-host"` entries that this tool can take past their barrels. */
function movedForHost(bindings: Binding[], host: Host | undefined, catalog: Catalog): Map<Offer, HostTarget> {
  const candidates = bindings.filter(({ offer, isValue }) => offer.entry.isPerHost && isValue);
  const moved = [...groupBy(host ? candidates : [], ({ offer }) => offer)].flatMap(
    ([offer, all]): [Offer, HostTarget][] => {
      const readsMembersOnly = all.every(
        ({ from, references }) =>
          from.syntax !== "export" && references.every(({ use, site }) => !use.isImplicit && memberRead(site)),
      );
      const isOtherSyntax = host!.syntax === "import" && all.some(({ from }) => from.syntax === "require");
      const direct = isOtherSyntax ? undefined : catalog.routes.forHost(offer, host!, readsMembersOnly);
      return direct ? [[offer, direct]] : [];
    },
  );
  return new Map(moved);
}

function isSamePath(a: string, b: string): boolean {
  const bare = (path: string): string => toPosix(path).replace(/(\/index)?(\.[cm]?[jt]sx?)?\/?$/, "");
  return bare(a) === bare(b);
}

/** Puts the names of each barrel where the first of them stands, in the order that `targets` has them. */
export function inBarrelOrder<Item extends SideEffect | Binding>(items: Item[], targets: Map<Offer, Target>): Item[] {
  const ranks = new Map([...targets.keys()].map((offer, index) => [offer, index]));
  const rankOf = (item: SideEffect | Binding): number => ("offer" in item ? (ranks.get(item.offer) ?? -1) : -1);
  const keyOf = (item: SideEffect | Binding): unknown =>
    !("offer" in item) ? moduleKey(item) : item.offer.origin.kind === "import" ? moduleKey(item.offer.origin) : item;
  return [...groupBy(items, keyOf).values()].flatMap((group) => group.sort((a, b) => rankOf(a) - rankOf(b)));
}
