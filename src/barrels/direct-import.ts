import type { Graph } from "../exports/graph";
import type { Hop } from "../exports/trace";
import type { ModuleRef } from "../paths/specifiers";
import type { Mode } from "../resolve/modes";

/** Where a name is imported from, with `direct`. */
export interface DirectImport {
  module: ModuleRef;
  imported: string;
  /** Why the name stays on its barrel. */
  reason?: string;
  /** The barrels that it passes, in each build of them. */
  skips?: Skip[];
  /** Its place in each barrel on the way. */
  position?: number[];
}

/** `file` is loaded where `barrel` would have been. */
export interface Skip {
  barrel: string;
  file: string;
  mode: Mode;
}

export interface Barrel {
  module: ModuleRef;
  file: string;
  /** Where its specifier is resolved from. */
  folder: string;
  /** The entry's `extension` option. */
  extension?: string;
}

export function positionOf(hops: Hop[], graph: Graph): number[] {
  return hops
    .slice(1)
    .map(({ via }, index) => graph.summaryOf(hops[index]!.file).loading.loads.findIndex(({ from }) => from === via));
}

export function comparePositions(a: number[] = [], b: number[] = []): number {
  const index = a.findIndex((step, at) => step !== b[at]);
  // A barrel is finished after all that it passes on, but one that is loaded anyway goes first.
  return index === -1 || index >= b.length ? a.length - b.length : a[index]! - b[index]!;
}
