import { dirname } from "node:path";
import type { Catalog } from "../catalog/catalog";
import { moduleKey, type Offer } from "../catalog/offer";
import { Memo } from "../collections/memo";
import { locate } from "../config/document";
import { JEST_HOST, toPosix, type ModuleRef } from "../paths/specifiers";
import type { Plan } from "../plan/plan";
import { quote, showLocation, showPath } from "../problems/phrases";
import type { Location, Problem } from "../problems/problem";
import { unlessUnreadable } from "../problems/source-error";
import type { ParsedFile } from "../project/parse-file";
import { forEachNode } from "../syntax/children";
import { calleePath, stringValue } from "../syntax/nodes";
import { locateNode } from "../syntax/source-file";

/** A runner can be imported under any name. The last is node:test's. */
const MOCKS = /^[\w$]+\.((do|set|unstable_)?mock(Module)?)$|(^|\.)mock\.module$/i;

interface Mock {
  /** What it replaces. */
  module: string;
  written: string;
  location: Location;
  catalog: Catalog;
}

/** Finds the mocks of barrels that `direct` skips. It takes all files, as the mock and the import are seldom in one. */
export class SkippedMocks {
  private readonly mocks: Mock[] = [];
  private readonly skippers = new Map<string, string>();
  private readonly barrels = new Memo<Map<string, Offer>>();

  add(file: ParsedFile, plan: Plan, catalog: Catalog): void {
    if (![...catalog.config.exporters.values()].some((entries) => entries.some(({ direct }) => direct !== false)))
      return;
    for (const { offer, isValue } of plan.bindings) {
      for (const barrel of isValue ? skippedBy(offer, catalog) : [])
        if (!this.skippers.has(barrel)) this.skippers.set(barrel, file.filename);
    }
    // Jest puts such a file in the place of a package unasked.
    const mocked = /\/__mocks__\/(.*?)(\/index)?\.\w+$/.exec(toPosix(file.filename))?.[1];
    const barrel =
      mocked &&
      catalog.sources.graph.resolver.packages.find(mocked, dirname(file.filename)) &&
      catalog.sources.graph.resolver.resolve(mocked, dirname(file.filename), "list");
    if (barrel) this.mocks.push({ module: barrel, written: mocked, location: { file: file.filename }, catalog });
    if (!/mock/i.test(file.text)) return;
    forEachNode(file.program, (node) => {
      const argument =
        node.type === "CallExpression" && MOCKS.test(calleePath(node.callee)) ? node.arguments[0] : undefined;
      // Vitest also takes `vi.mock(import("./ui"))`.
      const written = stringValue(argument?.type === "CallExpression" ? argument.arguments[0] : argument);
      if (written === undefined) return;
      const module = catalog.sources.graph.resolver.resolve(written, dirname(file.filename), "list") ?? written;
      this.mocks.push({ module, written, location: locateNode(file, node), catalog });
    });
  }

  /** An error where one of the files does skip the barrel, and a warning where another could. */
  problems(): Problem[] {
    return this.mocks.flatMap(({ module, written, location, catalog }) => {
      const offer = this.barrels.get([catalog], () => skippableBarrels(catalog)).get(module);
      if (!offer) return [];
      const skipper = this.skippers.get(module);
      return {
        code: "BULK_MOCK_SKIPPED",
        warning: skipper === undefined,
        location,
        cause: `This mock has no effect on bulk imports${skipper ? `, as in ${showPath(skipper)}` : ""}: \`direct\` skips ${quote(written)}.`,
        fix: `Mock the module behind it, which \`bulk-importer list\` shows, or remove \`direct\` from the entry (${showLocation(locate(offer.entry.place))}).`,
      };
    });
  }
}

function skippableBarrels(catalog: Catalog): Map<string, Offer> {
  const offers = catalog.readableExporters(false).flatMap((exporter) => [...exporter.offers.values()].flat());
  return new Map(offers.flatMap((offer) => skippedBy(offer, catalog).map((barrel) => [barrel, offer])));
}

/** The offer's source, and each further barrel between that and its target. */
function skippedBy(offer: Offer, catalog: Catalog): string[] {
  const { origin, entry } = offer;
  const target = entry.direct === false ? origin : catalog.targetOf(offer).origin;
  const isMovedForTests = entry.isPerHost && catalog.routes.forHost(offer, JEST_HOST, true);
  if (
    origin.kind === "member" ||
    target.kind === "member" ||
    (moduleKey(target) === moduleKey(origin) && !isMovedForTests)
  )
    return [];
  const { graph } = catalog.sources;
  const fileOf = ({ path, specifier }: ModuleRef): string | undefined =>
    path === undefined
      ? graph.resolver.resolve(specifier, catalog.config.folder, "list")
      : graph.resolver.resolvePath(path, "list");
  const barrel = fileOf(origin.module);
  if (barrel === undefined) return [moduleKey(origin)];
  const files = unlessUnreadable(() => graph.trace(barrel, origin.imported, "list"))?.hops.map(({ file }) => file) ?? [
    barrel,
  ];
  return files.slice(0, Math.max(1, files.indexOf(fileOf(target.module)!)));
}
