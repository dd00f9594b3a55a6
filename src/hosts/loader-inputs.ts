import type { Snapshot } from "../project/snapshot";

/** The part of a loader's context that says what its result rests on. */
export interface Dependent {
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  addMissingDependency(path: string): void;
}

/** A file with no bulk import depends on the prefix alone, and is spared when a source changes. */
export function addInputs(dependent: Dependent, { inputs, files, configProbes }: Snapshot, hasPrefix: boolean): void {
  if (!hasPrefix) return configProbes.forEach(({ path }) => dependent.addDependency(path));
  for (const file of files) dependent.addDependency(file);
  for (const folder of inputs.globRoots) dependent.addContextDependency(folder);
  for (const path of inputs.absent) dependent.addMissingDependency(path);
}
