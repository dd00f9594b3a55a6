import type { BabelFile, NodePath } from "@babel/core";
import type { Project } from "../catalog/project";
import type { Problem } from "../errors/problem";
import { isBabel7 } from "../host-babel";
import { applyToTree } from "./apply-to-tree";
import { planFresh } from "./fresh-plan";
import type { SourceFile } from "./source-file";

/** Replaces a file's bulk imports. Returns the new statements, or the problems that stop the build. */
export function expand(
  file: BabelFile,
  source: SourceFile,
  project: Project,
): { added: NodePath[]; problems: Problem[] } {
  const plan = planFresh(source, project);
  if (plan.problems.length > 0 || plan.replacements.length === 0) return { added: [], problems: plan.problems };

  const hasAttributes = plan.replacements.some(({ emitted }) =>
    emitted.some((each) => "attributes" in each && each.attributes),
  );
  // Without its syntax plugin, Babel 7 prints attributes in a form that was withdrawn.
  if (hasAttributes && isBabel7())
    (file.opts.generatorOpts as { importAttributesKeyword?: string }).importAttributesKeyword ??= "with";
  return { added: applyToTree(plan, file.path), problems: [] };
}
