import { resolve } from "node:path";
import type { Config, Entry } from "../config/model";
import { Failure, problemsOf, type Problem } from "../errors/problem";
import type { Inputs } from "../modules/inputs";
import { isRelative } from "../modules/paths";
import type { SummaryCache } from "../modules/summaries";
import { choose, type Need } from "./choose";
import { readsSource, type Offer, type Origin, type Table } from "./offer";
import { isSameExport } from "./same-export";
import { atEntry } from "./source-failure";
import type { Sources } from "./sources";
import type { TableBuilder } from "./table-builder";

export interface Target {
  origin: Origin;
  /** Why `direct` left the name on its barrel. */
  reason?: string;
}

/** What each exporter of a config offers. An exporter's faults concern only the files that import it. */
export class Catalog {
  private loadedSources: Sources | undefined;
  private readonly tables = [new Map<string, Table | Failure>(), new Map<string, Table | Failure>()] as const;
  private loadedBuilder: TableBuilder | undefined;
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

  private get builder(): TableBuilder {
    return (this.loadedBuilder ??= new (require("./table-builder") as typeof import("./table-builder")).TableBuilder(
      this,
    ));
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
  table(exporter: string, withTypes: boolean): Table {
    const tables = this.tables[withTypes ? 1 : 0];
    let table = tables.get(exporter);
    if (!table) tables.set(exporter, (table = this.builder.build(exporter, withTypes)));
    if (table instanceof Failure) throw table;
    return table;
  }

  /** The tables of all exporters but the unreadable ones, whose problems go to `problems`. */
  readableTables(withTypes: boolean, problems: Problem[] = []): Map<string, Table> {
    const tables = new Map<string, Table>();
    for (const exporter of this.config.exporters.keys()) {
      try {
        tables.set(exporter, this.table(exporter, withTypes));
      } catch (error) {
        problems.push(...problemsOf(error).filter((problem) => !problems.includes(problem)));
      }
    }
    return tables;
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
      const { reason, ...shortcut } = atEntry(entry, () =>
        this.sources.shortcutOf(entry, origin.module, origin.imported),
      );
      target = { origin: { ...origin, ...shortcut }, reason };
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

  private readEntry(entry: Entry): void {
    const owner = entry.source.kind === "global" ? "installed" : this.sources.ownerOf(entry);
    if (owner === "standalone") return;
    this.builder.sideEffectsOf(entry);
    const offers = this.builder.offersOf(entry, false);
    // A project's own declarations can change without a new version, so they cannot wait.
    if (owner === "project" && entry.wildcard) this.sources.declaredBy(entry);
    for (const { origin } of owner === "project" && entry.direct === true ? offers : []) {
      if (origin.kind === "import" && origin.imported !== "*") {
        atEntry(entry, () => this.sources.shortcutOf(entry, origin.module, origin.imported, true));
      }
    }
  }
}
