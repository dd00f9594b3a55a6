import type * as t from "@babel/types";
import { hostBabel } from "../host-babel";
import { isIdentifierName } from "../modules/syntax";
import type { Emitted } from "./emitted";
import type { Site } from "./site";

type FromModule = Extract<Emitted, { source: string }>;

// Literals, not builders: the names are known to be valid, and builders check each field again.
const identifier = (name: string): t.Identifier => ({ type: "Identifier", name });
const string = (value: string): t.StringLiteral => ({
  type: "StringLiteral",
  value,
  // With its spelling at hand, the generator need not escape it.
  extra: /^[\w@./:-]*$/.test(value) ? { raw: `"${value}"`, rawValue: value } : undefined,
});
const nameNode = (name: string): t.Identifier | t.StringLiteral =>
  isIdentifierName(name) ? identifier(name) : string(name);

export function statementFor(emitted: Emitted, keyword: t.VariableDeclaration["kind"]): t.Statement {
  const { types } = hostBabel();
  switch (emitted.kind) {
    case "import":
      return importFor(emitted);
    case "export":
      return { ...exportFor(emitted), source: string(emitted.source), attributes: attributesFor(emitted) };
    case "export-locals":
      return exportFor(emitted);
    case "require":
      return requireFor(emitted, keyword);
    case "alias":
      return types.variableDeclaration("const", [
        types.variableDeclarator(identifier(emitted.local), expressionFor(emitted.path)),
      ]);
  }
}

function importFor(emitted: FromModule): t.ImportDeclaration {
  const { defaultName, namespace, names } = emitted;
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
    source: string(emitted.source),
    importKind: emitted.typeKeyword ?? "value",
    attributes: attributesFor(emitted),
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
  const { types } = hostBabel();
  const call = types.callExpression(identifier("require"), [string(source)]);
  const declare = (id: t.Identifier | t.ObjectPattern, init: t.Expression): t.Statement =>
    types.variableDeclaration(keyword, [types.variableDeclarator(id, init)]);
  if (namespace !== undefined) return declare(identifier(namespace), call);
  if (defaultName !== undefined) {
    // Written out, because Babel's helper can arrive as an `import`.
    const isEsModule = types.logicalExpression("&&", identifier("m"), expressionFor(["m", "__esModule"]));
    const interop = types.arrowFunctionExpression(
      [identifier("m")],
      types.conditionalExpression(isEsModule, expressionFor(["m", "default"]), identifier("m")),
    );
    return declare(identifier(defaultName), types.callExpression(interop, [call]));
  }
  if (names.length === 0) return types.expressionStatement(call);
  const properties = names.map(({ imported, local }) =>
    types.objectProperty(nameNode(imported), identifier(local), false, imported === local),
  );
  return declare(types.objectPattern(properties), call);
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
  const { types } = hostBabel();
  if (site.node.type.startsWith("JSX")) {
    return steps.reduce<t.JSXIdentifier | t.JSXMemberExpression>(
      (object, step) => types.jsxMemberExpression(object, types.jsxIdentifier(step)),
      types.jsxIdentifier(head),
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
