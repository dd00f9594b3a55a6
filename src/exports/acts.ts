import type * as t from "@babel/types";
import { childKeys, childOf, type Child } from "../syntax/children";
import { calleeName, declaresOnlyTypes, isWrapper, namesDeclaredBy } from "../syntax/nodes";
import { isCompilerHelper, isExports, requiredVariables, starHelperSource } from "./commonjs-syntax";

/** Calls that only make a value: those of the language, React's, and compilers' interop. */
const MAKES_A_VALUE =
  /^(require|Symbol|Map|Set|WeakMap|WeakSet|RegExp|freeze|forwardRef|memo|lazy|createContext|_interopRequire\w+|__import\w+)$/;

/** Whether it can matter when a module is loaded. False only where its top level just defines things. */
export function mayAct({ body }: t.Program): boolean {
  const own = new Set(body.flatMap((node) => namesDeclaredBy("declaration" in node ? node.declaration : node)));
  const required = requiredVariables(body);
  const isOwn = (node: t.Node): boolean =>
    isExports(node) || (node.type === "Identifier" && own.has(node.name) && !required.has(node.name));
  const anyOf = (nodes: Child | undefined): boolean => [nodes].flat().some(acts);

  function acts(node: t.Node | null | undefined): boolean {
    if (!node?.type || declaresOnlyTypes(node) || (node as t.ClassDeclaration).declare) return false;
    if ((node as t.Class).decorators?.length) return true;
    if (isWrapper(node)) return acts(node.expression);
    switch (node.type) {
      case "ImportDeclaration":
      case "ExportAllDeclaration":
      case "Identifier":
        return false;
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration":
        return acts(node.declaration);
      case "VariableDeclaration":
        return !isCompilerHelper(node) && node.declarations.some(({ init }) => acts(init));
      case "AssignmentExpression":
        return (
          !(isOwn(node.left) || (node.left.type === "MemberExpression" && isOwn(node.left.object))) || acts(node.right)
        );
      // Another module could change the member.
      case "MemberExpression":
        return !isOwn(node.object) && !isExports(node);
      case "CallExpression":
      case "NewExpression":
        if (node.type === "CallExpression" && starHelperSource(node, required) !== undefined) return false;
        return (
          (!MAKES_A_VALUE.test(calleeName(node)) &&
            !(calleeName(node) === "defineProperty" && isExports(node.arguments[0]))) ||
          anyOf(node.arguments)
        );
      case "ClassDeclaration":
      case "ClassExpression":
        return node.body.body.some(acts) || (node.superClass?.type !== "MemberExpression" && acts(node.superClass));
      case "ClassProperty":
      case "ClassPrivateProperty":
      case "ClassAccessorProperty":
        return !!node.static && acts(node.value);
      default:
        if (/Function|Method$|^TSIndexSignature$/.test(node.type)) return false;
        return !HOLDS_ONLY_ITS_PARTS.test(node.type) || childKeys(node).some((key) => anyOf(childOf(node, key)));
    }
  }

  return body.some(acts);
}

const HOLDS_ONLY_ITS_PARTS =
  /Literal$|^(Object|Array|Unary|Binary|Logical|Conditional)Expression$|^(Expression|Empty)Statement$|^(ObjectProperty|SpreadElement|TemplateElement|TSEnum\w+)$/;
