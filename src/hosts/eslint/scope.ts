import type { Scope, SourceCode } from "eslint";
import type { Plan } from "../../plan/plan";

/** Makes the names of a file's bare imports variables of its top scope, before any other rule looks. */
export function declareInScope({ scopeManager, ast }: SourceCode, plan: Plan): void {
  const { globalScope } = scopeManager;
  const top = scopeManager.acquire(ast, true) ?? globalScope;
  if (!globalScope || !top) return;
  const added = new Map<string, Scope.Variable>();
  for (const { name, from } of plan.bindings) {
    if (!from.isBare || from.syntax === "export" || top.set.has(name)) continue;
    const variable = {
      name,
      scope: top,
      identifiers: [],
      references: [],
      defs: [],
      eslintUsed: true,
      isValueVariable: true,
      isTypeVariable: true,
    };
    top.set.set(name, variable);
    top.variables.push(variable);
    added.set(name, variable);
  }
  for (const scope of new Set([top, globalScope])) {
    const unresolved = scope.through.filter((reference) => {
      const variable = added.get(reference.identifier.name);
      if (variable && scope === top) {
        reference.resolved = variable;
        variable.references.push(reference);
      }
      return !variable;
    });
    Object.assign(scope, { through: unresolved });
  }
}
