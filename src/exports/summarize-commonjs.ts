import type * as t from "@babel/types";
import { parse } from "cjs-module-lexer";
import { namesDeclaredBy, requiredSource, staticKey } from "../syntax/nodes";
import { findCommonJsNames } from "./commonjs-names";
import { calleeName, isCompilerHelper, isExports, isStarHelper, requiredVariables, sourceOf } from "./commonjs-syntax";
import { emptySummary, type Reexport, type Summary } from "./summary";

/** Ways to export of which the lexer sees a part, or nothing. */
const BEYOND_THE_LEXER =
  /\bmodule\.exports\s*=(?!=|\s*require\([^)]*\)\s*(?:[;}\n]|$))|\bexports\s*\[[^\]"']*\]\s*=[^=]|=\s*(?:module\.)?exports\s*[;,\n]|(?:assign|defineProperties)\(\s*(?:module\.)?exports\b|defineProperty\(\s*(?:module\.)?exports,\s*(?!key,)[^\s"']/;
/** esbuild and SWC list a file's exports in code that never runs, for the lexer to find. */
const ANNOTATION = /\b0\s*&&\s*\(?(module\.exports\s*=|__export\()/;

/** The names that Node finds in a CommonJS file; nothing where that may not be all of them. */
export function lexCommonJs(text: string): Summary | undefined {
  if (BEYOND_THE_LEXER.test(text) && !ANNOTATION.test(text)) return undefined;
  const { exports, reexports } = lex(text);
  return exports.length + reexports.length > 0 ? summaryOf(exports, reexports) : undefined;
}

/** From a full parse: all names, or why they cannot be known, and where each comes from. */
export function summarizeCommonJs(text: string, body: t.Statement[]): Summary {
  const lexed = lex(text);
  const found = ANNOTATION.test(text) ? undefined : findCommonJsNames(body);
  const names = [...(found?.isReplaced ? [] : lexed.exports), ...(found?.names ?? [])];
  // Of `module.exports = require(…)` in several branches, Node takes the last.
  const stars = found?.isReplaced || found?.hasSpreads ? [...found.stars, ...lexed.reexports] : lexed.reexports;
  const summary = summaryOf(names, [...new Set(stars)]);
  const exportsSomething = /\bexports\b/.test(text) || names.length > 0;
  if (!exportsSomething) summary.exports.clear();
  summary.hasSpreads = found?.hasSpreads;
  if (found?.isOpen) summary.unlistable = "its exports are made at run time, as in a UMD or bundled CommonJS file";
  else if (names.length + stars.length === 0 && body.length > 0)
    summary.unlistable = "it has no named exports that can be seen without running it";
  summary.runsCode = !addLinks(summary, body);
  return summary;
}

function lex(text: string): { exports: string[]; reexports: string[] } {
  try {
    return parse(text);
  } catch {
    // JSX stops the lexer; the parse still tells.
    return { exports: [], reexports: [] };
  }
}

function summaryOf(names: string[], stars: string[]): Summary {
  const summary = emptySummary("commonjs");
  summary.runsCode = true;
  summary.stars = stars.map((from) => ({ from, typeOnly: false }));
  // Unless it was compiled from an ES module, the exported object is the default export.
  for (const name of names.includes("__esModule") ? names : [...names, "default"]) {
    if (name !== "__esModule") summary.exports.set(name, { local: name, meaning: "any" });
  }
  return summary;
}

/** Notes the exports that pass on another module's. Returns whether the file does nothing else. */
function addLinks(summary: Summary, body: t.Statement[]): boolean {
  const required = requiredVariables(body);
  const assigned = new Set<string>();

  const linkOf = (node: t.Node | undefined): Reexport | undefined => {
    if (node?.type !== "MemberExpression") return undefined;
    const from = node.object.type === "Identifier" ? required.get(node.object.name) : sourceOf(node.object);
    const imported = staticKey(node.property, node.computed);
    return from === undefined || imported === undefined ? undefined : { from, imported, typeOnly: false };
  };
  const link = (name: string | undefined, value: t.Node | undefined): boolean => {
    if (name === undefined || !summary.exports.has(name)) return name === "__esModule";
    const found = assigned.has(name) ? undefined : linkOf(value);
    assigned.add(name);
    summary.exports.set(name, found ?? { local: name, meaning: "any" });
    return found !== undefined;
  };
  const linkProperty = (property: t.ObjectExpression["properties"][number]): boolean =>
    property.type === "SpreadElement" ||
    link(staticKey(property.key, property.computed), (property as t.ObjectProperty).value);
  const passesOn = (node: t.Expression): boolean => {
    if (node.type === "AssignmentExpression") {
      const { left, right } = node;
      if (isExports(left))
        return right.type === "ObjectExpression"
          ? right.properties.map(linkProperty).every(Boolean)
          : requiredSource(right) !== undefined;
      if (left.type !== "MemberExpression" || !isExports(left.object)) return false;
      return isPlaceholder(right) || link(staticKey(left.property, left.computed), right);
    }
    if (node.type !== "CallExpression" || calleeName(node) !== "defineProperty") return isStarHelper(node, required);
    const [target, key, descriptor] = node.arguments;
    return isExports(target) && link(staticKey(key!, true), getterResult(descriptor));
  };
  const isInert = (node: t.Statement): boolean => {
    if (node.type === "ExpressionStatement") return passesOn(node.expression);
    if (node.type !== "VariableDeclaration") return node.type === "FunctionDeclaration";
    return isCompilerHelper(node) || namesDeclaredBy(node).every((name) => required.has(name));
  };
  return body.map(isInert).every(Boolean);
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
