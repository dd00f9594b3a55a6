import { isTestGlobal, isWellKnownGlobal } from "../catalog/known-globals";
import type { Project } from "../catalog/project";
import { planFile, type Plan } from "./plan";
import { VALUE } from "./scope";
import type { SourceFile } from "./source-file";

/** Plans a file, and again if what the plan rests on has changed since the project was last checked. */
export function planFresh(file: SourceFile, project: Project): Plan {
  const plan = planFile(file, project.latest);
  return project.confirms(file.filename ?? "", () => filesBehind(plan)) ? plan : planFile(file, project.latest);
}

/** Nothing when any input could change the plan: it fails, takes all of something, or leaves a name unexplained. */
function filesBehind({ problems, replacements, unbound, bindings }: Plan): Set<string> | undefined {
  const isOpen =
    problems.length > 0 ||
    replacements.some(
      ({ bulk }) =>
        (bulk.isBare && bulk.syntax === "export") || bulk.table.sideEffects.some(({ isFromGlob }) => isFromGlob),
    ) ||
    unbound.some(({ name, meanings }) => meanings === VALUE && !isWellKnownGlobal(name) && !isTestGlobal(name));
  return isOpen ? undefined : new Set(bindings.flatMap(({ offer }) => offer.files ?? []));
}
