import { isAbsolute } from "node:path";
import { CODE_FILE, STYLESHEET } from "../paths/file-kinds";
import { actsOnTheWorld } from "./effects";
import type { LoadedModule, Survey } from "./survey";

const ORDERED = "ordered";

/** What loading a module sets off. */
interface Traits {
  /** The import cycle that it is part of, by one member. */
  cycle?: string;
  /** It leads to a side-effect import, such as a polyfill, which any later module may rely on. */
  isBarrier: boolean;
  /** It leads to a top-level statement that changes something outside its module, which any other may read. */
  acts: boolean;
  /**
   * For each thing whose outcome depends on who loads it first, the way that this module takes to it:
   * the member at which it enters a cycle, and under `ORDERED` its stylesheets and top-level calls.
   */
  ways: Map<string, string>;
}

/** Knows which two imports of a file may trade places. */
export class LoadOrder {
  private readonly traits = new Map<string, Traits>();

  /** `read` gives nothing for a file that cannot be read. */
  constructor(private readonly read: (file: string) => Survey | undefined) {}

  /** Whether loading the modules `after` does the same as the loads `before`, for the file `self`. */
  keeps(self: string, before: LoadedModule[], after: string[]): boolean {
    const position = new Map([...new Set(after)].map((id, index) => [id, index]));
    const firsts = before.filter(({ id }, index) => before.findIndex((other) => other.id === id) === index);
    const effects = new Set(
      before.filter(({ isSideEffect, id }) => isSideEffect && !STYLESHEET.test(id)).map(({ id }) => id),
    );
    return firsts.every(({ id }, index) => {
      const at = position.get(id);
      if (at === undefined) return !effects.has(id) && !this.isSensitive(id);
      const overtakes = (later: LoadedModule): boolean => (position.get(later.id) ?? Infinity) < at;
      return firsts
        .slice(index + 1)
        .every(
          (later) =>
            !overtakes(later) || !(effects.has(id) || effects.has(later.id) || this.mustPrecede(self, id, later.id)),
        );
    });
  }

  isSensitive(id: string): boolean {
    const { isBarrier, ways } = this.traitsOf(id);
    return isBarrier || ways.size > 0;
  }

  private mustPrecede(self: string, first: string, second: string): boolean {
    const [a, b] = [this.traitsOf(first), this.traitsOf(second)];
    // A module that leads back here can call this file's functions, which need what was loaded before it.
    const leadsBack = b.cycle !== undefined && b.cycle === this.traitsOf(self).cycle;
    const actsApart = (a.acts || b.acts) && a.ways.get(ORDERED) !== b.ways.get(ORDERED);
    return (
      a.isBarrier ||
      b.isBarrier ||
      leadsBack ||
      actsApart ||
      [...a.ways].some(([key, way]) => (b.ways.get(key) ?? way) !== way)
    );
  }

  private traitsOf(id: string): Traits {
    if (!this.traits.has(id)) this.explore(id);
    return this.traits.get(id)!;
  }

  /** Tarjan's algorithm, with a stack of its own: import chains can outgrow the call stack. */
  private explore(start: string): void {
    const open = new Map<string, Module>();
    const pending: Module[] = [];
    const enter = (id: string): Module => {
      const survey = isAbsolute(id) && CODE_FILE.test(id) ? this.read(id) : undefined;
      const loads = survey?.loads.map(({ id, isSideEffect }) => ({ id, isSideEffect })) ?? [];
      const module = {
        id,
        loads,
        acts: survey?.file.program.body.some(actsOnTheWorld) ?? false,
        index: pending.length,
        low: pending.length,
        next: 0,
      };
      open.set(id, module);
      pending.push(module);
      return module;
    };
    for (const path = [enter(start)]; path.length > 0;) {
      const module = path.at(-1)!;
      const load = module.loads[module.next++];
      if (load) {
        if (this.traits.has(load.id)) continue;
        const known = open.get(load.id);
        if (known) module.low = Math.min(module.low, known.index);
        else path.push(enter(load.id));
        continue;
      }
      path.pop();
      if (module.low === module.index) this.settle(pending.splice(module.index));
      else path.at(-1)!.low = Math.min(path.at(-1)!.low, module.low);
    }
  }

  private settle(members: Module[]): void {
    const cycle = members.length > 1 ? members[0]!.id : undefined;
    const loads = members.flatMap((member) => member.loads);
    const below = loads.flatMap(({ id }) => this.traits.get(id) ?? []);
    const isBarrier =
      below.some((traits) => traits.isBarrier) ||
      loads.some(({ id, isSideEffect }) => isSideEffect && !STYLESHEET.test(id));
    const acts = [...members, ...below].some((each) => each.acts);
    const firstWays = new Map<string, string>();
    const varying = new Set<string>(
      members.some((member) => member.acts || STYLESHEET.test(member.id)) ? [ORDERED] : [],
    );
    for (const [key, way] of below.flatMap(({ ways }) => [...ways])) {
      if (!firstWays.has(key)) firstWays.set(key, way);
      else if (firstWays.get(key) !== way && (cycle !== undefined || key === ORDERED)) varying.add(key);
    }
    if (cycle !== undefined) varying.add(cycle);
    for (const { id } of members) {
      this.traits.set(id, {
        cycle,
        isBarrier,
        acts,
        ways: new Map([...firstWays, ...[...varying].map((key) => [key, id] as const)]),
      });
    }
  }
}

interface Module {
  id: string;
  loads: Omit<LoadedModule, "statement">[];
  acts: boolean;
  index: number;
  low: number;
  next: number;
}
