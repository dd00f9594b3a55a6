import type * as t from "@babel/types";
import type { Site } from "./site";
import type { Use } from "./walker";

/** The uses that are not tested with `typeof` first. */
export function unguarded(uses: Use[]): Use[] {
  const tests = uses.filter(({ site }) => (site.parent!.node as t.UnaryExpression).operator === "typeof");
  return uses.filter((use) => !tests.some((test) => test.name === use.name && guards(test.site, use.site)));
}

function guards(test: Site, use: Site): boolean {
  if (test === use) return true;
  for (let step = test.parent!; step.parent; step = step.parent) {
    const holder = step.parent.node;
    // `if (typeof a === "undefined") return;` guards the rest of its block.
    const region = holder.type === "IfStatement" ? step.parent.parent!.node : holder;
    const isCondition =
      step.key === "test" ||
      step.key === "discriminant" ||
      (holder.type === "LogicalExpression" && step.key === "left");
    if (isCondition && isWithin(use, region)) return true;
    // Once the outcome is kept or returned, it can guard any place.
    const isKept =
      step.key === "init" || holder.type === "ReturnStatement" || holder.type === "ArrowFunctionExpression";
    if (isKept) return /^(Binary|Logical|Unary)Expression$/.test(step.node.type) && step !== test.parent;
    if (/Statement$/.test(holder.type)) break;
  }
  return false;
}

function isWithin(site: Site | undefined, region: t.Node): boolean {
  return site !== undefined && (site.node === region || isWithin(site.parent, region));
}
