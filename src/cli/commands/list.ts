import type { Catalog } from "../../catalog/catalog";
import type { Exporter, Offer } from "../../catalog/offer";
import { locate } from "../../config/document";
import { isWellKnownGlobal } from "../../globals/known";
import { exporterIn, exporterName } from "../../paths/exporter-names";
import { BUNDLER_HOST, JEST_HOST, relativeSpecifier, type ModuleRef } from "../../paths/specifiers";
import { styleText, wantsColour } from "../../problems/colour";
import { count, didYouMean, quote, showLocation } from "../../problems/phrases";
import { problemsOf, type Problem } from "../../problems/problem";
import { learnResolvedNames } from "../../project/ask-resolvers";
import { inColumns } from "../columns";
import { FINDINGS, FINE, UsageError, type Run } from "../command";
import { printJson, printProblems, toJson } from "../output";
import { Workspace } from "../workspace";

interface Name {
  name: string;
  source: string;
  export: string;
  rank: Offer["rank"];
  typeOnly: boolean;
  definedAt: string;
  /** The other meanings of the same rank. */
  clashes: string[];
  outranked: boolean;
  /** Why `direct` leaves it on its barrel. */
  staysOnBarrel?: string;
  /** With `direct: "per-host"`, its source in each kind of tool that moves it. */
  perHost?: Record<string, string>;
  /** The side effects that follow it. */
  also?: string[];
}

interface Listing {
  exporter: string;
  specifier: string;
  names: Name[];
  masks: { name: string; source: string }[];
  sideEffects: string[];
  /** Where each stands in the config. */
  resolvers?: string[];
}

export const run: Run = (input) => {
  const workspace = new Workspace(input);
  const catalog = workspace.catalog();
  learnResolvedNames(workspace.project.latest);
  const problems: Problem[] = [];
  const listings = chosenExporters(catalog, input.paths[0]).flatMap((exporter) => {
    try {
      problems.push(...catalog.exporter(exporter, true).warnings);
      return [listingOf(exporter, catalog)];
    } catch (error) {
      problems.push(...problemsOf(error));
      return [];
    }
  });
  if (input.flags.json) printJson({ exporters: listings, problems: problems.map(toJson) });
  else {
    console.log(listings.map(print).join("\n\n"));
    printProblems([...new Set(problems)], process.stderr);
  }
  return problems.some(({ warning }) => !warning) ? FINDINGS : FINE;
};

function chosenExporters({ config: { exporters, prefix } }: Catalog, wanted: string | undefined): string[] {
  if (wanted === undefined) return [...exporters.keys()];
  const name = [exporterName(wanted), exporterIn(wanted, prefix)].find(
    (each) => each !== undefined && exporters.has(each),
  );
  if (name === undefined)
    throw new UsageError(`There is no exporter ${quote(wanted)}. ${didYouMean(wanted, exporters.keys())}`);
  return [name];
}

function listingOf(name: string, catalog: Catalog): Listing {
  const exporter = catalog.listedExporters([], [name])[0]!;
  const entries = catalog.config.exporters.get(name)!.filter(({ written }) => written !== "globalThis");
  return {
    exporter: name,
    specifier: exporter.specifier,
    names: [...exporter.offers.keys()]
      .sort((a, b) => a.localeCompare(b, "en"))
      .flatMap((name) => namesOf(name, exporter, catalog)),
    masks: [
      ...[...exporter.maskedGlobals.keys()].map((name) => ({ name, source: "globalThis" })),
      ...entries.flatMap(({ masks, written }) => [...masks.keys()].map((name) => ({ name, source: written }))),
    ],
    sideEffects: exporter.sideEffects.map(({ module }) => sourceOf(module)),
    resolvers:
      exporter.resolvers.length > 0
        ? exporter.resolvers.map(({ entry }) => showLocation(locate(entry.place)))
        : undefined,
  };
}

