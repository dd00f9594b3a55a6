import { repositoryOf } from "../config/find";
import { loadConfig, type ConfigRequest } from "../config/load";
import type { Problem } from "../errors/problem";
import { Inputs } from "../modules/inputs";
import type { Probe } from "../modules/probe";
import { Catalog } from "./catalog";

/** A config and its catalog, as they stood on the disk at one moment. */
export class Snapshot {
  readonly inputs = new Inputs();
  /** Nothing when a broken config hides it. */
  readonly prefix: string | undefined;
  /** Nothing when the config is missing or broken; `problems` then says why. */
  readonly catalog: Catalog | undefined;
  readonly problems: Problem[];
  /** The config, what it imports, and the package.json files on the way to it. */
  readonly configProbes: Probe[];
  private readonly facts: [string, string][];
  private hash: string | undefined;

  constructor(request: ConfigRequest, earlier?: Snapshot) {
    const loaded = loadConfig(request, this.inputs);
    this.prefix = loaded.prefix;
    this.problems = loaded.problems ?? [];
    this.configProbes = [...this.inputs.files.values()];
    this.inputs.boundary = repositoryOf(request.folder) ?? loaded.config?.folder;
    this.catalog = loaded.config && new Catalog(loaded.config, this.inputs, earlier?.catalog?.summaries);
    this.catalog?.readInputs();
    // Fixed now: what is read later must not make workers disagree.
    this.facts = [...this.inputs.facts];
  }

  get fingerprint(): string {
    if (this.hash !== undefined) return this.hash;
    const { fingerprintOf } = require("./fingerprint") as typeof import("./fingerprint");
    const faults = this.problems.map(
      ({ code, location }) => `${code}${location.start?.line}${location.start?.column}${location.keyPath}`,
    );
    return (this.hash = fingerprintOf(this.catalog?.config, this.facts, [String(this.prefix), ...faults]));
  }

  /** Nothing for an inline config, or when none was found. */
  get configFile(): string | undefined {
    return this.catalog
      ? this.catalog.config.file
      : this.problems.find(({ code }) => code !== "BULK_NO_CONFIG")?.location.file;
  }

  /** The existing files that a host must watch. */
  get files(): string[] {
    return [...this.inputs.files.keys()];
  }
}
