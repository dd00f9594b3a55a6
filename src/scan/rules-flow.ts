import type * as t from "@babel/types";
import { callable, erased, except, nothing, scoped } from "./rules-javascript";
import { declaresGeneric, refersBy, typeParameter } from "./rules-typescript";
import { EVERY_MEANING, TYPE, VALUE } from "./scope";
import type { Site } from "./site";
import type { Rules, Walker } from "./walker";

const declaration = declaresGeneric(EVERY_MEANING);

function declaresTypedName(walker: Walker, site: Site): void {
  walker.child(site, "id", (id) => walker.bind(id, walker.scope));
}

function declaresFunction(walker: Walker, site: Site): void {
  walker.declare((site.node as t.FunctionDeclaration).id, VALUE);
  callable(walker, site);
  walker.child(site, "rendersType");
}

/** Babel's parser takes these keywords for names. */
const KEYWORDS = new Set(["bigint", "never", "undefined", "unknown"]);
const type = refersBy("id", TYPE);
const superclass = erased(refersBy("id", VALUE));

export const flowRules: Rules & Record<string, (walker: Walker, site: Site<never>) => void> = {
  GenericTypeAnnotation(walker: Walker, site: Site<t.GenericTypeAnnotation>) {
    if (!KEYWORDS.has((site.node.id as t.Identifier).name)) type(walker, site);
  },
  InterfaceExtends(walker: Walker, site: Site) {
    (site.parent!.node.type === "DeclareClass" && site.key !== "implements" ? superclass : type)(walker, site);
  },
  ClassImplements: refersBy("id", TYPE),
  TypeofTypeAnnotation: erased(refersBy("argument", VALUE)),
  ObjectTypeProperty: except("key"),
  ObjectTypeIndexer: except("id"),
  ObjectTypeInternalSlot: except("id"),
  FunctionTypeParam: except("name"),
  FunctionTypeAnnotation: scoped(false),
  TypeParameter: typeParameter,

  TypeAlias: declaration,
  OpaqueType: declaration,
  InterfaceDeclaration: declaration,
  DeclareTypeAlias: declaration,
  DeclareOpaqueType: declaration,
  DeclareInterface: declaration,
  DeclareClass: declaration,
  DeclareVariable: declaresTypedName,
  DeclareFunction: declaresTypedName,
  DeclareExportAllDeclaration: nothing,
  DeclareExportDeclaration: erased((walker: Walker, site: Site<t.DeclareExportDeclaration>) => {
    if (!site.node.source) walker.children(site);
  }),
  DeclareModule(walker: Walker, site: Site) {
    const outer = walker.enter(true);
    walker.child(site, "body");
    walker.scope = outer;
  },
  EnumDeclaration: (walker: Walker, { node }: Site<t.EnumDeclaration>) => walker.declare(node.id, EVERY_MEANING),

  // Only hermes-parser makes these.
  ComponentDeclaration: declaresFunction,
  HookDeclaration: declaresFunction,
  DeclareComponent: declaration,
  DeclareHook: declaresTypedName,
  DeclareEnum: declaresTypedName,
  DeclareNamespace: declaration,
  ComponentTypeAnnotation: scoped(false),
  HookTypeAnnotation: scoped(false),
  ConditionalTypeAnnotation: scoped(false),
  ObjectTypeMappedTypeProperty: scoped(false),
  ComponentTypeParameter: except("name"),
  TupleTypeLabeledElement: except("label"),
  TupleTypeSpreadElement: except("label"),
  TypePredicate: except("parameterName"),
};
