import type * as t from "@babel/types";
import { calleeName } from "../syntax/nodes";

/** A call that gives a variable its value is taken to be pure, unless its name says otherwise. */
const MUTATES = /^(push|unshift|set|add|append|insert|use|on|subscribe|init|setup|install|register\w*)$/;

/** Whether a top-level statement changes something outside its module, as far as its shape tells. */
export function actsOnTheWorld(node: t.Node | null | undefined): boolean {
  switch (node?.type) {
    case "ExpressionStatement":
      return node.expression.type === "AssignmentExpression" ? isGlobalTarget(node.expression.left) : true;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return actsOnTheWorld(node.declaration);
    case "VariableDeclaration":
      return node.declarations.some(({ init }) => actsOnTheWorld(init));
    case "CallExpression":
      return MUTATES.test(calleeName(node));
    case "IfStatement":
      return actsOnTheWorld(node.consequent) || actsOnTheWorld(node.alternate);
    case "BlockStatement":
      return node.body.some(actsOnTheWorld);
    default:
      return /^(Try|For\w*|While)Statement$/.test(node?.type ?? "");
  }
}

function isGlobalTarget(left: t.Node): boolean {
  let target = left;
  while ("object" in target || target.type === "TSAsExpression")
    target = "object" in target ? target.object : target.expression;
  return target.type === "Identifier" && /^(globalThis|global|window|self|process|document)$/.test(target.name);
}
