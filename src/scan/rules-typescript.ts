import type * as t from "@babel/types";
import { declaresOnlyTypes, nameOf, namesDeclaredBy } from "../syntax/nodes";
import { callable, erased, except, isDeclared, member, nothing } from "./rules-javascript";
import { EVERY_MEANING, NAMESPACE, TYPE, VALUE } from "./scope";
import type { Site } from "./site";
import type { Rules, Walker } from "./walker";

/** A node that names a type or a value under `key`, perhaps with type arguments. */
export function refersBy(key: string, meanings: number): (walker: Walker, site: Site) => void {
  const named = [key];
  return (walker, site) => {
    walker.child(site, key, (name) => walker.referToHead(name, meanings));
    walker.children(site, named);
  };
}

const ID = ["id"];

/** A declaration whose type parameters are visible only inside it. */
export function declaresGeneric(meanings: number): (walker: Walker, site: Site) => void {
  return (walker, site) => {
    walker.declare((site.node as t.TypeAlias).id, meanings);
    const outer = walker.enter();
    walker.children(site, ID);
    walker.scope = outer;
  };
}

/** Babel 7 has the name as a string, and Babel 8 as an identifier. */
export function typeParameter(walker: Walker, site: Site): void {
  const name = (site.node as { name: string | t.Identifier }).name;
  walker.scope.declare(typeof name === "string" ? name : name.name, TYPE);
  walker.children(site, ["name"]);
}

function namespace(walker: Walker, site: Site<t.TSModuleDeclaration>): void {
  const { node } = site;
  const outer = walker.scope;
  const isGlobal = node.kind === "global" || node.global === true;
  const [first] = isGlobal ? [] : namesDeclaredBy(node);
  const meanings = declaresOnlyTypes(node) ? NAMESPACE : NAMESPACE | VALUE;
  const steps = first === undefined ? [] : pathOf(node.id);
  // The `B` of `namespace A.B` is an export of `A`.
  let isExported = site.key === "body" && site.index === -1;
  for (const step of steps) {
    const { scope } = walker;
    isExported ||= scope.exported !== undefined && scope.exported === walker.exportsTo;
    const home = isExported ? scope.exported! : scope;
    for (const each of [scope, home]) each.declare(step, meanings);
    walker.enter(true);
    walker.scope.exported = home.membersOf(step);
    isExported = true;
  }
  if (steps.length === 0) walker.enter(true);
  const before = walker.exportsTo;
  // In an ambient namespace everything is exported.
  walker.exportsTo = node.declare ? walker.scope.exported : undefined;
  walker.child(site, "body");
  walker.exportsTo = before;
  walker.scope = outer;
}

function pathOf(id: t.Node): string[] {
  return id.type === "TSQualifiedName" ? [...pathOf(id.left), id.right.name] : [(id as t.Identifier).name];
}

const heritage = refersBy("expression", TYPE);

export const typescriptRules: Rules & Record<string, (walker: Walker, site: Site<never>) => void> = {
  TSTypeAnnotation: (walker: Walker, site: Site<t.TSTypeAnnotation>) =>
    walker.visit(site, "typeAnnotation", site.node.typeAnnotation),
  TSTypeReference: refersBy("typeName", TYPE),
  TSTypeQuery: erased(refersBy("exprName", VALUE)),
  TSExpressionWithTypeArguments: heritage,
  TSInterfaceHeritage: heritage,
  TSClassImplements: heritage,
  TSImportType: except("qualifier", "options"),
  TSTypePredicate: except("parameterName"),
  TSNamedTupleMember: except("label"),
  TSNamespaceExportDeclaration: nothing,
  TSPropertySignature: erased(member),

  TSMethodSignature: erased(callable),
  TSCallSignatureDeclaration: callable,
  TSConstructSignatureDeclaration: callable,
  TSIndexSignature: callable,
  TSFunctionType: callable,
  TSConstructorType: callable,
  TSDeclareMethod: erased(callable),
  TSDeclareFunction(walker: Walker, site: Site<t.TSDeclareFunction>) {
    walker.declare(site.node.id, VALUE);
    callable(walker, site);
  },

  TSInterfaceDeclaration: declaresGeneric(TYPE),
  TSTypeAliasDeclaration: declaresGeneric(TYPE),
  TSTypeParameter: typeParameter,
  TSMappedType(walker: Walker, site: Site<t.TSMappedType>) {
    const outer = walker.enter();
    walker.declare((site.node as { key?: t.Node }).key, TYPE);
    walker.children(site, ["key"]);
    walker.scope = outer;
  },
  TSConditionalType(walker: Walker, site: Site) {
    walker.child(site, "checkType");
    const outer = walker.enter();
    walker.inferScopes.push(walker.scope);
    walker.child(site, "extendsType");
    walker.inferScopes.pop();
    walker.child(site, "trueType");
    walker.scope = outer;
    walker.child(site, "falseType");
  },
  TSInferType(walker: Walker, site: Site) {
    // `infer R` belongs to its conditional type, even from inside a function type.
    const { scope } = walker;
    walker.scope = walker.inferScopes.at(-1) ?? scope;
    walker.children(site);
    walker.scope = scope;
  },

  TSEnumDeclaration: erased((walker: Walker, site: Site<t.TSEnumDeclaration>) => {
    walker.declare(site.node.id, EVERY_MEANING);
    const outer = walker.enter();
    walker.scope.exported = outer.membersOf(`enum ${site.node.id.name}`);
    walker.children(site, ID);
    walker.scope = outer;
  }, isDeclared),
  TSEnumMember(walker: Walker, site: Site<t.TSEnumMember>) {
    walker.scope.exported!.declare(nameOf(site.node.id), VALUE);
    walker.child(site, "initializer");
  },
  TSModuleDeclaration: erased(namespace, isDeclared),
  TSImportEqualsDeclaration(walker: Walker, site: Site<t.TSImportEqualsDeclaration>) {
    walker.declare(site.node.id, EVERY_MEANING);
    walker.child(site, "moduleReference", (name) => walker.referToHead(name, NAMESPACE | VALUE));
  },
};
