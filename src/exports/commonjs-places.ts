import type * as t from "@babel/types";
import type { Site } from "../scan/site";
import { isAssigned, memberRead } from "../scan/use-kinds";
import { calleeName, isWrapper } from "../syntax/nodes";

/** The top-level statement around a site. */
export function statementOf(site: Site): Site {
  return site.parent?.parent ? statementOf(site.parent) : site;
}

function isWithin(site: Site, pattern: RegExp): boolean {
  return site.parent !== undefined && (pattern.test(site.parent.node.type) || isWithin(site.parent, pattern));
}

export function isInFunction(site: Site): boolean {
  return isWithin(site, /Function|Method$/);
}

export function isInClass(site: Site): boolean {
  return isWithin(site, /^ClassBody$/);
}

/** Whether a `this` is the one of the module, which is its `exports`. */
export function isModuleThis(site: Site): boolean {
  return !isWithin(site, /^(Function(Declaration|Expression)|ObjectMethod|ClassBody)$/);
}

/** Whether an expression is in no branch, loop or function. */
export function alwaysRuns({ parent }: Site): boolean {
  return (
    !parent?.parent ||
    (/^(Assignment|Sequence)Expression$|^ExpressionStatement$|^Variable/.test(parent.node.type) && alwaysRuns(parent))
  );
}

/** Whether the expression around a site can have the site's own value, an object. */
export function isPassedUp({ parent, key, node }: Site): boolean {
  const holder = parent!.node;
  if (holder.type === "LogicalExpression") return key === "right" || holder.operator !== "&&";
  if (holder.type === "SequenceExpression") return holder.expressions.at(-1) === node;
  return holder.type === "ConditionalExpression" ? key !== "test" : isWrapper(holder);
}

/** Whether the code around an object looks at it, and neither changes it nor hands it on. */
export function isOnlyRead({ parent, key }: Site): boolean {
  return (
    /^(test|callee|superClass)$/.test(key) ||
    /^((Unary|Binary|Logical|Sequence)Expression|ExpressionStatement|SpreadElement|ForInStatement|JSX\w+)$/.test(
      parent!.node.type,
    )
  );
}

/** Whether a use of `module` leaves no way to its `exports` but the plain one. */
export function isHarmlessModule(site: Site): boolean {
  const parent = site.parent!;
  if (isPassedUp(site)) return isHarmlessModule(parent);
  const member = memberRead(site);
  if (member) return member.name !== "exports" || site.node.type === "Identifier";
  // React loads a module with `module[name].call(module, "timers")`.
  if (site.key === "object") return !isAssigned(parent) && parent.parent!.node.type !== "MemberExpression";
  return (
    isOnlyRead(site) ||
    (parent.node.type === "CallExpression" && site.index === 0 && calleeName(parent.node) === "call")
  );
}

/** The function that gives a site its `arguments`. */
export function functionAround({ parent }: Site): t.Node | undefined {
  return parent && (/^Function|Method$/.test(parent.node.type) ? parent.node : functionAround(parent));
}

/** Whether a site is in a function that is not called where it stands. */
export function runsLater({ parent }: Site): boolean {
  if (!parent) return false;
  const isCalled = parent.key === "callee" || (parent.key === "object" && parent.parent!.key === "callee");
  return (/Function|Method$/.test(parent.node.type) && !isCalled) || runsLater(parent);
}

/** Whether a top-level statement can end the module early. */
export function mayReturn(node: t.Node | null | undefined): boolean {
  if (node?.type === "IfStatement") return mayReturn(node.consequent) || mayReturn(node.alternate);
  if (node?.type === "TryStatement") return mayReturn(node.block) || mayReturn(node.handler?.body);
  return node?.type === "BlockStatement" ? node.body.some(mayReturn) : node?.type === "ReturnStatement";
}
