import { performance } from "node:perf_hooks";
import type { ConfigRequest } from "../config/load";
import type { Plan } from "../plan/plan";
import { describeAliases } from "../resolve/babel-aliases";
import type { SourceFile } from "../syntax/source-file";
import { filesBehind } from "./rests-on";
import { Snapshot } from "./snapshot";

/** Up to this many paths, all are checked before every file. */
const FEW_PATHS = 16;
/** Beyond that, a full check may take this share of a busy process's time. */
const SHARE_OF_TIME = 1 / 200;
const MOST_PROJECTS = 200;

/**
 * The door for tools: it keeps one config's snapshot fresh, and plans files against it.
 *
 * Checking a thousand files before each transform would cost more than the transform. So within a
 * burst of back-to-back files, a large project checks its config and what each file's own result
 * rests on. A burst ends when the process waits, when a file comes a second time, or by the clock.
 */
export class Project {
  /** Goes up with each new snapshot. */
  generation = 0;
  /** Whether the last check took in every input. */
  private isFullyChecked = true;
  private snapshot: Snapshot;
  private readonly seenInBurst = new Set<string>();
  private lastFull = { at: 0, idle: 0, cost: 0 };

  constructor(readonly request: ConfigRequest) {
    this.snapshot = new Snapshot(request);
  }

  /** The snapshot of the last check. */
  get latest(): Snapshot {
    return this.snapshot;
  }

  /** Checks every input. */
  refresh(): Snapshot {
    const { inputs } = this.snapshot;
    const start = inputs.size > FEW_PATHS ? performance.now() : undefined;
    const changed = inputs.changed();
    if (start !== undefined) {
      const at = performance.now();
      this.lastFull = { at, idle: performance.nodeTiming.idleTime, cost: changed ? 0 : at - start };
      this.seenInBurst.clear();
    }
    this.isFullyChecked = true;
    if (changed) {
      this.snapshot = new Snapshot(this.request, this.snapshot);
      this.generation++;
    }
    return this.snapshot;
  }

  /** The check that comes before each file. */
  current(): Snapshot {
    const { inputs, configProbes } = this.snapshot;
    const { at, idle, cost } = this.lastFull;
    const isBurst =
      inputs.size > FEW_PATHS &&
      (performance.now() - at) * SHARE_OF_TIME < cost &&
      performance.nodeTiming.idleTime - idle < cost &&
      !inputs.unsavedChanged() &&
      !configProbes.some((probe) => probe.changed());
    if (!isBurst) return this.refresh();
    this.isFullyChecked = false;
    return this.snapshot;
  }

  /** The file's plan, by the disk as it is now. */
  plan(file: SourceFile): Plan {
    this.current();
    return this.planAfterCheck(file);
  }

  /** The same, for a tool that has just called `current` for this file. */
  planAfterCheck(file: SourceFile): Plan {
    const { snapshot } = this;
    const plan = snapshot.plan(file);
    if (snapshot.inputs.size <= FEW_PATHS) return plan;
    const { filename = "" } = file;
    if (!this.isFullyChecked) {
      const sources = this.seenInBurst.has(filename) ? undefined : filesBehind(plan, snapshot.catalog?.config.globals);
      if (!sources || sources.some((source) => snapshot.inputs.files.get(source)?.changed())) this.refresh();
    }
    this.seenInBurst.add(filename);
    return snapshot === this.snapshot ? plan : this.snapshot.plan(file);
  }
}

const projects = new Map<string, Project>();
const byObject = new WeakMap<object, Project>();

/** One project for each config, however often a host builds its options anew. */
export function projectFor(request: ConfigRequest): Project {
  const { folder, config } = request;
  const known = typeof config === "object" && !request.aliases ? byObject.get(config) : undefined;
  if (known?.request.folder === folder) return known;

  const key = keyOf(request);
  const project = (key === undefined ? undefined : projects.get(key)) ?? new Project(request);
  if (key !== undefined) {
    projects.delete(key);
    projects.set(key, project);
  }
  if (projects.size > MOST_PROJECTS) projects.delete(projects.keys().next().value!);
  if (typeof config === "object" && !request.aliases) byObject.set(config, project);
  return project;
}

function keyOf({ folder, config, aliases }: ConfigRequest): string | undefined {
  try {
    let hasFunction = false;
    const key = JSON.stringify(
      [folder, config, aliases && describeAliases(aliases)],
      (_, value: unknown) => ((hasFunction ||= typeof value === "function"), value),
    );
    return hasFunction ? undefined : key;
  } catch {
    // A circular config; the validator says so.
    return undefined;
  }
}
