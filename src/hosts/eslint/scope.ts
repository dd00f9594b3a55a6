import type { Scope, SourceCode } from "eslint";
import type { Plan } from "../../plan/plan";

/** Where rules see the file as written, this makes the names of its bare imports variables, before any of them looks. */
export function declareInScope({ scopeManager, ast }: SourceCode, plan: Plan, isSvelte: boolean): void {
  const { globalScope } = scopeManager;
  const top = scopeManager.acquire(ast, true) ?? globalScope;
  if (!globalScope || !top) return;
  const added = new Map<string, Scope.Variable>();
  // Svelte's parser declares a store's `$name` only beside a variable that it has seen.
  const stores = plan.bindings.flatMap(({ name, from }) =>
    globalScope.through.some(({ identifier }) => identifier.name === `$${name}`) && isSvelte
      ? { name: `$${name}`, from }
      : [],
  );
  for (const { name, from } of [...plan.bindings, ...stores]) {
    if (!from.isBare || from.syntax === "export" || top.set.has(name)) continue;
    // Rules expect a variable to be declared somewhere.
    const parent = ast.body.find(({ range }) => range![1] > from.node.start!) ?? ast;
    const place = { range: parent.range, loc: parent.loc };
    const specifier = { type: "ImportSpecifier", ...place, parent };
    const identifier = { type: "Identifier", name, ...place, parent: specifier };
    Object.assign(specifier, { local: identifier, imported: identifier });
    const variable = {
      name,
      scope: top,
      identifiers: [identifier],
      references: [],
      defs: [{ type: "ImportBinding", name: identifier, node: specifier, parent }],
      eslintUsed: true,
      isValueVariable: true,
      isTypeVariable: true,
    } as unknown as Scope.Variable;
    // The import hides a global of its name.
    const hidden = globalScope.set.get(name)?.references.splice(0) ?? [];
    for (const reference of hidden) variable.references.push(Object.assign(reference, { resolved: variable }));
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
