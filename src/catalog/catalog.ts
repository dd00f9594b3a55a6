import { dirname, resolve } from "node:path";
import { Memo } from "../collections/memo";
import type { Config, Entry } from "../config/model";
import type { SummaryCache } from "../exports/summaries";
import type { Inputs } from "../inputs/inputs";
import { CODE_FILE } from "../paths/file-kinds";
import { isRelative, type ModuleRef } from "../paths/specifiers";
import { Failure, problemsOf, type Problem } from "../problems/problem";
import { namesFile } from "../resolve/names-file";
import type { Need } from "../syntax/source-file";
import { choose } from "./choose";
import type { ExporterBuilder } from "./exporter-builder";
import { readsSource, type Exporter, type Offer, type Origin } from "./offer";
import { isSameExport } from "./same-export";
import { atEntry } from "./source-failure";
import type { Sources } from "./sources";

export interface Target {
  origin: Origin;
  /** Why `direct` left the name on its barrel. */
  reason?: string;
}

/** What each exporter of a config offers. An exporter's faults concern only the files that import it. */
export class Catalog {
  private loadedSources: Sources | undefined;
  private readonly exporters = new Memo<Exporter | Failure>();
  private loadedBuilder: ExporterBuilder | undefined;
  private readonly targets = new WeakMap<Origin, Target>();

  constructor(
    readonly config: Config,
    readonly inputs: Inputs,
    private readonly earlier?: SummaryCache,
  ) {}

  get sources(): Sources {
    if (!this.loadedSources) {
      const { Sources } = require("./sources") as typeof import("./sources");
      this.loadedSources = new Sources(this.config, this.inputs, this.earlier);
    }
    return this.loadedSources;
  }

  private get builder(): ExporterBuilder {
    return (this.loadedBuilder ??= new (
      require("./exporter-builder") as typeof import("./exporter-builder")
    ).ExporterBuilder(this));
  }

  get summaries(): SummaryCache | undefined {
    return this.loadedSources?.graph.summaries.cache;
  }

  /** Reads now all that must be declared to Babel, which takes no more once it transforms a file. */
  readInputs(): void {
    for (const entry of [...this.config.exporters.values()].flat().filter(readsSource)) {
      try {
        this.readEntry(entry);
      } catch (error) {
        // Reported to the files that import this exporter.
        problemsOf(error);
      }
    }
  }

  /** Throws a `Failure` when one of the exporter's sources cannot be read. */
  exporter(name: string, withTypes: boolean): Exporter {
    const exporter = this.exporters.get([withTypes, name], () => this.builder.build(name, withTypes));
    if (exporter instanceof Failure) throw exporter;
    return exporter;
  }

  /** All exporters but the unreadable ones, whose problems go to `problems`. */
  readableExporters(withTypes: boolean, problems: Problem[] = []): Exporter[] {
    return [...this.config.exporters.keys()].flatMap((name) => {
      try {
        return this.exporter(name, withTypes);
      } catch (error) {
        problems.push(...problemsOf(error).filter((problem) => !problems.includes(problem)));
        return [];
      }
    });
  }

  choose(offers: readonly Offer[], need: Need): Offer[] {
    return choose(offers, need, (a, b) => isSameExport(a, b, this));
  }

  /** Where to import an offer from, once `direct` has had its say. */
  targetOf({ origin, entry, meaning }: Offer): Target {
    if (entry.direct === false || origin.kind === "member") return { origin };
    let target = this.targets.get(origin);
    if (target) return target;
    if (origin.imported === "*") target = { origin, reason: "it is the barrel's own namespace" };
    else if (entry.direct === true) {
      const { reason, ...direct } = atEntry(entry, () => this.sources.targetOf(entry, origin.module, origin.imported));
      target = { origin: { ...origin, ...direct }, reason };
    } else if (origin.imported === "default" || meaning === "type" || entry.typeOnly) {
      target = { origin, reason: "the path pattern is for named values" };
    } else {
      const written = entry.direct.replaceAll("{name}", () => origin.imported);
      const module = isRelative(written)
        ? { path: resolve(entry.place.document.folder, written) }
        : { specifier: written };
      target = { origin: { kind: "import", module, imported: "default" } };
    }
    this.targets.set(origin, target);
    return target;
  }

  /** Whether an import of `module` would load `file`. */
  isFile({ path, specifier }: ModuleRef, file: string | undefined): boolean {
    if (file === undefined) return false;
    if (path !== undefined) return namesFile(path, file);
    // A source is resolved only if it could be an alias of this file.
    if (specifier.startsWith("#"))
      return this.sources.graph.resolver.resolve(specifier, dirname(file), "list") === file;
    const slash = specifier.lastIndexOf("/");
    const couldBe = slash !== -1 && file.includes(specifier.slice(slash + 1).replace(CODE_FILE, ""));
    return couldBe && this.sources.graph.resolver.resolveAlias(specifier, dirname(file), "list") === file;
  }

  /** A file never imports itself, not through a barrel either. With `direct`, a barrel is not on the way. */
  comesFrom({ origin, files, entry }: Offer, file: string | undefined): boolean {
    if (origin.kind === "member") return false;
    if (files && entry.direct === true) return files.at(-1) === file;
    return files?.includes(file!) || this.isFile(origin.module, file);
  }

  private readEntry(entry: Entry): void {
    const owner = entry.source.kind === "global" ? "installed" : this.sources.ownerOf(entry);
    if (owner === "standalone") return;
    this.builder.sideEffectsOf(entry);
    const offers = this.builder.offersOf(entry, false);
    // A project's own declarations can change without a new version, so they cannot wait.
    if (owner === "project" && entry.wildcard) this.sources.declaredBy(entry);
    for (const { origin } of owner === "project" && entry.direct === true ? offers : []) {
      if (origin.kind === "import" && origin.imported !== "*") {
        atEntry(entry, () => this.sources.targetOf(entry, origin.module, origin.imported, true));
      }
    }
  }
}
