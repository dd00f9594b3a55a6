import { isTestGlobal, isWellKnownGlobal } from "../catalog/known-globals";
import type { Binding, Replacement } from "./replacements";

/** A value that a file leaves free and that is no known global: any source may have begun to export it. */
export function isUnexplained(name: string): boolean {
  return !isWellKnownGlobal(name) && !isTestGlobal(name);
}

/** The files that a plan's names come from. Nothing if it takes all of something, so that any input counts. */
export function filesBehind(plan: { replacements: Replacement[]; bindings: Binding[] }): Set<string> | undefined {
  for (const { bulk } of plan.replacements) {
    if (bulk.isBare && bulk.syntax === "export") return undefined;
    for (const { isFromGlob } of bulk.table.sideEffects) if (isFromGlob) return undefined;
  }
  const files = new Set<string>();
  for (const { offer } of plan.bindings) if (offer.files) for (const file of offer.files) files.add(file);
  return files;
}
