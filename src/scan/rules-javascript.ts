import type * as t from "@babel/types";
import { isTypeKind } from "../syntax/nodes";
import { EVERY_MEANING, TYPE, VALUE } from "./scope";
import { isHtmlTag, type Site } from "./site";
import type { Rules, Walker } from "./walker";

export const nothing = (): void => undefined;

export function except(...keys: string[]): (walker: Walker, site: Site) => void {
  return (walker, site) => walker.children(site, keys);
}

export function scoped(holdsVars: boolean): (walker: Walker, site: Site) => void {
  return (walker, site) => {
    const outer = walker.enter(holdsVars);
    walker.children(site);
    walker.scope = outer;
  };
}

type AnyRule<N extends t.Node> = (walker: Walker, site: Site<N>) => void;

/** Applies `rule`, and notes that what it finds vanishes with the types, always or where `applies` says so. */
export function erased<N extends t.Node>(rule: AnyRule<N>, applies?: (node: N) => unknown): AnyRule<N> {
  return (walker, site) => {
    if (walker.isErased || (applies && !applies(site.node))) return rule(walker, site);
    walker.isErased = true;
    rule(walker, site);
    walker.isErased = false;
  };
}

export const isDeclared = (node: { declare?: boolean | null }): unknown => node.declare;

const KEY = ["key"];

/** A property or field: its key is a use only when computed. */
export function member(walker: Walker, site: Site): void {
  walker.children(site, (site.node as t.ObjectProperty).computed ? undefined : KEY);
}

/** Anything with parameters, signatures in types included. */
export function callable(walker: Walker, site: Site): void {
  const node = site.node as t.ClassMethod;
  const key = node.params ? "params" : "parameters";
  const parameters = node.params ?? (site.node as t.TSFunctionType).parameters;
  if (site.index !== -1) {
    if (node.computed) walker.visit(site, "key", node.key);
    // Decorators run where the class is defined, outside the parameters' scope.
    walker.visit(site, "decorators", node.decorators);
    if (site.parent!.node.type === "ClassBody")
      walker.visit(site, key, parameters, (parameter) => parameterDecorators(walker, parameter));
  }

  const outer = walker.enter(true);
  const { scope, isSloppy } = walker;
  if (isSloppy && isStrict(node.body)) walker.isSloppy = false;
  if (site.node.type === "FunctionExpression") walker.declare(site.node.id, VALUE);
  walker.visit(site, "typeParameters", node.typeParameters);
  walker.visit(site, key, parameters, (parameter) => walker.bind(parameter, scope));
  walker.visit(site, "returnType", node.returnType);
  const body = node.body as t.Node | undefined;
  if (!body) walker.child(site, "typeAnnotation");
  else if (body.type !== "BlockStatement") walker.visit(site, "body", body);
  else {
    // A default value does not see the body's variables, so the body has a scope of its own.
    walker.enter(true);
    walker.visit({ node: body, parent: site, key: "body", index: -1, path: undefined }, "body", body.body);
  }
  walker.scope = outer;
  walker.isSloppy = isSloppy;
}

export function isStrict(body: t.BlockStatement | t.Program | undefined): boolean {
  return body?.directives?.some(({ value }) => value.value === "use strict") ?? false;
}

function parameterDecorators(walker: Walker, site: Site): void {
  walker.child(site, "decorators");
  const inner =
    site.node.type === "TSParameterProperty"
      ? "parameter"
      : site.node.type === "AssignmentPattern"
        ? "left"
        : undefined;
  if (inner) walker.child(site, inner, (part) => parameterDecorators(walker, part));
}

const CLASS_HEAD = ["id", "decorators"];

function classBody(walker: Walker, site: Site<t.Class>): void {
  walker.child(site, "decorators");
  const outer = walker.enter();
  walker.declare(site.node.id, VALUE | TYPE);
  const { isSloppy } = walker;
  walker.isSloppy = false;
  walker.children(site, CLASS_HEAD);
  walker.isSloppy = isSloppy;
  walker.scope = outer;
}

function memberAccess(walker: Walker, site: Site<t.MemberExpression | t.OptionalMemberExpression>): void {
  const { object, computed, property } = site.node;
  walker.visit(site, "object", object);
  if (computed) walker.visit(site, "property", property);
}

function call(walker: Walker, site: Site<t.CallExpression | t.NewExpression>): void {
  const { node } = site;
  walker.visit(site, "callee", node.callee);
  walker.visit(site, "typeParameters", node.typeParameters);
  walker.visit(site, "typeArguments", node.typeArguments);
  walker.visit(site, "arguments", node.arguments);
}

function operands(
  walker: Walker,
  start: Site<t.BinaryExpression | t.LogicalExpression | t.AssignmentExpression>,
): void {
  // A loop down the left side: generated code has sums that outgrow the call stack.
  let site = start;
  while (site.node.left.type === "BinaryExpression" || site.node.left.type === "LogicalExpression")
    site = { node: site.node.left, parent: site, key: "left", index: -1, path: undefined };
  walker.visit(site, "left", site.node.left);
  for (; site !== start; site = site.parent as typeof start) walker.visit(site, "right", site.node.right);
  walker.visit(start, "right", start.node.right);
}

const isTypeExport = (node: t.ExportNamedDeclaration | t.ExportSpecifier): boolean => isTypeKind(node.exportKind);
const field = erased<t.ClassProperty>(member, (node) => (node.declare || node.abstract) && !node.decorators?.length);

function exportedValueOrType(key: string): (walker: Walker, site: Site) => void {
  return (walker, site) =>
    walker.child(site, key, (inner) => {
      if (inner.node.type === "Identifier") walker.refer(inner, inner.node.name, EVERY_MEANING);
      else walker.walk(inner);
    });
}

