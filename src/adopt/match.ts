import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import type { Exporter, Offer } from "../catalog/offer";
import { groupBy } from "../collections/group-by";
import { Lookup, type Provider } from "../plan/lookup";
import { quote } from "../problems/phrases";
import { importsValue } from "../scan/use-kinds";
import { commentsInside } from "../syntax/comments";
import { showId, type LoadOrder } from "./load-order";
import { spellingOf, worksAlike } from "./spelling";
import type { HandImport, HandName, Survey } from "./survey";

export const NOT_PROVIDED = "no exporter provides it";
export const UNUSED = "it is unused";

/** What one exporter can take over in one file. */
export interface Match {
  exporter: Exporter;
  names: Map<HandName, Offer>;
  /** The hand-written side-effect imports that it repeats. */
  effects: HandImport[];
}

export interface Setting {
  catalog: Catalog;
  order: LoadOrder;
  named: boolean;
  /** Which offers this round takes. */
  takes(offer: Offer): boolean;
  /** Why each name stays hand-written, as far as is known. */
  reasons: Map<string, string>;
}

export function matchExporter(survey: Survey, exporter: Exporter, setting: Setting): Match {
  const { specifier } = exporter;
  const wanted = exporter.sideEffects.map(({ module }) => survey.idOf(module));
  const isNew = (id: string): boolean => !survey.loads.some((load) => load.id === id && load.isSideEffect);
  const obstacle = wanted.some(isNew)
    ? `${quote(specifier)} would add a side effect`
    : setting.named
      ? undefined
      : capture(survey, exporter, setting.catalog);
  const names = new Map<HandName, Offer>();
  for (const name of survey.hand.flatMap((declaration) => declaration.names)) {
    const offer = name.uses.length > 0 ? offerFor(name, survey, exporter, setting) : undefined;
    if (!offer || !setting.takes(offer)) continue;
    const reason = obstacle ?? objectionTo(name, offer, survey, exporter, setting);
    if (reason === undefined) names.set(name, offer);
    else setting.reasons.set(name.local, reason);
  }
  const effects = survey.hand.filter(
    (each) => each.isSideEffect && wanted.includes(each.id) && !hasOwnComments(each.node),
  );
  return { exporter, names, effects };
}

/** The modules and exports that an offer stands for: its barrel's, and with `direct` the one behind it. */
export function meaningsOf(offer: Offer, survey: Survey, catalog: Catalog): string[] {
  const origins = offer.entry.direct === false ? [offer.origin] : [offer.origin, catalog.targetOf(offer).origin];
  return origins.map((origin) =>
    origin.kind === "member"
      ? origin.path.join(".")
      : meaningOf(survey.idOf(origin.module), origin.imported, origin.attributes),
  );
}

export function meaningOf(id: string, imported: string, attributes: unknown): string {
  return JSON.stringify([id, imported, attributes]);
}

const byExport = new WeakMap<object, Map<string | false, Offer[]>>();

function offerFor(
  { local, imported, declaration }: HandName,
  survey: Survey,
  exporter: Exporter,
  { catalog }: Setting,
): Offer | undefined {
  let index = byExport.get(exporter);
  if (!index) {
    index = groupBy([...exporter.offers.values()].flat(), ({ origin }) => origin.kind === "import" && origin.imported);
    byExport.set(exporter, index);
  }
  const meaning = meaningOf(declaration.id, imported, declaration.attributes);
  const isIt = (offer: Offer): boolean => meaningsOf(offer, survey, catalog).includes(meaning);
  return (
    (exporter.offers.get(local) ?? catalog.resolved.of(exporter, local)).find(isIt) ?? index.get(imported)?.find(isIt)
  );
}

/** Why a bare import of this exporter would change a name that is a global now. */
function capture({ plan }: Survey, exporter: Exporter, catalog: Catalog): string | undefined {
  for (const use of plan.unbound) {
    const isOffered = catalog.choose(exporter.offers.get(use.name) ?? [], use.need).length > 0;
    if (isOffered || exporter.maskedGlobals.has(use.name))
      return `a bare import of ${quote(exporter.specifier)} would ${isOffered ? "capture" : "mask"} the global ${use.name}; --named would not`;
  }
  return undefined;
}

function objectionTo(
  name: HandName,
  offer: Offer,
  survey: Survey,
  exporter: Exporter,
  { catalog, order, named }: Setting,
): string | undefined {
  const { file, plan } = survey;
  const { declaration, node } = name;
  if (hasOwnComments(declaration.node) || isInDisabledRegion(declaration.node, survey))
    return "a comment in or above its import belongs to it";
  if (
    declaration.node.phase ??
    [declaration.node.importKind, "importKind" in node && node.importKind].includes("typeof")
  )
    return "a bulk import has no such form";
  if (!named && offer.name !== name.local)
    return `${quote(exporter.specifier)} calls it ${offer.name}; --named would take it`;
  const { origin } = catalog.targetOf(offer);
  const isSkipped = origin.kind === "import" && survey.idOf(origin.module) !== declaration.id;
  const sensitivity = isSkipped && order.sensitivityOf(declaration.id);
  if (sensitivity)
    return `\`direct\` would skip ${showId(declaration.id)}, whose order of loading can matter: ${sensitivity}`;
  const spelled =
    origin.kind === "import" && offer.entry.direct === false
      ? spellingOf(origin.module, file.filename, catalog)
      : undefined;
  if (spelled !== undefined && !worksAlike(spelled, declaration, file.filename))
    return `${quote(exporter.specifier)} spells ${showId(declaration.id)} another way than these files, which may not resolve where they stand`;

  const lookup = new Lookup<Provider>(file, catalog, () => undefined);
  const provider = { specifier: exporter.specifier, exporter };
  const bare = [
    ...plan.replacements.map(({ bulk }) => bulk).filter(({ isBare, syntax }) => isBare && syntax === "import"),
    provider,
  ];
  for (const use of name.uses) {
    const need = named && name.writtenAsType ? "type" : use.need;
    const found = named ? lookup.written(offer.name, need, node, provider) : lookup.free(offer.name, need, node, bare);
    if (!found || !meaningsOf(found.offer, survey, catalog).includes(meaningsOf(offer, survey, catalog)[0]!)) {
      return `through ${quote(exporter.specifier)} it would be ambiguous, or mean something else`;
    }
  }
  const becomesValue =
    !offer.typeOnly &&
    !(named && name.writtenAsType) &&
    name.uses.some((use) => importsValue(use.need, use.site, file.language));
  return becomesValue === name.isValue ? undefined : "it would change between a type import and a value import";
}

/** After a linter's `disable`, unless that is for the whole file. */
function isInDisabledRegion({ start }: t.Node, { file }: Survey): boolean {
  const marks = file.comments.filter(({ value }) => /^\s*(es|ox)lint-(dis|en)able(\s|$)/.test(value));
  const last = marks.findLast((mark) => mark.start! < start!);
  const isForAll = last === marks.at(-1) && (last?.start ?? 0) < file.program.body[0]!.start!;
  return !!last?.value.includes("disable") && !isForAll;
}

const ABOUT_ITS_LINE =
  /(es|ox)lint-disable-(next-)?line|@ts-(ignore|expect-error)|\$Flow\w+|(prettier|biome)-ignore|webpack[A-Z]/;

export function hasOwnComments(node: t.Node): boolean {
  const near = [
    ...(node.leadingComments ?? []),
    ...(node.trailingComments ?? []).filter(({ loc }) => loc!.start.line === node.loc!.end.line),
  ];
  return commentsInside(node).length > 0 || near.some(({ value }) => ABOUT_ITS_LINE.test(value));
}
