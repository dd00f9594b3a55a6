import type * as t from "@babel/types";
import { childOf, PATTERNS, type Child } from "./children";

/** Import and export names may be written as strings. */
export function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

export function importedName(specifier: t.ImportDeclaration["specifiers"][number]): string {
  if (specifier.type === "ImportSpecifier") return nameOf(specifier.imported);
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
}

/** What an export specifier takes from its source, or from the file itself. */
export function takenName(specifier: t.ExportNamedDeclaration["specifiers"][number]): string {
  if (specifier.type === "ExportSpecifier") return nameOf(specifier.local);
  return specifier.type === "ExportDefaultSpecifier" ? "default" : "*";
}

export function isTypeKind(kind: string | null | undefined): boolean {
  return kind === "type" || kind === "typeof";
}

export function importsType(declaration: t.ImportDeclaration, specifier: t.Node): boolean {
  return isTypeKind(declaration.importKind) || isTypeKind((specifier as t.ImportSpecifier).importKind);
}

export type Attributes = [key: string, value: string][];

export function attributesOf(node: Pick<t.ImportDeclaration, "attributes" | "assertions">): Attributes | undefined {
  const written = node.attributes?.length ? node.attributes : node.assertions;
  return written?.length ? written.map(({ key, value }) => [nameOf(key), value.value]) : undefined;
}

/** The value of a string literal, or of a template with nothing in it. */
export function stringValue(node: t.Node | null | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The name in `a.b`, `a["b"]` or `{ b: … }`, where it is known without running anything. */
export function staticKey(key: t.Node, computed: boolean | null | undefined): string | undefined {
  return !computed && key.type === "Identifier" ? key.name : stringValue(key);
}

/** The `"x"` of `require("x")`. */
export function requiredSource(node: t.Node | null | undefined): string | undefined {
  if (node?.type !== "CallExpression" || node.arguments.length !== 1) return undefined;
  const isRequire = node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire ? stringValue(node.arguments[0]) : undefined;
}

export function isModuleSyntax({ type }: t.Node): boolean {
  return type === "ImportDeclaration" || type === "TSExportAssignment" || type.startsWith("Export");
}

const TYPE_DECLARATIONS = new Set([
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
  "TypeAlias",
  "OpaqueType",
  "InterfaceDeclaration",
]);

export function declaresOnlyTypes(node: t.Node | null | undefined): boolean {
  if (!node) return false;
  if (node.type === "ExportNamedDeclaration") return declaresOnlyTypes(node.declaration);
  if (node.type !== "TSModuleDeclaration") return TYPE_DECLARATIONS.has(node.type);
  return node.body?.type === "TSModuleBlock" ? node.body.body.every(declaresOnlyTypes) : declaresOnlyTypes(node.body);
}

export function namesDeclaredBy(node: t.Node | null | undefined): string[] {
  if (node?.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesBoundBy(id));
  if (!node || !("id" in node) || node.type.endsWith("Expression")) return [];
  let id = node.id as t.Node | null | undefined;
  while (id?.type === "TSQualifiedName") id = id.left;
  return id?.type === "Identifier" ? [id.name] : [];
}

export function namesBoundBy(pattern: Child): string[] {
  if (!pattern) return [];
  if (Array.isArray(pattern)) return pattern.flatMap(namesBoundBy);
  return pattern.type === "Identifier" ? [pattern.name] : namesBoundBy(childOf(pattern, PATTERNS[pattern.type]!));
}

const WRAPPER =
  /^(ParenthesizedExpression|TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/;

/** Whether a node has the value of its `expression`: parentheses, or a cast. */
export function isWrapper(node: t.Node): node is t.ParenthesizedExpression {
  return WRAPPER.test(node.type);
}

export function unwrapped(node: t.Node): t.Node {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** The `f` of `f()`, `a.f()` and `(0, a.f)()`. */
export function calleeName({ callee }: Pick<t.CallExpression, "callee">): string {
  const called = callee.type === "SequenceExpression" ? callee.expressions.at(-1)! : callee;
  if (called.type === "MemberExpression") return staticKey(called.property, called.computed) ?? "";
  return called.type === "Identifier" ? called.name : "";
}
/** `a.b` for the callee `a.b`, with `?` for any part that is no name. */
export function calleePath(node: t.Node): string {
  if (node.type === "Identifier") return node.name;
  if (node.type === "Import") return "import";
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  // Jest's calls chain: `jest.mock("a").mock("b")`.
  if (node.type === "CallExpression") return calleePath(node.callee).startsWith("jest.") ? "jest" : "?";
  return node.type === "MemberExpression"
    ? `${calleePath(node.object)}.${staticKey(node.property, node.computed)}`
    : "?";
}
