import type * as t from "@babel/types";
import { isWellKnownGlobal } from "../globals/known";
import { isDeclaredGlobal } from "../globals/libraries";
import type { Plan } from "../plan/plan";
import { nearest, quote } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { locateNode, type SourceFile } from "../syntax/source-file";

export function unusedImports(file: SourceFile, plan: Plan): (Problem & { node: t.Node })[] {
  return (plan.problems.length > 0 ? [] : plan.replacements)
    .filter(({ givesNothing }) => givesNothing)
    .map(({ bulk: { node, specifier, exporter } }) => ({
      code: "BULK_UNUSED_IMPORT",
      warning: true,
      cause: `${quote(specifier)} gives this file nothing.`,
      fix: likelyTypo(plan, [...exporter.offers.keys()]) ?? "Remove it.",
      location: locateNode(file, node),
      node,
    }));
}

function likelyTypo({ unbound }: Plan, offered: string[]): string | undefined {
  for (const name of new Set(unbound.map((use) => use.name))) {
    const near = isDeclaredGlobal(name) || isWellKnownGlobal(name) ? undefined : nearest(name, offered);
    if (near && near[1] <= name.length / 4) return `Is ${name} meant to be ${near[0]}? If not, remove the import.`;
  }
  return undefined;
}
