import { basename, dirname } from "node:path";
import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Config, Entry } from "../config/model";
import type { SummaryCache } from "../exports/summaries";
import type { Inputs } from "../inputs/inputs";
import { realPathOf } from "../inputs/probe";
import { exporterIn } from "../paths/exporter-names";
import { CODE_FILE, isPlatformFile, sharedStem } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { toPosix, type MadeUp, type ModuleRef } from "../paths/specifiers";
import { fillTemplate } from "../paths/template";
import { Failure, problemsOf, type Problem } from "../problems/problem";
import type { BabelAlias } from "../resolve/babel-aliases";
import { namesFile } from "../resolve/names-file";
import { installFolderOf, trackLockfile } from "../resolve/packages";
import { spell, type Importer } from "../resolve/spelling";
import type { Need } from "../syntax/source-file";
import { choose } from "./choose";
import { ExporterBuilder } from "./exporter-builder";
import { declaredBeside } from "./file-exports";
import { readsSource, refTo, type Exporter, type Offer } from "./offer";
import type { OtherViews } from "./other-views";
import { ResolvedOffers } from "./resolved-offers";
import type { Routes, Target } from "./routes";
import { isSameExport } from "./same-export";
import type { Sources } from "./sources";

interface Start {
  /** What an earlier catalog of this config had read. */
  summaries?: SummaryCache;
  aliases?: BabelAlias[];
  /** Makes it another catalog, as the files below `folder` see it. */
  view?: { of: Catalog; folder: string };
}

/** What each exporter of a config offers. An exporter's faults concern only the files that import it. */
export class Catalog {
  private loadedSources: Sources | undefined;
  private loadedRoutes: Routes | undefined;
  private loadedViews: OtherViews | undefined;
  private readonly builder = new ExporterBuilder(this);
  private readonly exporters = new Memo<Exporter | Failure>();
  private readonly views = new Memo<Catalog>();
  private readonly entries: Entry[];
  private readonly readsPackages: boolean;
  /** Whether an alias could bear on what it offers. */
  readonly readsAliases: boolean;
  readonly resolved: ResolvedOffers;
  readonly hasResolvers: boolean;
  /** The packages of its `direct: "per-host"` entries. */
  readonly perHostSources: string[];
  hasMissingSource = false;
  /** Each name of a file asks about that file. */
  private lastFile: { path: string; name: string } | undefined;
  private home: string | undefined;

  constructor(
    readonly config: Config,
    readonly inputs: Inputs,
    private readonly start: Start = {},
  ) {
    this.entries = [...config.exporters.values()].flat().filter(readsSource);
    this.hasResolvers = [...config.exporters.values()].some((entries) =>
      entries.some(({ source }) => source.kind === "resolver"),
    );
    // A resolver may look at what is installed, as that of Element Plus does.
    if (this.hasResolvers) trackLockfile(config.folder, inputs);
    this.resolved =
      start.view?.of.resolved ?? new ResolvedOffers(this.hasResolvers ? [...inputs.fingerprintParts].join() : "");
    this.perHostSources = [
      ...new Set(
        this.entries.flatMap(({ source, isPerHost, written }) =>
          isPerHost && source.kind === "package" ? written : [],
        ),
      ),
    ];
    this.readsAliases = this.entries.some(({ source }) => source.kind !== "global");
    this.readsPackages = this.entries.some(({ source, direct }) => source.kind === "package" || direct === true);
  }

  /** Loaded only for a config that needs it, as are the routes. */
  get sources(): Sources {
    if (this.loadedSources) return this.loadedSources;
    const { config, inputs, start } = this;
    const { Sources } = require("./sources") as typeof import("./sources");
    const { Graph } = require("../exports/graph") as typeof import("../exports/graph");
    const isExporter = (specifier: string): boolean => exporterIn(specifier, config.prefix) !== undefined;
    return (this.loadedSources = start.view
      ? start.view.of.sources.seenFrom(start.view.folder)
      : new Sources(config, new Graph(inputs, isExporter, start.summaries, start.aliases), config.folder));
  }

