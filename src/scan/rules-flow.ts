import { erased, except, nothing, scoped } from "./rules-javascript";
import { declaresGeneric, refersBy, typeParameter } from "./rules-typescript";
import { EVERY_MEANING, TYPE, VALUE } from "./scope";
import type { Site } from "./site";
import type { Rules, Walker } from "./walker";

const declaration = declaresGeneric(EVERY_MEANING);

function declaresTypedName(walker: Walker, site: Site): void {
  walker.child(site, "id", (id) => walker.bind(id, walker.scope));
}

export const flowRules: Rules = {
  GenericTypeAnnotation: refersBy("id", TYPE),
  InterfaceExtends: refersBy("id", TYPE),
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
  DeclareExportDeclaration: erased((walker, site) => {
    if (!site.node.source) walker.children(site);
  }),
  DeclareModule(walker, site) {
    const outer = walker.enter(true);
    walker.child(site, "body");
    walker.scope = outer;
  },
  EnumDeclaration: (walker, { node }) => walker.declare(node.id, EVERY_MEANING),
};