function jsxName(walker: Walker, site: Site): void {
  const { node } = site;
  if (node.type === "JSXMemberExpression") return walker.child(site, "object", (object) => jsxName(walker, object));
  if (node.type !== "JSXIdentifier" || node.name === "this") return;
  if (!isHtmlTag(site as Site<t.JSXIdentifier>)) walker.refer(site, node.name, VALUE);
}

export const javascriptRules: Rules = {
  Identifier: (walker, site) => walker.refer(site, site.node.name, VALUE),
  StringLiteral(walker, site) {
    if (site.node.value.startsWith(walker.prefix)) walker.specifiers.push(site);
  },
  TemplateLiteral(walker, site) {
    if (site.node.quasis[0]?.value.raw.startsWith(walker.prefix)) walker.specifiers.push(site);
    walker.child(site, "expressions");
  },
  MemberExpression: memberAccess,
  OptionalMemberExpression: memberAccess,
  CallExpression: call,
  NewExpression: call,
  BinaryExpression: operands,
  LogicalExpression: operands,
  AssignmentExpression: operands,
  ExpressionStatement: (walker, site) => walker.visit(site, "expression", site.node.expression),
  ReturnStatement: (walker, site) => walker.visit(site, "argument", site.node.argument),
  ObjectExpression: (walker, site) => walker.visit(site, "properties", site.node.properties),
  ThisExpression(walker, site) {
    if (walker.declared) walker.refer(site, "this", VALUE);
  },
  MetaProperty: nothing,
  PrivateName: nothing,
  BreakStatement: nothing,
  ContinueStatement: nothing,
  LabeledStatement: except("label"),

  BlockStatement(walker, site) {
    const outer = walker.enter();
    walker.visit(site, "body", site.node.body);
    walker.scope = outer;
  },
  ForStatement: scoped(false),
  ForInStatement: scoped(false),
  ForOfStatement: scoped(false),
  StaticBlock: scoped(true),
  SwitchStatement(walker, site) {
    walker.child(site, "discriminant");
    const outer = walker.enter();
    walker.child(site, "cases");
    walker.scope = outer;
  },
  CatchClause(walker, site) {
    const outer = walker.enter();
    walker.scope.isSimpleCatch = site.node.param?.type === "Identifier";
    walker.child(site, "param", (param) => walker.bind(param, walker.scope));
    walker.child(site, "body");
    walker.scope = outer;
  },
  VariableDeclaration: erased<t.VariableDeclaration>(
    (walker, site) => walker.visit(site, "declarations", site.node.declarations),
    isDeclared,
  ),
  VariableDeclarator(walker, site) {
    const { scope } = walker;
    const isVar = (site.parent!.node as t.VariableDeclaration).kind === "var";
    walker.bind(
      { node: site.node.id, parent: site, key: "id", index: -1, path: undefined },
      isVar ? scope.varScope : scope,
    );
    walker.visit(site, "init", site.node.init);
  },

  FunctionDeclaration(walker, site) {
    walker.declare(site.node.id, VALUE);
    const { id, async, generator } = site.node;
    if (walker.isSloppy && id && !async && !generator)
      walker.blockFunctions.push({ name: id.name, scope: walker.scope });
    callable(walker, site);
  },
  FunctionExpression: callable,
  ArrowFunctionExpression: callable,
  ObjectMethod: callable,
  ClassMethod: callable,
  ClassPrivateMethod: callable,
  ObjectProperty(walker, site) {
    walker.visit(site, "decorators", site.node.decorators);
    if (site.node.computed) walker.visit(site, "key", site.node.key);
    walker.visit(site, "value", site.node.value);
  },
  ClassProperty: field,
  ClassPrivateProperty: member,
  ClassAccessorProperty: member,
  ClassDeclaration: erased<t.ClassDeclaration>((walker, site) => {
    walker.declare(site.node.id, VALUE | TYPE);
    classBody(walker, site);
  }, isDeclared),
  ClassExpression: classBody,

  ImportDeclaration(walker, { node }) {
    for (const { local } of node.specifiers) walker.declare(local, EVERY_MEANING);
  },
  ExportAllDeclaration: nothing,
  ExportNamedDeclaration: erased<t.ExportNamedDeclaration>((walker, site) => {
    if (site.node.source) return;
    const before = walker.exportsTo;
    walker.exportsTo = walker.scope.exported;
    walker.visit(site, "declaration", site.node.declaration);
    walker.exportsTo = before;
    walker.visit(site, "specifiers", site.node.specifiers);
  }, isTypeExport),
  ExportSpecifier: erased(exportedValueOrType("local"), isTypeExport),
  ExportDefaultDeclaration: exportedValueOrType("declaration"),
  TSExportAssignment: exportedValueOrType("expression"),

  JSXElement(walker, site) {
    walker.referToFactory(site, "element");
    walker.visit(site, "openingElement", site.node.openingElement);
    walker.visit(site, "children", site.node.children);
  },
  JSXFragment(walker, site) {
    walker.referToFactory(site, "element");
    walker.referToFactory(site, "fragment");
    walker.child(site, "children");
  },
  JSXText: nothing,
  JSXAttribute: (walker, site) => walker.visit(site, "value", site.node.value),
  JSXExpressionContainer: (walker, site) => walker.visit(site, "expression", site.node.expression),
  JSXOpeningElement(walker, site) {
    const { name, typeParameters, typeArguments, attributes } = site.node;
    walker.visit(site, "name", name, (each) => jsxName(walker, each));
    walker.visit(site, "typeParameters", typeParameters);
    walker.visit(site, "typeArguments", typeArguments);
    walker.visit(site, "attributes", attributes);
  },
};
