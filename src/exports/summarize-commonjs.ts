import { Script } from "node:vm";
import type * as t from "@babel/types";
import { parse } from "cjs-module-lexer";
import { calleeName, namesDeclaredBy, requiredSource, staticKey } from "../syntax/nodes";
import { findCommonJsNames } from "./commonjs-names";
import {
  isCompilerHelper,
  isExports,
  requiredVariables,
  sourceOf,
  starHelperSource,
  wholeModulesIn,
} from "./commonjs-syntax";
import { loadsInText } from "./loading";
import { emptySummary, type Reexport, type Summary } from "./summary";

/** Could be a way to the exported object, other than the word `exports` and the module's `this`. */
const OTHER_WAY = /\bmodule\s*[.[,);]|[=(,]\s*module\b|\beval\s*\(/;
/** How React loads a module unseen by bundlers. */
const HIDDEN_REQUIRE = /\(module && module\[\w+\]\)\.call\(\s*module,/g;
/** As a value, and not as a word of a comment. */
const OF_ITS_FUNCTION = /\b(?:this|arguments)\b(?<![$]\w+|[^.]\.\w+)(?![$]|[ \t]+(?!in\b|instanceof\b)\w)/g;
/** esbuild and SWC list a file's exports in code that never runs, for the lexer to find. */
const ANNOTATION = /\b0\s*&&\s*\(?(module\.exports\s*=|__export\()/;
const MENTION = /\bexports\b(?:\.([\w$]+)(?![\w$]|\()|, "(__esModule)")?/g;

/** The names that Node finds in a CommonJS file; nothing unless they explain each mention of `exports`. */
export function lexCommonJs(text: string): Summary | undefined {
  const isAnnotated = ANNOTATION.test(text);
  if (!isAnnotated && OTHER_WAY.test(text.replace(HIDDEN_REQUIRE, ""))) return undefined;
  const { exports, reexports } = lex(text);
  const names = new Set<string | undefined>(exports);
  const isWhole = isAnnotated || [...text.matchAll(MENTION)].every(([, name, marker]) => names.has(name ?? marker));
  if (!isWhole || exports.length + reexports.length === 0) return undefined;
  if (!isAnnotated && mayUseOwnThis(text)) return undefined;
  const summary = summaryOf(exports, reexports);
  summary.loading.loads = loadsInText(text);
  return summary;
}

/** `new.target` is allowed just where `this` is a function's. So V8 can tell, by compiling the text and not running it. */
function mayUseOwnThis(text: string): boolean {
  const probe = text.replace(OF_ITS_FUNCTION, "new.target");
  try {
    return probe !== text && !new Script(probe);
  } catch {
    return true;
  }
}

/** From a full parse: the names that can be seen, whether there may be more, and where each comes from. */
export function summarizeCommonJs(text: string, program: t.Program): Summary {
  const { body } = program;
  const lexed = lex(text);
  const found = ANNOTATION.test(text) ? undefined : findCommonJsNames(program);
  const names = found ? [...found.names] : lexed.exports;
  // Of `module.exports = require(…)` in several branches, Node takes the last.
  const stars = !found || (found.isConditional && !found.hasSpreads) ? lexed.reexports : [...found.stars];
  const summary = summaryOf(names, stars);
  const exportsSomething = /\bexports\b/.test(text) || names.length > 0;
  if (!exportsSomething) summary.exports.clear();
  summary.hasSpreads = found?.hasSpreads;
  summary.isOpen = found?.isOpen;
  summary.isConditional = found?.isConditional;
  if (found?.isOpen) summary.unlistable = "its exports are made at run time, as in a UMD or bundled CommonJS file";
  else if (names.length + stars.length === 0 && body.length > 0)
    summary.unlistable = "it has no named exports that can be seen without running it";
  summary.runsCode = !addLinks(summary, body);
  summary.wholes = wholeModulesIn(body);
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
  summary.runsCode = summary.loading.acts = true;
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
    if (node.type !== "CallExpression" || calleeName(node) !== "defineProperty")
      return starHelperSource(node, required) !== undefined;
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
