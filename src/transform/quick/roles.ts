import type * as t from "@babel/types";
import { NAMESPACE, TYPE, VALUE } from "../scope";
import { isHtmlTag, PATTERNS, type Site } from "../site";
import { isAssigned } from "../use-kinds";

/** What a mention of a name does. `unsure` is always a safe answer. */
export type Role = "value" | "type" | "typeof" | "assignment" | "declaration" | "nothing" | "unsure";

const ROLE_BY_KEY = new Map<string, Role>([
  ...`object callee arguments left right test consequent alternate argument init elements value expression expressions
    tag body superClass discriminant property key`
    .split(/\s+/)
    .map((key): [string, Role] => [key, "value"]),
  ["typeName", "type"],
  ["exprName", "typeof"],
  ["id", "declaration"],
  ["param", "declaration"],
  ["params", "declaration"],
  ["parameter", "declaration"],
  ["parameters", "declaration"],
  ["label", "nothing"],
  ["imported", "nothing"],
  ["exported", "nothing"],
  ["parameterName", "nothing"],
]);

const HERITAGE = new Set(["TSExpressionWithTypeArguments", "TSInterfaceHeritage", "TSClassImplements"]);

/** The nodes of TypeScript whose expressions are ordinary ones. */
const TRANSPARENT = new Set([
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
  "TSParameterProperty",
]);

export function roleOf(site: Site<t.Identifier | t.JSXIdentifier>): Role {
  const { key } = site;
  const holder = site.parent!.node;
  const { type } = holder;
  if (key === "property" || key === "key") {
    if (type === "TSMappedType") return "declaration";
    if (!(holder as t.MemberExpression).computed) return "nothing";
  } else if (key === "name") {
    if (type === "JSXAttribute") return "nothing";
    if (type === "JSXOpeningElement") return isHtmlTag(site as Site<t.JSXIdentifier>) ? "nothing" : valueRole(site);
    return type === "TSTypeParameter" ? "declaration" : type === "JSXNamespacedName" ? "nothing" : "unsure";
  } else if (key === "local") {
    return type.startsWith("Import") ? "declaration" : "unsure";
  } else if (type === "TSQualifiedName") {
    let whole = site.parent!;
    while (whole.key === "left") whole = whole.parent!;
    if (whole.key !== "typeName" && whole.key !== "exprName") return "unsure";
    return key === "left" ? ROLE_BY_KEY.get(whole.key)! : "nothing";
  }

  const role = ROLE_BY_KEY.get(key) ?? "unsure";
  if (role !== "value") return role;
  if (HERITAGE.has(type)) return "type";
  if (!isAssigned(site)) return valueRole(site);
  return ROLE_BY_KEY.get(patternAround(site).key) === "declaration" ? "declaration" : "assignment";
}

/** An expression can stand within something that vanishes with the types. */
export function valueRole(site: Site): Role {
  for (let step = site; step.parent; step = step.parent) {
    const holder = step.parent.node;
    const { type } = holder;
    if (type.startsWith("TS") ? !TRANSPARENT.has(type) : (holder as t.ClassDeclaration).declare) return "unsure";
    if (step.key === "key" && type !== "ObjectProperty") return "unsure";
  }
  return "value";
}

function patternAround(site: Site): Site {
  let whole = site;
  while (PATTERNS[whole.parent!.node.type] === whole.key) whole = whole.parent!;
  return whole;
}

/** Whether a declaration is sure to be what a use means. Its real scope may be wider than is seen here. */
export function isSureToBind(declaration: Site, use: Site, isType: boolean): boolean {
  // The `A` of the type `A.B` is a namespace, which only an import is sure to be.
  const region = regionOf(patternAround(declaration), !isType ? VALUE : use.key === "left" ? NAMESPACE : TYPE);
  for (let step: Site | undefined = use; step; step = step.parent) if (step.node === region) return true;
  return false;
}

/** A node within which a declaration certainly gives its name this meaning. */
function regionOf({ key, parent }: Site, meaning: number): t.Node | undefined {
  const { node } = parent!;
  if (key === "local") return blockAround(parent!.parent!);
  if (key === "params" || key === "param") return meaning === VALUE ? (node as t.Function).body : undefined;
  if (key !== "id" || !((MEANINGS[node.type] ?? 0) & meaning)) return undefined;
  return blockAround(node.type === "VariableDeclarator" ? parent!.parent! : parent!);
}

const MEANINGS: Partial<Record<string, number>> = {
  VariableDeclarator: VALUE,
  FunctionDeclaration: VALUE,
  ClassDeclaration: VALUE | TYPE,
  TSInterfaceDeclaration: TYPE,
  TSTypeAliasDeclaration: TYPE,
};

function blockAround({ parent }: Site): t.Node {
  return (parent!.node.type.startsWith("Export") ? parent!.parent! : parent!).node;
}
