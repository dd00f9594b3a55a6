import type * as t from "@babel/types";
import { parse } from "cjs-module-lexer";
import { emptySummary, type Reexport, type Summary } from "./summary";
import { requiredSource, staticKey } from "./syntax";

const COMPILER_HELPER = /^(__[a-z]\w+|_exportNames|_interopRequire\w+)$/;

/** The names that Node finds in a CommonJS file. Throws on text that is not plain JavaScript. */
export function lexCommonJs(text: string): Summary {
  const { exports, reexports } = parse(text);
  const summary = emptySummary("commonjs");
  summary.runsCode = true;
  for (const name of exports) {
    if (name !== "__esModule") summary.exports.set(name, { local: name, meaning: "any" });
  }
  summary.stars = reexports.map((from) => ({ from, typeOnly: false }));
  const exportsSomething = /\bexports\b/.test(text);
  if (exports.length + reexports.length === 0 && exportsSomething) {
    summary.unlistable = "its exports are made at run time, as in a UMD or bundled CommonJS file";
  }
  if (!exports.includes("__esModule") && exportsSomething)
    summary.exports.set("default", { local: "default", meaning: "any" });
  return summary;
}

/** Adds what the lexer cannot see: all keys of an exported object, and where each export comes from. */
export function summarizeCommonJs(text: string, body: t.Statement[]): Summary {
  const summary = lexOrEmpty(text);
  const required = new Map<string, string>();
  const assigned = new Set<string>();

  const linkOf = (node: t.Node | undefined): Reexport | undefined => {
    if (node?.type !== "MemberExpression") return undefined;
    const from = node.object.type === "Identifier" ? required.get(node.object.name) : sourceOf(node.object);
    const imported = staticKey(node.property, node.computed);
    return from === undefined || imported === undefined ? undefined : { from, imported, typeOnly: false };
  };
  /** Whether this export only passes a value on. */
  const add = (name: string, value: t.Node | undefined): boolean => {
    if (name === "__esModule") return true;
    const link = assigned.has(name) ? undefined : linkOf(value);
    assigned.add(name);
    summary.exports.set(name, link ?? { local: name, meaning: "any" });
    return link !== undefined;
  };
  const addObject = ({ properties }: t.ObjectExpression): boolean => {
    delete summary.unlistable;
    const passed = properties.map((property) => {
      const from =
        property.type === "SpreadElement"
          ? (requiredSource(property.argument) ?? required.get((property.argument as t.Identifier).name))
          : undefined;
      const name = property.type === "SpreadElement" ? undefined : staticKey(property.key, property.computed);
      if (name !== undefined) return add(name, (property as t.ObjectProperty).value);
      if (from === undefined) summary.unlistable = "it exports an object with computed or spread keys";
      else if (!summary.stars.some((star) => star.from === from)) summary.stars.push({ from, typeOnly: false });
      return from !== undefined;
    });
    return passed.every(Boolean);
  };
  const passesOn = (node: t.Expression): boolean => {
    if (node.type === "AssignmentExpression") {
      const { left, right } = node;
      if (isExports(left))
        return right.type === "ObjectExpression" ? addObject(right) : requiredSource(right) !== undefined;
      const name =
        left.type === "MemberExpression" && isExports(left.object)
          ? staticKey(left.property, left.computed)
          : undefined;
      return name !== undefined && (isPlaceholder(right) || add(name, right));
    }
    if (node.type !== "CallExpression") return false;
    const [target, key, descriptor] = node.arguments;
    if (calleeName(node) === "defineProperty" && isExports(target) && key?.type === "StringLiteral") {
      return add(key.value, getterResult(descriptor));
    }
    return isStarHelper(node, required);
  };

  summary.runsCode = false;
  // Variables first: a getter may stand above the `require` that it reads.
  for (const { id, init } of body.flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))) {
    const from = sourceOf(init);
    if (id.type === "Identifier" && from !== undefined) required.set(id.name, from);
    else if (id.type !== "Identifier" || !COMPILER_HELPER.test(id.name)) summary.runsCode = true;
  }
  for (const node of body) {
    if (node.type === "VariableDeclaration" || node.type === "FunctionDeclaration") continue;
    if (node.type !== "ExpressionStatement" || !passesOn(node.expression)) summary.runsCode = true;
  }
  return summary;
}

function lexOrEmpty(text: string): Summary {
  try {
    return lexCommonJs(text);
  } catch {
    // JSX stops the lexer; the top-level assignments still tell.
    return emptySummary("commonjs");
  }
}

/** The module of `require("x")`, also inside a compiler's interop helper. */
function sourceOf(node: t.Node | null | undefined): string | undefined {
  const isInterop = node?.type === "CallExpression" && /^(_interopRequire|__import)/.test(calleeName(node));
  return requiredSource(isInterop ? node.arguments[0] : node);
}

function calleeName({ callee }: t.CallExpression): string {
  if (callee.type === "MemberExpression") return staticKey(callee.property, callee.computed) ?? "";
  return callee.type === "Identifier" ? callee.name : "";
}

function isExports(node: t.Node | undefined): boolean {
  if (node?.type !== "MemberExpression") return node?.type === "Identifier" && node.name === "exports";
  return (
    node.object.type === "Identifier" &&
    node.object.name === "module" &&
    staticKey(node.property, node.computed) === "exports"
  );
}

/** Compilers announce exports with `exports.a = exports.b = void 0`. */
function isPlaceholder(node: t.Node): boolean {
  if (node.type === "AssignmentExpression") return isPlaceholder(node.right);
  return node.type === "UnaryExpression" && node.operator === "void";
}

function getterResult(descriptor: t.Node | undefined): t.Node | undefined {
  if (descriptor?.type !== "ObjectExpression") return undefined;
  for (const property of descriptor.properties) {
    if (property.type === "SpreadElement" || staticKey(property.key, property.computed) !== "get") continue;
    const { body } = (property.type === "ObjectMethod" ? property : property.value) as { body?: t.Node };
    if (body?.type !== "BlockStatement") return body;
    return body.body[0]?.type === "ReturnStatement" ? (body.body[0].argument ?? undefined) : undefined;
  }
  return undefined;
}

/** `export *` as TypeScript and Babel compile it. */
function isStarHelper(call: t.CallExpression, required: Map<string, string>): boolean {
  if (calleeName(call) === "__exportStar") return true;
  const keys =
    call.callee.type === "MemberExpression" && calleeName(call) === "forEach" ? call.callee.object : undefined;
  return (
    keys?.type === "CallExpression" &&
    calleeName(keys) === "keys" &&
    required.has((keys.arguments[0] as t.Identifier)?.name)
  );
}
