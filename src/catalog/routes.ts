import { dirname, isAbsolute, join, relative } from "node:path";
import { comparePositions, type DirectImport } from "../barrels/direct-import";
import { LoadGraph, type Edge, type LoadRun } from "../barrels/load-graph";
import { isReplacedBy, targetForHost } from "../barrels/per-host";
import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Config } from "../config/model";
import type { Load } from "../exports/summary";
import { digest } from "../inputs/inputs";
import { exporterIn } from "../paths/exporter-names";
import { installedRoot } from "../paths/folders";
import { isRelative, pathOf, toPosix, type Host, type ModuleRef } from "../paths/specifiers";
import { problemsOf } from "../problems/problem";
import { builtinId } from "../resolve/builtins";
import type { Mode } from "../resolve/modes";
import { namesFile } from "../resolve/names-file";
import { choose } from "./choose";
import { moduleKey, type Exporter, type ImportOrigin, type Offer, type Origin } from "./offer";
import { atEntry } from "./source-failure";
import type { Sources } from "./sources";

export type HostTarget = DirectImport;

export interface Target {
  origin: Origin;
  /** Why `direct` left the name on its barrel. */
  reason?: string;
}

/** The file that takes names from a barrel. */
interface Importer {
  file?: string;
  /** Whether it loads the barrel too, by some other import. */
  loadsBarrel?: boolean;
  /** The sources of its imports below the bulk import. */
  later?: string[];
}

interface Context {
  readonly config: Config;
  readonly sources: Sources;
  exporter(name: string, withTypes: boolean): Exporter;
}

/** Where `direct` sends names, given the order in which their barrels load things. */
export class Routes {
  private readonly found = new Memo<DirectImport>();
  private readonly perHost = new Memo<DirectImport | undefined>();
  private readonly loads: LoadGraph;

  /** `shared` are the routes of the same config as other files see it. */
  constructor(
    private readonly context: Context,
    shared?: Routes,
  ) {
    this.loads =
      shared?.loads ?? new LoadGraph(context.sources.graph, (file, load, free) => this.edgesOf(file, load, free));
  }

  /**
   * The targets of the names that one file takes from one barrel: one list for each of its bulk imports. Only the
   * values in `loaded` load anything.
   */
  targetsOf(lists: Offer[][], loaded: (offer: Offer) => boolean, importer: Importer = {}): Map<Offer, Target> {
    const sorted = lists.flatMap((offers) =>
      offers
        .map((offer) => ({ offer, ...this.directOf(offer) }))
        .sort((a, b) => comparePositions(a.position, b.position)),
    );
    const objection = this.objectionTo(
      sorted.filter(({ offer }) => loaded(offer)),
      importer,
    );
    return new Map(
      sorted.map(({ offer, module, imported, reason }): [Offer, Target] => [
        offer,
        objection === undefined
          ? { origin: { ...(offer.origin as ImportOrigin), module, imported }, reason }
          : { origin: offer.origin, reason: reason ?? objection },
      ]),
    );
  }

  /** For `direct: "per-host"`. Nothing leaves the name to the proof for all tools. */
  forHost({ entry, origin }: Offer, host: Host, readsMembersOnly: boolean): DirectImport | undefined {
    const { sources } = this.context;
    const { imported } = origin as ImportOrigin;
    if (entry.source.kind !== "package" || imported === "*" || entry.attributes) return undefined;
    const key = [
      entry,
      host.syntax,
      host.isBundler,
      !host.barrels || host.barrels[entry.written],
      readsMembersOnly,
      imported,
    ];
    return this.perHost.get(key, () =>
      atEntry(entry, () => targetForHost(sources.barrelOf(entry), imported, host, sources.graph, readsMembersOnly)),
    );
  }

  isReplacedBy(host: Host, { entry }: Offer, deep: string | undefined): boolean {
    const { sources } = this.context;
    return (
      entry.source.kind === "package" &&
      atEntry(entry, () => isReplacedBy(host, sources.barrelOf(entry), deep, sources.graph))
    );
  }

  inBarrelOrder(moved: [Offer, DirectImport][]): Map<Offer, Target> {
    moved.sort(([, a], [, b]) => comparePositions(a.position, b.position));
    return new Map(
      moved.map(([offer, { module, imported }]) => [offer, { origin: { kind: "import", module, imported } }]),
    );
  }

  leadsIntoPackage(offer: Offer): boolean {
    const { module, skips = [] } = this.directOf(offer, true);
    const file = skips.at(-1)?.file ?? this.context.sources.fileOf(offer.entry, module);
    return file !== undefined && installedRoot(file) !== undefined;
  }

