import type * as t from "@babel/types";
import { hostBabel, type HostBabel } from "../../host-babel";
import type { Child, Site } from "../site";

export interface Names {
  has(name: string): boolean;
}

let childKeys: { of: HostBabel; keys: Map<string, readonly string[]> } | undefined;

/** Flow's nodes are left out, so that meeting one ends the search. */
function keysByType(host: HostBabel): Map<string, readonly string[]> {
  const keys = new Map<string, readonly string[]>(Object.entries(host.types.VISITOR_KEYS));
  for (const type of host.types.FLOW_TYPES) keys.delete(type);
  keys.set("JSXClosingElement", []);
  // The parser gives any parameter its decorators, but Babel lists them only for some.
  for (const type of ["TSParameterProperty", "AssignmentPattern", "ObjectPattern", "ArrayPattern", "RestElement"])
    keys.set(type, [...new Set([...keys.get(type)!, "decorators"])]);
  return keys;
}

/**
 * Finds where a file writes any of some names, whatever they mean there. It is one small loop on
 * purpose: between two files Babel pushes all else out of the processor's caches.
 */
export class Mentions {
  readonly identifiers: Site<t.Identifier | t.JSXIdentifier>[] = [];
  /** Elements and fragments, which mention the factories of classic JSX. */
  readonly jsx: Site[] = [];
  /** Whether the file has something that only the full scan understands. */
  isIncomplete = false;
  private readonly keys: Map<string, readonly string[]>;

  constructor(
    private readonly wanted: Names[],
    private readonly prefix: string,
  ) {
    const host = hostBabel();
    if (childKeys?.of !== host) childKeys = { of: host, keys: keysByType(host) };
    this.keys = childKeys.keys;
  }

  search(node: t.Node, parent: Site, key: string, index: number): void {
    const { type } = node;
    if (type === "Identifier" || type === "JSXIdentifier") {
      if (this.isWanted(node.name)) this.identifiers.push({ node, parent, key, index, path: undefined });
      if (!(node as t.Identifier).typeAnnotation && !(node as t.Identifier).decorators) return;
    } else if (type === "StringLiteral" || type === "TemplateElement") {
      // Perhaps another form of bulk import.
      if ((type === "StringLiteral" ? node.value : node.value.raw).startsWith(this.prefix)) this.isIncomplete = true;
      return;
    }

    const site: Site = { node, parent, key, index, path: undefined };
    if (type === "MemberExpression" && !node.computed) return this.search(node.object, site, "object", -1);
    if (type === "ObjectProperty" && !node.computed && !node.decorators)
      return this.search(node.value, site, "value", -1);
    if (type === "JSXElement" || type === "JSXFragment") this.jsx.push(site);
    // Babel 7 declares it without an identifier.
    if (type === "TSTypeParameter" && typeof node.name === "string")
      this.search({ type: "Identifier", name: node.name }, site, "name", -1);

    const keys = this.keys.get(type);
    if (!keys) return void (this.isIncomplete = true);
    for (let slot = 0; slot < keys.length; slot++) {
      const childKey = keys[slot]!;
      const child = (node as unknown as Record<string, Child>)[childKey];
      if (!child) continue;
      if (!Array.isArray(child)) this.search(child, site, childKey, -1);
      else for (let at = 0; at < child.length; at++) if (child[at]) this.search(child[at]!, site, childKey, at);
    }
  }

  isWanted(name: string): boolean {
    for (let index = 0; index < this.wanted.length; index++) if (this.wanted[index]!.has(name)) return true;
    return false;
  }
}
