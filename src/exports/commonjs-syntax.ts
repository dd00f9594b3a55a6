import type * as t from "@babel/types";
import { namesDeclaredBy, requiredSource, staticKey } from "../syntax/nodes";

export function isExports(node: t.Node | null | undefined): boolean {
  if (node?.type !== "MemberExpression") return node?.type === "Identifier" && node.name === "exports";
  return (
    node.object.type === "Identifier" &&
    node.object.name === "module" &&
    staticKey(node.property, node.computed) === "exports"
  );
}

export function calleeName({ callee }: t.CallExpression): string {
  if (callee.type === "MemberExpression") return staticKey(callee.property, callee.computed) ?? "";
  return callee.type === "Identifier" ? callee.name : "";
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

/** `export *` as TypeScript and Babel compile it. */
export function isStarHelper(call: t.Node, required: Map<string, string>): boolean {
  if (call.type !== "CallExpression") return false;
  if (calleeName(call) === "__exportStar") return true;
  const keys =
    call.callee.type === "MemberExpression" && calleeName(call) === "forEach" ? call.callee.object : undefined;
  return (
    keys?.type === "CallExpression" &&
    calleeName(keys) === "keys" &&
    required.has((keys.arguments[0] as t.Identifier)?.name)
  );
}