  /** Reads all that stands behind the project's own barrels, and puts what follows from it into the fingerprint. */
  settle(offers: Offer[]): void {
    const directs = offers.map((offer) => this.directOf(offer, true));
    const skips = groupBy(
      directs.flatMap(({ skips = [] }) => skips),
      ({ barrel }) => barrel,
    );
    this.loads.settle([...skips.keys()]);
    const { fingerprintParts } = this.context.sources.graph.inputs;
    for (const [barrel, group] of skips) {
      const runs = [...new Set(group.map(({ file }) => file))].map((file) => [
        file,
        observable(this.loads.run([file], barrel, "list")),
      ]);
      fingerprintParts.set(
        join(barrel, "order"),
        portableDigest(
          [observable(this.loads.runOf(barrel, "list")), runs, this.loads.keepersOf(barrel)],
          dirname(barrel),
        ),
      );
    }
    const outcomes = directs.map(({ module, imported, position }) => [module, imported, position]);
    if (offers.length > 0) fingerprintParts.set("direct", portableDigest(outcomes, this.context.config.folder));
  }

  private objectionTo(
    directs: DirectImport[],
    { file: importer, loadsBarrel, later = [] }: Importer,
  ): string | undefined {
    // Once a name has loaded the barrel, those after it load nothing.
    const firstStay = directs.findIndex(({ skips }) => !skips);
    const before = firstStay === -1 ? directs : directs.slice(0, firstStay);
    const kept = directs.flatMap(({ skips = [] }) => skips).find(({ barrel }) => this.loads.mustKeep(importer, barrel));
    if (kept) return "the importing file is in an import cycle with the barrel";

    // Through the barrel these would be loaded already.
    const behind = (barrel: string, mode: Mode): string[] =>
      (importer === undefined || installedRoot(barrel) !== undefined ? [] : later.filter(isRelative)).flatMap(
        (source) => {
          const path = pathOf(source, dirname(importer!));
          return this.loads.runOf(barrel, mode).modules.find((file) => namesFile(path, file)) ?? [];
        },
      );

    for (const [barrel, skips] of groupBy(
      before.flatMap(({ skips }) => skips!),
      (skip) => skip.barrel,
    )) {
      const isLoaded = loadsBarrel || firstStay !== -1;
      const objection = this.loads.objectionTo(
        [...skips.map(({ file }) => file), ...(isLoaded ? [barrel] : behind(barrel, skips[0]!.mode))],
        barrel,
        skips[0]!.mode,
      );
      if (objection !== undefined) return objection;
    }
    return undefined;
  }

  private directOf({ entry, origin }: Offer, ownFilesOnly = false): DirectImport {
    const { module, imported } = origin as ImportOrigin;
    if (imported === "*") return { module, imported, reason: "it is the barrel's own namespace" };
    return this.found.get([ownFilesOnly, entry, moduleKey({ module }), imported], () =>
      atEntry(entry, () => this.context.sources.targetOf(entry, origin as ImportOrigin, ownFilesOnly)),
    );
  }

  /** What the plan of a module behind a barrel will load for one of its bulk imports. */
  private edgesOf(file: string, { from, isBare, names }: Load, free: string[]): Edge[] {
    const { config, sources } = this.context;
    const name = exporterIn(from, config.prefix)!;
    const { resolver } = sources.graph;
    const fileOf = ({ path, specifier }: ModuleRef): string =>
      path === undefined
        ? (builtinId(specifier) ?? resolver.resolve(specifier, dirname(file), "list") ?? specifier)
        : (resolver.resolvePath(path, "list") ?? path);
    try {
      if (!config.exporters.has(name)) return [];
      const { offers, sideEffects } = this.context.exporter(name, false);
      const taken = (isBare ? free : (names ?? [...offers.keys()])).flatMap((each) =>
        choose(offers.get(each) ?? [], "value", () => false),
      );
      const steps = [
        ...sideEffects.map(({ module, order }) => ({ source: fileOf(module), order, direct: undefined })),
        ...taken.flatMap((offer) =>
          offer.origin.kind === "member"
            ? []
            : {
                source: fileOf(offer.origin.module),
                order: offer.order,
                direct: offer.entry.direct === true ? this.directOf(offer, true) : undefined,
              },
        ),
      ].sort((a, b) => a.order - b.order);
      return [...groupBy(steps, ({ source }) => source)]
        .flatMap(([source, group]) =>
          group
            .sort((a, b) => comparePositions(a.direct?.position, b.direct?.position))
            .map(({ direct }): Edge => ({
              file: direct?.skips?.[0]?.file ?? source,
              skipped: direct?.skips && source,
            })),
        )
        .filter((edge) => edge.file !== file);
    } catch (error) {
      // That module's own build reports it.
      problemsOf(error);
      return [];
    }
  }
}

const observable = ({ actors, backEdges }: LoadRun): unknown => ({ actors, backEdges });

function portableDigest(value: unknown, folder: string): string {
  return digest(
    JSON.stringify(value, (_, each: unknown) =>
      typeof each === "string" && isAbsolute(each) ? toPosix(relative(folder, each)) : each,
    ),
  );
}