  get routes(): Routes {
    return (this.loadedRoutes ??= new (require("./routes") as typeof import("./routes")).Routes(
      this,
      this.start.view?.of.routes,
    ));
  }

  get otherViews(): OtherViews {
    return (this.loadedViews ??= new (require("./other-views") as typeof import("./other-views")).OtherViews(
      this.sources,
    ));
  }

  get summaries(): SummaryCache | undefined {
    return this.loadedSources?.graph.summaries.cache;
  }

  /** The catalog for one file, which may have other versions of the packages in a nearer node_modules. */
  seenBy(file: string | undefined): Catalog {
    if (file === undefined || !this.readsPackages) return this;
    const folder = installFolderOf(dirname(file));
    if (folder === undefined || folder === (this.home ??= installFolderOf(this.config.folder))) return this;
    return this.views.get([folder], () => new Catalog(this.config, this.inputs, { view: { of: this, folder } }));
  }

  /** Reads now all that must be declared to Babel, which takes no more once it transforms a file. */
  readInputs(): void {
    const offers = this.entries.flatMap((entry) => {
      try {
        return this.readEntry(entry);
      } catch (error) {
        // Reported to the files that import this exporter.
        this.hasMissingSource ||= problemsOf(error).some(({ code }) => code === "BULK_SOURCE_MISSING");
        return [];
      }
    });
    if (!this.entries.some(({ direct }) => direct === true)) return;
    trackLockfile(this.config.folder, this.inputs);
    if (offers.length > 0) this.routes.settle(offers);
  }

  /** Throws a `Failure` when one of the exporter's sources cannot be read. */
  exporter(name: string, withTypes: boolean): Exporter {
    const exporter = this.exporters.get([withTypes, name], () => this.builder.build(name, withTypes));
    if (exporter instanceof Failure) throw exporter;
    return exporter;
  }

  /** All exporters but the unreadable ones, whose problems go to `problems`. */
  readableExporters(
    withTypes: boolean,
    problems: Problem[] = [],
    names = [...this.config.exporters.keys()],
  ): Exporter[] {
    return names.flatMap((name) => {
      if (!this.config.exporters.has(name)) return [];
      try {
        return this.exporter(name, withTypes);
      } catch (error) {
        problems.push(...problemsOf(error).filter((problem) => !problems.includes(problem)));
        return [];
      }
    });
  }

  /** The readable exporters with their types, and with what their resolvers have answered so far. */
  listedExporters(problems: Problem[] = [], names?: string[]): Exporter[] {
    return this.readableExporters(true, problems, names).map((exporter) =>
      exporter.resolvers.length === 0
        ? exporter
        : { ...exporter, offers: new Map([...exporter.offers, ...this.resolved.soFar(exporter)]) },
    );
  }

  choose(offers: readonly Offer[], need: Need): Offer[] {
    // JavaScript's functions and variables pass for types only because declarations could make them so.
    const hasType = need === "type" && offers.length > 1 && offers.some(({ meaning }) => meaning === "type");
    const rivals = hasType ? offers.filter((offer) => offer.meaning !== "any" || !this.isPlainValue(offer)) : offers;
    return choose(rivals, need, (a, b) => isSameExport(a, b, this));
  }

  /** The type that shares its name with the value `offer`, but is another export. */
  typeBeside(offer: Offer, offers: readonly Offer[]): Offer | undefined {
    const [type] = offers.length > 1 && !offer.typeOnly ? this.choose(offers, "type") : [];
    return type?.meaning === "type" && type.rank === offer.rank && !isSameExport(type, offer, this) ? type : undefined;
  }

  private isPlainValue({ entry, origin, files }: Offer): boolean {
    const definition = files && origin.kind === "import" ? this.sources.definitionOf(entry, origin) : undefined;
    if (definition?.kind !== "variable") return false;
    const { graph } = this.sources;
    return (
      graph.summaryOf(definition.file, true).constants.has(definition.name) &&
      !graph.resolver.siblings.declarationsOf(definition.file)
    );
  }

