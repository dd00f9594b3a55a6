import type * as t from "@babel/types";
import type { Statement } from "../../plan/statements";
import type { Site } from "../../scan/site";
import { isIdentifierName } from "../../syntax/names";

type FromModule = Extract<Statement, { source: string }>;

// Literals, not builders: they need no Babel, and the names are known to be valid.
const identifier = (name: string): t.Identifier => ({ type: "Identifier", name });
const string = (value: string): t.StringLiteral => ({
  type: "StringLiteral",
  value,
  // With its spelling at hand, the generator need not escape it.
  extra: /^[\w@./:-]*$/.test(value) ? { raw: `"${value}"`, rawValue: value } : undefined,
});
const nameNode = (name: string): t.Identifier | t.StringLiteral =>
  isIdentifierName(name) ? identifier(name) : string(name);
const call = (callee: t.Expression, argument: t.Expression): t.Expression => ({
  type: "CallExpression",
  callee,
  arguments: [argument],
});
const variable = (
  kind: t.VariableDeclaration["kind"],
  id: t.Identifier | t.ObjectPattern,
  init: t.Expression,
): t.Statement => ({ type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id, init }] });

export function statementFor(statement: Statement, keyword: t.VariableDeclaration["kind"]): t.Statement {
  switch (statement.kind) {
    case "import":
      return importFor(statement);
    case "export":
      return { ...exportFor(statement), source: string(statement.source), attributes: attributesFor(statement) };
    case "export-locals":
      return exportFor(statement);
    case "require":
      return requireFor(statement, keyword);
    case "alias":
      return variable("const", identifier(statement.local), expressionFor(statement.path));
  }
}

function importFor(statement: FromModule): t.ImportDeclaration {
  const { defaultName, namespace, names } = statement;
  const specifiers: t.ImportDeclaration["specifiers"] = [];
  if (defaultName !== undefined) specifiers.push({ type: "ImportDefaultSpecifier", local: identifier(defaultName) });
  if (namespace !== undefined) specifiers.push({ type: "ImportNamespaceSpecifier", local: identifier(namespace) });
  for (const { imported, local, typeOnly } of names) {
    specifiers.push({
      type: "ImportSpecifier",
      imported: nameNode(imported),
      local: identifier(local),
      importKind: typeOnly ? "type" : null,
    });
  }
  return {
    type: "ImportDeclaration",
    specifiers,
    source: string(statement.source),
    importKind: statement.typeKeyword ?? "value",
    attributes: attributesFor(statement),
  };
}

function exportFor({
  names,
  namespace,
  typeKeyword,
}: Pick<FromModule, "names" | "namespace" | "typeKeyword">): t.ExportNamedDeclaration {
  const specifiers: t.ExportNamedDeclaration["specifiers"] = names.map(({ imported, local, typeOnly }) => ({
    type: "ExportSpecifier",
    local: nameNode(imported) as t.Identifier,
    exported: nameNode(local),
    exportKind: typeOnly ? "type" : "value",
  }));
  if (namespace !== undefined)
    specifiers.push({ type: "ExportNamespaceSpecifier", exported: nameNode(namespace) as t.Identifier });
  return {
    type: "ExportNamedDeclaration",
    declaration: null,
    source: null,
    specifiers,
    exportKind: typeKeyword ? "type" : "value",
  };
}

function attributesFor({ attributes = [] }: FromModule): t.ImportAttribute[] {
  return attributes.map(([key, value]) => ({ type: "ImportAttribute", key: nameNode(key), value: string(value) }));
}

function requireFor(
  { source, defaultName, namespace, names }: FromModule,
  keyword: t.VariableDeclaration["kind"],
): t.Statement {
  const expression = call(identifier("require"), string(source));
  if (namespace !== undefined) return variable(keyword, identifier(namespace), expression);
  if (defaultName !== undefined) return variable(keyword, identifier(defaultName), call(interop(), expression));
  if (names.length === 0) return { type: "ExpressionStatement", expression };
  const properties = names.map(({ imported, local }): t.ObjectProperty => ({
    type: "ObjectProperty",
    key: nameNode(imported),
    value: identifier(local),
    computed: false,
    shorthand: imported === local,
  }));
  return variable(keyword, { type: "ObjectPattern", properties }, expression);
}

/** Written out, because Babel's helper can arrive as an `import`. */
function interop(): t.Expression {
  const m = (...steps: string[]): t.Expression => expressionFor(["m", ...steps]);
  const test: t.Expression = { type: "LogicalExpression", operator: "&&", left: m(), right: m("__esModule") };
  const body: t.Expression = { type: "ConditionalExpression", test, consequent: m("default"), alternate: m() };
  return { type: "ArrowFunctionExpression", params: [identifier("m")], body, async: false, expression: true };
}

function expressionFor([head, ...steps]: string[]): t.Expression {
  return steps.reduce<t.Expression>(
    (object, step) => ({
      type: "MemberExpression",
      object,
      property: nameNode(step),
      computed: !isIdentifierName(step),
    }),
    identifier(head!),
  );
}

/** A dotted path, in the kind of node that its site takes. */
export function referenceFor(path: string[], site: Site): t.Node {
  const [head, ...steps] = path as [string, ...string[]];
  if (site.node.type.startsWith("JSX")) {
    return steps.reduce<t.JSXIdentifier | t.JSXMemberExpression>(
      (object, step) => ({ type: "JSXMemberExpression", object, property: { type: "JSXIdentifier", name: step } }),
      { type: "JSXIdentifier", name: head },
    );
  }
  const holder = site.parent!.node.type;
  if (/^TS(QualifiedName|TypeReference|TypeQuery|ExpressionWithTypeArguments|ImportEqualsDeclaration)$/.test(holder)) {
    return steps.reduce<t.TSEntityName>(
      (left, step) => ({ type: "TSQualifiedName", left, right: identifier(step) }),
      identifier(head),
    );
  }
  if (
    /^(GenericTypeAnnotation|QualifiedTypeIdentifier|InterfaceExtends|ClassImplements|TypeofTypeAnnotation)$/.test(
      holder,
    )
  ) {
    return steps.reduce<t.Identifier | t.QualifiedTypeIdentifier>(
      (qualification, step) => ({ type: "QualifiedTypeIdentifier", qualification, id: identifier(step) }),
      identifier(head),
    );
  }
  return expressionFor(path);
}
