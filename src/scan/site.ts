import type * as t from "@babel/types";
import { childOf } from "../syntax/children";

/** A node with the way down to it: all of Babel's `NodePath` that a plan needs, at a fraction of the cost. */
export interface Site<N extends t.Node = t.Node> {
  node: N;
  /** Nothing for the program. */
  parent: Site | undefined;
  key: string;
  /** Its place in a list, or -1. */
  index: number;
  /** Babel's path for it, once that has been looked up. Always present, so that all sites have one shape. */
  path: object | undefined;
}

export function isHtmlTag({ key, node }: Site<t.JSXIdentifier>): boolean {
  return key === "name" && /^[a-z]|-/.test(node.name);
}

/** For a name in an opening JSX tag, its twin in the closing one. */
export function closingTagOf({ parent, key }: Site): Site | undefined {
  if (parent?.node.type === "JSXMemberExpression") {
    const twin = closingTagOf(parent);
    return twin && siteBelow(twin, key);
  }
  const element = parent?.node.type === "JSXOpeningElement" ? parent.parent! : undefined;
  return element && (element.node as t.JSXElement).closingElement
    ? siteBelow(siteBelow(element, "closingElement"), key)
    : undefined;
}

export function siteBelow(parent: Site, key: string): Site {
  return { node: childOf(parent.node, key) as t.Node, parent, key, index: -1, path: undefined };
}
