import type { Catalog } from "../catalog/catalog";
import type { Plan } from "../plan/plan";
import { hasBareImport, unboundCause, unboundFix, unexplained } from "../plan/unbound";
import type { Problem } from "../problems/problem";
import { locateNode, type SourceFile } from "../syntax/source-file";

/** What `$globals` would stop, as warnings for a config that does not set it. */
export function unboundNames(file: SourceFile, plan: Plan, catalog: Catalog, known: Set<string>): Problem[] {
  if (catalog.config.globals || plan.problems.length > 0 || !hasBareImport(plan)) return [];
  return unexplained(plan.unbound, known).map(({ name, site }) => ({
    code: "BULK_UNBOUND_NAME",
    warning: true,
    cause: unboundCause(name),
    fix: unboundFix(name, plan, catalog),
    location: locateNode(file, site.node),
  }));
}
