import type * as t from "@babel/types";

export type Child = t.Node | (t.Node | null)[] | null | undefined;

/** For each part of a binding pattern, the key that leads on to the names that it declares. */
export const PATTERNS: Partial<Record<string, string>> = {
  ObjectPattern: "properties",
  ObjectProperty: "value",
  // In Svelte's trees.
  Property: "value",
  ArrayPattern: "elements",
  AssignmentPattern: "left",
  RestElement: "argument",
  TSParameterProperty: "parameter",
  ComponentParameter: "local",
};

/** What parsers and printers hang on a node beside its children. */
const NOT_CHILDREN = new Set(
  "loc range extra leadingComments innerComments trailingComments comments tokens errors parent original".split(" "),
);

/** The commonest nodes whose shape all parser versions share: looking through a node's keys is slow. */
const KNOWN_KEYS = new Map<string, readonly string[]>([
  ...`NumericLiteral BooleanLiteral NullLiteral ThisExpression JSXIdentifier JSXText TSAnyKeyword TSStringKeyword
    TSNumberKeyword TSBooleanKeyword TSVoidKeyword`
    .split(/\s+/)
    .map((type): [string, string[]] => [type, []]),
  ["IfStatement", ["test", "consequent", "alternate"]],
  ["ConditionalExpression", ["test", "consequent", "alternate"]],
  ["UnaryExpression", ["argument"]],
  ["ArrayExpression", ["elements"]],
  ["TSTypeReference", ["typeName", "typeParameters", "typeArguments"]],
  ["TSTypeParameterInstantiation", ["params"]],
  ["TSTypeParameterDeclaration", ["params"]],
  ["TSPropertySignature", ["key", "typeAnnotation"]],
  ["TSUnionType", ["types"]],
]);

/** The keys under which a node has children. Read from the node, so that the trees of every parser version will do. */
export function childKeys(node: t.Node): readonly string[] {
  const known = KNOWN_KEYS.get(node.type);
  if (known) return known;
  const keys: string[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof t.Node];
    if (typeof value === "object" && value !== null && !NOT_CHILDREN.has(key)) keys.push(key);
  }
  return keys;
}

export function childOf(node: t.Node, key: string): Child {
  return (node as unknown as Record<string, Child>)[key];
}

/** Visits a node and all below it, each before its children. */
export function forEachNode(node: Child, visit: (node: t.Node) => void): void {
  if (Array.isArray(node)) return node.forEach((each) => forEachNode(each, visit));
  if (!node?.type) return;
  visit(node);
  for (const key of childKeys(node)) forEachNode(childOf(node, key), visit);
}
