import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { findReferences } from "../scan/find-uses";
import type { Scope } from "../scan/scope";
import type { Site } from "../scan/site";
import { isAssigned } from "../scan/use-kinds";
import type { Use } from "../scan/walker";
import { namesDeclaredBy } from "../syntax/nodes";
import { isInClass, isModuleThis } from "./commonjs-places";

/** A script's variables, and where each is used. */
export class Variables {
  private readonly byName: Map<string, Use[]>;
  private readonly declared: Map<t.Node, Scope>;

  constructor(private readonly program: t.Program) {
    const { references, declared } = findReferences(program);
    this.byName = groupBy(references, ({ name }) => name);
    this.declared = declared;
  }

  free(name: string): Use[] {
    return this.ownedBy(undefined, name);
  }

  /** Nothing for a variable that the file does not declare. */
  referencesTo(id: t.Identifier, scope: Scope): Use[] | undefined {
    const owner = this.declared.get(id) ?? scope.ownerOf(id.name);
    return owner && this.ownedBy(owner, id.name);
  }

  /** Whether a function outside any class assigns to a member of its `this`, or hands it on. */
  get writesToThis(): boolean {
    const mayWrite = (site: Site): boolean =>
      site.key === "object" ? isAssigned(site.parent!) : site.key === "init" || site.key === "arguments";
    return this.free("this").some(({ site }) => mayWrite(site) && !isInClass(site) && !isModuleThis(site));
  }

  /** Whether a member of some variable of this name is assigned to. */
  isWrittenTo(name: string): boolean {
    return this.byName.get(name)?.some(({ site }) => site.key === "object" && isAssigned(site.parent!)) ?? false;
  }

  /** The first value of a top-level variable, or the function or class that it is. */
  topDeclarationOf(name: string, scope: Scope): t.Node | undefined {
    if (scope.ownerOf(name)?.parent) return undefined;
    const [declaration, again] = this.program.body.filter((node) => namesDeclaredBy(node).includes(name));
    if (again) return undefined;
    if (declaration?.type !== "VariableDeclaration") return declaration;
    return declaration.declarations.find(({ id }) => (id as t.Identifier).name === name)?.init ?? undefined;
  }

  /** The function that a call runs: one written in place, or the factory that a UMD wrapper was given. */
  functionCalledBy(call: Site, scope: Scope): t.Function | undefined {
    const { callee } = call.node as t.CallExpression;
    if (callee.type !== "Identifier") return isFunction(callee) ? callee : undefined;
    const owner = scope.ownerOf(callee.name);
    for (let step = call.parent; step && owner; step = step.parent) {
      const index =
        step.key === "callee" && isFunction(step.node)
          ? step.node.params.findIndex(
              (each) => (each as t.Identifier).name === callee.name && this.declared.get(each) === owner,
            )
          : -1;
      const factory = (step.parent?.node as t.CallExpression | undefined)?.arguments?.[index];
      if (factory) return isFunction(factory) ? factory : undefined;
    }
    return undefined;
  }

  private ownedBy(owner: Scope | undefined, name: string): Use[] {
    return (this.byName.get(name) ?? []).filter(({ scope }) => scope.ownerOf(name) === owner);
  }
}

function isFunction(node: t.Node): node is t.FunctionExpression | t.ArrowFunctionExpression {
  return node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression";
}