  /** Where a file that takes only this offer imports it from, once `direct` has had its say. */
  targetOf(offer: Offer): Target {
    const { origin, entry, meaning } = offer;
    if (entry.direct === false || origin.kind === "member") return { origin };
    if (entry.direct === true) return this.routes.targetsOf([[offer]], ({ typeOnly }) => !typeOnly).get(offer)!;
    if (origin.imported === "*") return { origin, reason: "it is the barrel's own namespace" };
    if (origin.imported === "default" || meaning === "type" || entry.typeOnly)
      return { origin, reason: "the path pattern is for named values" };
    const module = refTo(fillTemplate(entry.direct, { name: origin.imported }), entry.place);
    return { origin: { kind: "import", module, imported: "default" } };
  }

  /** How `importer` writes a path that a glob or `direct` made up. */
  spell(path: string, madeUp: MadeUp, importer: Importer): string {
    return spell(path, madeUp, importer, this.sources.graph.resolver);
  }

  /** The package that a wildcard takes an offer from, even through one of the project's files. */
  packageOf({ entry: { source }, files }: Offer): string | undefined {
    const root = files && installedRoot(files.at(-1)!);
    if (root) return toPosix(root).replace(/.*node_modules\//, "");
    const isPackage =
      source.kind === "package" &&
      (!files || this.sources.graph.resolver.packages.find(source.specifier, this.config.folder));
    return isPackage ? source.specifier : undefined;
  }

  /** Whether an import of `module` would load `file`. */
  isFile({ path, specifier, madeUp }: ModuleRef, file: string | undefined): boolean {
    if (file === undefined) return false;
    if (path !== undefined)
      return (
        !madeUp?.query &&
        (namesFile(path, file) ||
          (isPlatformFile(file) && namesFile(path, `${sharedStem(file)}.js`) && !CODE_FILE.test(path)))
      );
    // A source is resolved only if it could be an alias of this file.
    if (specifier.startsWith("#"))
      return this.sources.graph.resolver.resolve(specifier, dirname(file), "list") === file;
    const slash = specifier.lastIndexOf("/");
    const couldBe = slash !== -1 && file.includes(specifier.slice(slash + 1).replace(CODE_FILE, ""));
    return couldBe && this.sources.graph.resolver.resolveAlias(specifier, dirname(file), "list") === file;
  }

  /** A file never imports itself, not through a barrel either. With `direct`, a barrel is not on the way. */
  comesFrom({ origin, files, entry }: Offer, file: string | undefined): boolean {
    if (origin.kind === "member" || file === undefined || origin.module.madeUp?.query) return false;
    // Sources are known by their real paths. Only one of the same name is worth the question.
    if (this.lastFile?.path !== file) this.lastFile = { path: file, name: sharedStem(basename(file)) };
    const { name } = this.lastFile;
    const isIt = (each: string): boolean =>
      each === file ||
      (each.includes(name) &&
        [file, realPathOf(file)].some(
          (own) => own === each || (isPlatformFile(own) && sharedStem(own) === sharedStem(each)),
        ));
    if (files && entry.direct === true) return isIt(files.at(-1)!);
    return files?.some(isIt) || this.isFile(origin.module, file);
  }

  /** Returns the offers that `direct` may take past a barrel of the project. */
  private readEntry(entry: Entry): Offer[] {
    const owner = entry.source.kind === "global" ? "installed" : this.sources.ownerOf(entry);
    if (owner === "standalone") return [];
    this.builder.sideEffectsOf(entry);
    const offers = this.builder.offersOf(entry, false);
    if (owner !== "project") return [];
    // A project's own declarations can change without a new version, so they cannot wait.
    if (entry.wildcard) this.sources.declaredBy(entry);
    if (entry.wildcard || entry.source.kind === "glob")
      for (const file of this.sources.filesOf(entry)) declaredBeside(file, this.sources.graph);
    // Two offers of a name are compared by their definitions, which may lie in further files.
    for (const rivals of groupBy(offers, ({ name }) => name).values()) this.choose(rivals, "either");
    return offers.filter(({ origin, entry: { direct } }) => direct === true && origin.kind === "import");
  }
}
