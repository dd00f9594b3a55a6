import { Catalog } from "../catalog/catalog";
import { repositoryOf } from "../config/find";
import { loadConfig, type ConfigRequest } from "../config/load";
import { Inputs } from "../inputs/inputs";
import type { Probe } from "../inputs/probe";
import type { Plan } from "../plan/plan";
import type { Basis } from "../plan/plan-file";
import type { Problem } from "../problems/problem";
import type { SourceFile } from "../syntax/source-file";

let planner: typeof import("../plan/plan-file") | undefined;

/** A config and its catalog, as they stood on the disk at one moment. */
export class Snapshot implements Basis {
  readonly inputs: Inputs;
  readonly prefix: string | undefined;
  readonly catalog: Catalog | undefined;
  readonly problems: Problem[];
  /** The config, what it imports, and the package.json files on the way to it. */
  readonly configProbes: Probe[];
  private readonly fingerprintParts: [string, string][];
  private hash: string | undefined;

  constructor(request: ConfigRequest, earlier?: Snapshot) {
    this.inputs = new Inputs(request.unsaved);
    const loaded = loadConfig(request, this.inputs);
    this.prefix = loaded.prefix;
    this.problems = loaded.problems ?? [];
    this.configProbes = [...this.inputs.files.values()];
    this.inputs.boundary = repositoryOf(request.folder) ?? loaded.config?.folder;
    this.catalog =
      loaded.config &&
      new Catalog(loaded.config, this.inputs, { summaries: earlier?.catalog?.summaries, aliases: request.aliases });
    this.catalog?.readInputs();
    // Fixed now: what is read later must not make workers disagree.
    this.fingerprintParts = [...this.inputs.fingerprintParts];
  }

  /** A text that never mentions the prefix need not even be parsed. */
  mayConcern(text: string): boolean {
    return this.prefix === undefined || text.includes(`${this.prefix}/`);
  }

  /** For a command, which works on one state of the disk. A tool that runs on asks the project. */
  plan(file: SourceFile): Plan {
    planner ??= require("../plan/plan-file") as typeof import("../plan/plan-file");
    const { planFile } = planner;
    // Vue learns a component's props from types, which bulk imports may bring.
    file.component?.templateUses((text, filename) => {
      if (!this.mayConcern(text)) return text;
      const { applyToText } = require("../emit/text/apply-to-text") as typeof import("../emit/text/apply-to-text");
      const { component, ...scripts } = text === file.text ? file : file.parseOther!(text, filename);
      const plan = planFile({ ...scripts, component: component && { ...component, templateUses: () => [] } }, this);
      return applyToText(plan, text).toString();
    });
    return planFile(file, this);
  }

  get fingerprint(): string {
    if (this.hash !== undefined) return this.hash;
    const { fingerprintOf } = require("./fingerprint") as typeof import("./fingerprint");
    const faults = this.problems.map(
      ({ code, location }) => `${code}${location.start?.line}${location.start?.column}${location.keyPath}`,
    );
    return (this.hash = fingerprintOf(this.catalog?.config, this.fingerprintParts, [String(this.prefix), ...faults]));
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
