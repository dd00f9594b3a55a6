import type { BabelFile, NodePath } from "@babel/core";
import type { Project } from "../catalog/project";
import type { Problem } from "../errors/problem";
import { applyToTree } from "./apply-to-tree";
import { filesBehind, isUnexplained } from "./plan-inputs";
import { planQuickly, type QuickPlan } from "./quick/plan";
import type { SourceFile } from "./source-file";

/** Replaces a file's bulk imports. Returns the new statements, or the problems that stop the build. */
export function expand(
  file: BabelFile,
  source: SourceFile,
  project: Project,
): { added: NodePath[]; problems: Problem[] } {
  const quick = freshQuickPlan(file, source, project);
  if (quick) return { added: applyToTree(quick, file), problems: [] };

  const plan = (require("./fresh-plan") as typeof import("./fresh-plan")).planFresh(source, project);
  const canApply = plan.problems.length === 0 && plan.replacements.length > 0;
  return { added: canApply ? applyToTree(plan, file) : [], problems: plan.problems };
}

function freshQuickPlan({ scope }: BabelFile, source: SourceFile, project: Project): QuickPlan | undefined {
  const { catalog } = project.latest;
  if (!catalog) return undefined;
  const plan = planQuickly(source, catalog, project.isFullyChecked ? undefined : unexplainedIn(scope, source));
  return plan && project.confirms(source.filename ?? "", () => filesBehind(plan)) ? plan : undefined;
}

/** By Babel's reckoning, which also counts local types, but not the factories that JSX will call. */
function unexplainedIn(scope: BabelFile["scope"], { jsxFactories }: SourceFile): Set<string> {
  const free = Object.keys((scope as unknown as { globals: object }).globals);
  const factories = jsxFactories();
  if (factories)
    for (const name of [factories.element, factories.fragment]) if (!scope.hasOwnBinding(name)) free.push(name);
  return new Set(free.filter(isUnexplained));
}
