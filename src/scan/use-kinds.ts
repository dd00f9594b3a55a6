import type * as t from "@babel/types";
import { isWrapper, staticKey } from "../syntax/nodes";
import type { Language, Need } from "../syntax/source-file";
import type { Site } from "./site";

/** Whether a use needs its import at run time. `site` is the name, or all of `x.a`. */
export function needsValue(need: Need, site: Site): boolean {
  return need === "value" || need === "either" || (need === "type" && isInDecoratedSignature(site));
}

/** Whether a use is imported without `type`. Flow has no `typeof` of a name that was imported as a type. */
export function importsValue(need: Need, site: Site, language: Language): boolean {
  return (
    needsValue(need, site) || (need === "typeof" && language === "flow" && site.parent!.node.type !== "ExportSpecifier")
  );
}

export function isAssigned(site: Site): boolean {
  let target = site;
  while (target.key === "expression" && isWrapper(target.parent!.node)) target = target.parent!;
  const parent = target.parent!;
  switch (parent.node.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return target.key === "left";
    case "UpdateExpression":
    case "ArrayPattern":
    case "RestElement":
      return true;
    case "UnaryExpression":
      return parent.node.operator === "delete";
    case "ObjectProperty":
      return target.key === "value" && parent.parent!.node.type === "ObjectPattern";
    default:
      return false;
  }
}

const AROUND_METADATA_TYPE = new Set([
  "TSQualifiedName",
  "TSUnionType",
  "TSIntersectionType",
  "TSParenthesizedType",
  "TSTypeAnnotation",
]);
const PARAMETERS = new Set([
  "Identifier",
  "AssignmentPattern",
  "ObjectPattern",
  "ArrayPattern",
  "RestElement",
  "TSParameterProperty",
]);

/** Whether decorator metadata would hold this type's value: it is the whole type of a decorated member or of its parameter. */
function isInDecoratedSignature(site: Site): boolean {
  let step = site.parent!;
  while (step.node.type === "TSQualifiedName") step = step.parent!;
  if (step.node.type !== "TSTypeReference") return false;
  step = step.parent!;
  // The metadata of `...rest: T[]` is `T`.
  if (step.node.type === "TSArrayType" && step.parent!.parent!.node.type === "RestElement") step = step.parent!;
  while (AROUND_METADATA_TYPE.has(step.node.type) || PARAMETERS.has(step.node.type)) step = step.parent!;
  if (step.parent?.node.type !== "ClassBody") return false;
  const member = step.node as t.ClassMethod;
  return (
    isDecorated(member) ||
    member.params?.some(isDecorated) ||
    (member.kind === "constructor" && isDecorated(step.parent.parent!.node))
  );
}

function isDecorated(node: t.Node): boolean {
  if ((node as t.Class).decorators?.length) return true;
  if (node.type === "TSParameterProperty") return isDecorated(node.parameter);
  return node.type === "AssignmentPattern" && isDecorated(node.left);
}

/** For the `x` of `x.a`, `<x.A>` or the type `x.T`: the member, and the site of the whole. */
export function memberRead({ parent, key }: Site): { name: string; site: Site } | undefined {
  const node = parent!.node;
  let name: string | undefined;
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") {
    name = key === "object" ? staticKey(node.property, node.computed) : undefined;
  } else if (node.type === "JSXMemberExpression") name = node.property.name;
  else if (node.type === "TSQualifiedName") name = node.right.name;
  else if (node.type === "QualifiedTypeIdentifier") name = node.id.name;
  return name === undefined ? undefined : { name, site: parent! };
}

/** Whether a name is called as a test is declared: with a title and a function. */
export function declaresTest({ parent, key }: Site): boolean {
  if (key === "object") return declaresTest(parent!);
  const [title, body] = key === "callee" ? (parent!.node as t.CallExpression).arguments : [];
  return /^(String|Template)Literal$/.test(title?.type ?? "") && /FunctionExpression$/.test(body?.type ?? "");
}
