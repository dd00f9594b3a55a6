import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { calleeName, namesDeclaredBy, requiredSource, staticKey, stringValue } from "../syntax/nodes";
import type { Reexport } from "./summary";

export function isExports(node: t.Node | null | undefined): boolean {
  if (node?.type !== "MemberExpression") return node?.type === "Identifier" && node.name === "exports";
  return (
    node.object.type === "Identifier" &&
    node.object.name === "module" &&
    staticKey(node.property, node.computed) === "exports"
  );
}

/** The module of `require("x")`, also inside a compiler's interop helper. */
export function sourceOf(node: t.Node | null | undefined): string | undefined {
  const isInterop = node?.type === "CallExpression" && /^(_interopRequire|__import)/.test(calleeName(node));
  return requiredSource(isInterop ? node.arguments[0] : node);
}

/** The top-level variables that hold a module, each with its source. */
export function requiredVariables(body: t.Statement[]): Map<string, string> {
  const required = new Map<string, string>();
  for (const { id, init } of body.flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))) {
    const from = sourceOf(init);
    if (id.type === "Identifier" && from !== undefined) required.set(id.name, from);
  }
  return required;
}

export function isCompilerHelper(node: t.Statement): boolean {
  const names = namesDeclaredBy(node);
  return (
    names.length > 0 &&
    names.every((name) => /^(__[a-z]\w+|_exportNames|_interopRequire\w+|_export(_star)?)$/.test(name))
  );
}

/** The module of an `export *` as TypeScript, Babel, SWC and Rollup compile it. */
export function starHelperSource(call: t.Node, required: Map<string, string>): string | undefined {
  if (call.type !== "CallExpression") return undefined;
  const moduleOf = (node: t.Node | undefined): string | undefined =>
    node?.type === "Identifier" ? required.get(node.name) : sourceOf(node);
  if (/^(__export(Star)?|_export_star|_exportStar)$/.test(calleeName(call))) return moduleOf(call.arguments[0]);
  const keys =
    call.callee.type === "MemberExpression" && calleeName(call) === "forEach" ? call.callee.object : undefined;
  const isLoop = keys?.type === "CallExpression" && calleeName(keys) === "keys" && copiesEachKey(call.arguments[0]);
  return isLoop ? moduleOf(keys.arguments[0]) : undefined;
}

/** Babel's callback leaves out `default` and the file's own names, and then exports its parameter under that name. */
function copiesEachKey(callback: t.Node | undefined): boolean {
  if (callback?.type !== "FunctionExpression") return false;
  const end = callback.body.body.at(-1);
  // Rollup puts the write under one test, which starts with `key !== "default"`.
  const first =
    end?.type === "IfStatement" &&
    !end.alternate &&
    end.test.type === "LogicalExpression" &&
    end.test.right.type === "UnaryExpression"
      ? end.test.left
      : undefined;
  const last =
    first?.type === "BinaryExpression" && first.operator === "!==" && stringValue(first.right) === "default"
      ? (end as t.IfStatement).consequent
      : end;
  const write = last?.type === "ExpressionStatement" ? last.expression : undefined;
  const key =
    write?.type === "CallExpression"
      ? write.arguments[1]
      : ((write as t.AssignmentExpression | undefined)?.left as t.MemberExpression | undefined)?.property;
  const isGuard = (node: t.Statement): boolean =>
    node.type === "IfStatement" && node.consequent.type === "ReturnStatement" && !node.alternate;
  return (
    key?.type === "Identifier" &&
    key.name === (callback.params[0] as t.Identifier)?.name &&
    callback.body.body.slice(0, -1).every(isGuard)
  );
}

/** `exports.a = require("./a")`, and the namespaces that esbuild passes on, where nothing else sets that name. */
export function wholeModulesIn(body: t.Statement[]): Map<string, Reexport> {
  const namespaces = new Map<string, string | undefined>();
  for (const { id, init } of body.flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : [])))
    if (id.type === "Identifier" && init?.type === "CallExpression" && calleeName(init) === "__toESM")
      namespaces.set(id.name, requiredSource(init.arguments[0]));
  const found = body.flatMap((node): [name: string | undefined, from: string | undefined, imported: string][] => {
    const expression = node.type === "ExpressionStatement" ? node.expression : undefined;
    if (
      expression?.type === "AssignmentExpression" &&
      expression.left.type === "MemberExpression" &&
      isExports(expression.left.object)
    )
      return [
        [staticKey(expression.left.property, expression.left.computed), requiredSource(expression.right), "default"],
      ];
    const getters =
      expression?.type === "CallExpression" && calleeName(expression) === "__export"
        ? expression.arguments[1]
        : undefined;
    return (
      getters?.type === "ObjectExpression" ? getters.properties.filter((each) => each.type === "ObjectProperty") : []
    ).map(({ key, computed, value }) => [
      staticKey(key, computed),
      namespaces.get(((value as t.ArrowFunctionExpression).body as t.Identifier | undefined)?.name ?? ""),
      "*",
    ]);
  });
  const once = [...groupBy(found, ([name]) => name).values()].flatMap((all) => (all.length === 1 ? all : []));
  return new Map(
    once.flatMap(([name, from, imported]) => (name && from ? [[name, { from, imported, typeOnly: false }]] : [])),
  );
}
