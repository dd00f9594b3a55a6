import { isHostGlobal } from "../globals/known";
import type { Plan, Replacement } from "../plan/plan";
import { VALUE } from "../scan/scope";
import type { Use } from "../scan/walker";

/** The files that a plan's names come from. Nothing if a change to any input could alter it. */
export function filesBehind(
  { problems, unbound, replacements, bindings }: Plan,
  globals: Set<string> | undefined,
): string[] | undefined {
  // Any source may have begun to export a value that is no known global.
  const isUnexplained = ({ name, meanings }: Use): boolean =>
    meanings === VALUE && !isHostGlobal(name) && !globals?.has(name);
  const takesAll = ({ bulk }: Replacement): boolean =>
    (bulk.isBare && bulk.syntax === "export") || bulk.exporter.sideEffects.some(({ isFromGlob }) => isFromGlob);
  if (problems.length > 0 || unbound.some(isUnexplained) || replacements.some(takesAll)) return undefined;
  return bindings.flatMap(({ offer }) => offer.files ?? []);
}
