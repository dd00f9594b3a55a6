import type { Project } from "../catalog/project";
import { filesBehind, isUnexplained } from "./plan-inputs";
import { planFile, type Plan } from "./plan";
import { VALUE } from "./scope";
import type { SourceFile } from "./source-file";

/** Plans a file, and again if what the plan rests on has changed since the project was last checked. */
export function planFresh(file: SourceFile, project: Project): Plan {
  const plan = planFile(file, project.latest);
  const restsOn = (): Set<string> | undefined =>
    plan.problems.length > 0 || plan.unbound.some(({ name, meanings }) => meanings === VALUE && isUnexplained(name))
      ? undefined
      : filesBehind(plan);
  return project.confirms(file.filename ?? "", restsOn) ? plan : planFile(file, project.latest);
}
