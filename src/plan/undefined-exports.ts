import type * as t from "@babel/types";
import { didYouMean } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { namesDeclaredBy } from "../syntax/nodes";
import { reporterFor, type SourceFile } from "../syntax/source-file";
import type { Plan } from "./plan";

/**
 * The parser's check of `export { a }`, made again: it is switched off so that `a` may come from a
 * bulk import. `isBound` answers for variables, wherever they are hoisted from.
 */
export function undefinedExports(file: SourceFile, isBound: (name: string) => boolean): Problem[] {
  const problems: Problem[] = [];
  let declared: Set<string> | undefined;
  for (const node of file.program.body.filter(exportsLocals)) {
    for (const { local } of node.specifiers as t.ExportSpecifier[]) {
      if (isBound(local.name)) continue;
      declared ??= new Set(file.program.body.flatMap(topLevelNames));
      if (declared.has(local.name)) continue;
      const fix = `${didYouMean(local.name, declared)}Declare or import it, or remove it from the export.`;
      reporterFor(file, problems)("BULK_UNDEFINED_EXPORT", local, `Export '${local.name}' is not defined.`, fix);
    }
  }
  return problems;
}

export function exportsLocals(node: t.Statement): node is t.ExportNamedDeclaration {
  return node.type === "ExportNamedDeclaration" && !node.source && node.specifiers.length > 0;
}

function topLevelNames(node: t.Statement): string[] {
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  return namesDeclaredBy("declaration" in node ? node.declaration : node);
}

/** All that would stop the build of this file. */
export function buildProblems(file: SourceFile, plan: Plan): Problem[] {
  if (plan.problems.length > 0 || !file.program.body.some(exportsLocals)) return plan.problems;
  const free = new Set(plan.unbound.map(({ name }) => name));
  return undefinedExports(file, (name) => !free.has(name));
}
