import type * as t from "@babel/types";
import { EVERY_MEANING, TYPE, VALUE } from "./scope";
import type { Site } from "./site";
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

const KEY = ["key"];

/** A property or field: its key is a use only when computed. */
export function member(walker: Walker, site: Site): void {
  walker.children(site, (site.node as t.ObjectProperty).computed ? undefined : KEY);
}

/** Anything with parameters, signatures in types included. */
export function callable(walker: Walker, site: Site): void {
  const node = site.node as t.ClassMethod;
  const parameters = node.params ? "params" : "parameters";
  if (node.computed) walker.child(site, "key");
  // Decorators run where the class is defined, outside the parameters' scope.
  walker.child(site, "decorators");
  if (site.key === "body") walker.child(site, parameters, (parameter) => parameterDecorators(walker, parameter));

  const outer = walker.enter(true);
  const { scope } = walker;
  if (site.node.type === "FunctionExpression") walker.declare(site.node.id, VALUE);
  walker.child(site, "typeParameters");
  walker.child(site, parameters, (parameter) => walker.bind(parameter, scope));
  walker.child(site, "returnType");
  walker.child(site, "typeAnnotation");
  walker.child(site, "predicate");
  // A default value does not see the body's variables, so the body has a scope of its own.
  walker.child(site, "body", (body) => {
    if (body.node.type !== "BlockStatement") return walker.walk(body);
    walker.enter(true);
    walker.child(body, "body");
  });
  walker.scope = outer;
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
  walker.children(site, CLASS_HEAD);
  walker.scope = outer;
}

function memberAccess(walker: Walker, site: Site<t.MemberExpression | t.OptionalMemberExpression>): void {
  walker.child(site, "object");
  if (site.node.computed) walker.child(site, "property");
}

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
  const isHtmlTag = site.key === "name" && /^[a-z]|-/.test(node.name);
  if (!isHtmlTag) walker.refer(site, node.name, VALUE);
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
  MetaProperty: nothing,
  PrivateName: nothing,
  BreakStatement: nothing,
  ContinueStatement: nothing,
  LabeledStatement: except("label"),

  BlockStatement: scoped(false),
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
    walker.child(site, "param", (param) => walker.bind(param, walker.scope));
    walker.child(site, "body");
    walker.scope = outer;
  },
  VariableDeclarator(walker, site) {
    const { scope } = walker;
    const isVar = (site.parent!.node as t.VariableDeclaration).kind === "var";
    walker.child(site, "id", (id) => walker.bind(id, isVar ? scope.varScope : scope));
    walker.child(site, "init");
  },

  FunctionDeclaration(walker, site) {
    walker.declare(site.node.id, VALUE);
    // Outside strict mode, a function in a block is also a variable of the function around it.
    if (walker.isScript && !site.node.async && !site.node.generator)
      walker.declare(site.node.id, VALUE, walker.scope.varScope);
    callable(walker, site);
  },
  FunctionExpression: callable,
  ArrowFunctionExpression: callable,
  ObjectMethod: callable,
  ClassMethod: callable,
  ClassPrivateMethod: callable,
  ObjectProperty: member,
  ClassProperty: member,
  ClassPrivateProperty: member,
  ClassAccessorProperty: member,
  ClassDeclaration(walker, site) {
    walker.declare(site.node.id, VALUE | TYPE);
    classBody(walker, site);
  },
  ClassExpression: classBody,

  ImportDeclaration(walker, { node }) {
    for (const { local } of node.specifiers) walker.declare(local, EVERY_MEANING);
  },
  ExportAllDeclaration: nothing,
  ExportNamedDeclaration(walker, site) {
    if (site.node.source) return;
    const before = walker.exportsTo;
    walker.exportsTo = walker.scope.exported;
    walker.child(site, "declaration");
    walker.exportsTo = before;
    walker.child(site, "specifiers");
  },
  ExportSpecifier: exportedValueOrType("local"),
  ExportDefaultDeclaration: exportedValueOrType("declaration"),
  TSExportAssignment: exportedValueOrType("expression"),

  JSXElement(walker, site) {
    if (walker.jsx) walker.refer(site, walker.jsx.element, VALUE, true);
    walker.child(site, "openingElement");
    walker.child(site, "children");
  },
  JSXFragment(walker, site) {
    if (walker.jsx) for (const name of [walker.jsx.element, walker.jsx.fragment]) walker.refer(site, name, VALUE, true);
    walker.child(site, "children");
  },
  JSXOpeningElement(walker, site) {
    walker.child(site, "name", (name) => jsxName(walker, name));
    walker.children(site);
  },
};
