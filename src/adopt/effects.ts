import type * as t from "@babel/types";
import { calleeName, namesDeclaredBy } from "../syntax/nodes";

/** A call that gives a variable its value is taken to be pure, unless its name says otherwise. */
const MUTATES = /^(push|unshift|set|add|append|insert|use|on|subscribe|init|setup|install|register\w*)$/;

/** Whether a module's top level changes something outside it, as far as its shape tells. */
export function actsOnTheWorld({ body }: t.Program): boolean {
  const own = new Set(body.flatMap((node) => namesDeclaredBy("declaration" in node ? node.declaration : node)));
  return body.some((node) => acts(node, own));
}

function acts(node: t.Node | null | undefined, own: Set<string>): boolean {
  switch (node?.type) {
    case "ExpressionStatement":
      return node.expression.type === "AssignmentExpression" ? isOutside(node.expression.left, own) : true;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return acts(node.declaration, own);
    case "VariableDeclaration":
      return node.declarations.some(({ init }) => acts(init, own));
    case "CallExpression":
      return MUTATES.test(calleeName(node));
    case "IfStatement":
      return acts(node.consequent, own) || acts(node.alternate, own);
    case "BlockStatement":
      return node.body.some((each) => acts(each, own));
    default:
      return /^(Try|For\w*|While)Statement$/.test(node?.type ?? "");
  }
}

/** A global, an import, or a member of one. */
function isOutside(left: t.Node, own: Set<string>): boolean {
  let target = left;
  while ("object" in target || target.type === "TSAsExpression")
    target = "object" in target ? target.object : target.expression;
  return target.type === "Identifier" && !own.has(target.name) && !/^(module|exports)$/.test(target.name);
}
