import { isAbsolute } from "node:path";
import { CODE_FILE, STYLESHEET } from "../paths/file-kinds";
import { quote, showPath } from "../problems/phrases";
import { actsOnTheWorld } from "./effects";
import type { LoadedModule, Survey } from "./survey";

const ORDERED = "ordered";

/** What loading a module sets off. */
interface Traits {
  /** The import cycle that it is part of, by one member. */
  cycle?: string;
  /** A side-effect import that it leads to, such as a polyfill, which any later module may rely on. */
  barrier?: { module: string; effect: string };
  /** A module that it leads to, whose top-level code changes something that any other may read. */
  actor?: string;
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

  /** Why loading the modules `after` may not do the same as the loads `before`, for the file `self`. */
  objectionTo(self: string, before: LoadedModule[], after: string[]): string | undefined {
    const position = new Map([...new Set(after)].map((id, index) => [id, index]));
    const firsts = before.filter(({ id }, index) => before.findIndex((other) => other.id === id) === index);
    const effects = new Set(
      before.filter(({ isSideEffect, id }) => isSideEffect && !STYLESHEET.test(id)).map(({ id }) => id),
    );
    const asEffect = (...ids: string[]): string | undefined =>
      ids.filter((id) => effects.has(id)).map((id) => `${showId(id)} is imported for its side effect`)[0];
    for (const [index, { id }] of firsts.entries()) {
      const at = position.get(id);
      const loss = at === undefined ? (asEffect(id) ?? this.sensitivityOf(id)) : undefined;
      if (loss) return `${showId(id)} would no longer be loaded, and the order of loading can matter: ${loss}`;
      for (const later of firsts.slice(index + 1)) {
        const overtakes = at !== undefined && (position.get(later.id) ?? Infinity) < at;
        const cause = overtakes && (asEffect(id, later.id) ?? this.mustPrecede(self, id, later.id));
        if (cause)
          return `${showId(later.id)} would load before ${showId(id)}, and the order of loading can matter: ${cause}`;
      }
    }
    return undefined;
  }

  /** Why it can matter when a module is loaded. */
  sensitivityOf(id: string): string | undefined {
    const traits = this.traitsOf(id);
    const [key] = traits.ways.keys();
    return barrierOf(traits) ?? (key && describeWay(key, traits));
  }

  private mustPrecede(self: string, first: string, second: string): string | undefined {
    const [a, b] = [this.traitsOf(first), this.traitsOf(second)];
    // A module that leads back here can call this file's functions, which need what was loaded before it.
    if (b.cycle !== undefined && b.cycle === this.traitsOf(self).cycle)
      return `${showId(second)} imports this file back`;
    if ((a.actor ?? b.actor) && a.ways.get(ORDERED) !== b.ways.get(ORDERED))
      return describeWay(ORDERED, a.actor ? a : b);
    const [key] = [...a.ways].find(([key, way]) => (b.ways.get(key) ?? way) !== way) ?? [];
    return barrierOf(a) ?? barrierOf(b) ?? (key && describeWay(key, a));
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
        acts: !!survey && actsOnTheWorld(survey.file.program),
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
    const [own] = members.flatMap(({ id: module, loads }) =>
      loads
        .filter(({ id, isSideEffect }) => isSideEffect && !STYLESHEET.test(id))
        .map(({ id }) => ({ module, effect: id })),
    );
    const barrier = own ?? below.find((traits) => traits.barrier)?.barrier;
    const actor = members.find(({ acts }) => acts)?.id ?? below.find((traits) => traits.actor)?.actor;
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
        barrier,
        actor,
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

export function showId(id: string): string {
  return isAbsolute(id) ? showPath(id) : quote(id);
}

function barrierOf({ barrier }: Traits): string | undefined {
  return barrier && `${showId(barrier.module)} imports ${showId(barrier.effect)} for its side effect`;
}

function describeWay(key: string, { actor, ways }: Traits): string {
  if (key !== ORDERED) return `${showId(ways.get(key)!)} enters the import cycle of ${showId(key)}`;
  return actor
    ? `${showId(actor)} runs code as it loads`
    : `${showId(ways.get(key)!)} brings styles, and the later ones win`;
}