function namesOf(name: string, exporter: Exporter, catalog: Catalog): Name[] {
  const offers = exporter.offers.get(name)!;
  const contests = [catalog.choose(offers, "value"), catalog.choose(offers, "type")];
  const whereFrom = (offer: Offer): Pick<Name, "source" | "export" | "staysOnBarrel"> => {
    const { origin, reason } = catalog.targetOf(offer);
    if (origin.kind === "member")
      return { source: ["globalThis", ...origin.path.slice(0, -1)].join("."), export: origin.path.at(-1)! };
    return {
      source: sourceOf(origin.module),
      export: origin.imported,
      staysOnBarrel: offer.meaning === "type" && !offer.files ? undefined : reason,
    };
  };
  const shown = offers.filter(
    (offer) => contests.flat().includes(offer) || !contests.flat().some(({ rank }) => rank === offer.rank),
  );
  return shown.map((offer) => {
    const rivals = new Set(contests.filter((winners) => winners.includes(offer)).flat());
    const outranked = !rivals.delete(offer);
    const clashes = [...rivals].map((rival) => whereFrom(rival).source);
    if (!outranked && offer.rank === "wildcard" && isWellKnownGlobal(name) && !exporter.maskedGlobals.has(name))
      clashes.push("the global");
    return {
      name,
      ...whereFrom(offer),
      rank: offer.rank,
      typeOnly: offer.typeOnly,
      definedAt: showLocation(locate(offer.place)),
      clashes,
      outranked,
      perHost: offer.entry.isPerHost && !offer.typeOnly ? perHostSources(offer, catalog) : undefined,
      also: offer.also?.length ? offer.also.map(sourceOf) : undefined,
    };
  });
}

function perHostSources(offer: Offer, catalog: Catalog): Record<string, string> {
  return Object.fromEntries(
    Object.entries({ bundlers: BUNDLER_HOST, Jest: JEST_HOST }).flatMap(([tool, host]) => {
      const direct = catalog.routes.forHost(offer, host, true);
      return direct ? [[tool, sourceOf(direct.module)]] : [];
    }),
  );
}

function sourceOf(module: ModuleRef): string {
  return module.specifier ?? relativeSpecifier(process.cwd(), module.path) + (module.madeUp?.query ?? "");
}

function print({ specifier, names, masks, sideEffects, resolvers = [] }: Listing): string {
  const oneLine = (text: string): string => JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  const rows = [
    ...names.map((name) => [
      name.name,
      name.source,
      name.export === name.name ? "" : name.export,
      name.rank,
      notesOn(name),
    ]),
    ...masks.map(({ name, source }) => [
      name,
      source,
      "",
      "masked",
      source === "globalThis" ? "using this global is an error" : "",
    ]),
    ...resolvers.map((place) => ["", place, "", "resolver", "of its names, those that files use are listed"]),
    ...sideEffects.map((source) => ["", source, "", "", "side effect, always imported"]),
  ];
  const title = `${styleText("bold", specifier, wantsColour(process.stdout))}  (${count(new Set(names.map(({ name }) => name)).size, "name")})`;
  const header = ["NAME", "FROM", "EXPORT", "RANK", "NOTE"];
  return rows.length === 0 ? title : `${title}\n${inColumns([header, ...rows.map((row) => row.map(oneLine))], "  ")}`;
}

function notesOn({ typeOnly, outranked, clashes, staysOnBarrel, perHost = {}, also }: Name): string {
  const notes = [
    typeOnly && "type",
    outranked && "outranked",
    clashes.length > 0 && `ambiguous: clashes with ${clashes.join(", ")}`,
    ...Object.entries(perHost).map(([tool, source]) => `${source} in ${tool}`),
    staysOnBarrel && `${Object.keys(perHost).length > 0 ? "elsewhere it " : ""}stays on the barrel: ${staysOnBarrel}`,
    also && `also imports ${also.join(", ")}`,
  ];
  return notes.filter(Boolean).join("; ");
}
