import type * as t from "@babel/types";
import { childKeys, childOf, PATTERNS, type Child } from "../syntax/children";
import type { JsxFactories, Need, TemplateUse } from "../syntax/source-file";
import { NAMESPACE, Scope, TYPE, VALUE } from "./scope";
import type { Site } from "./site";

export interface Use {
  name: string;
  /** The identifier; for a JSX factory, the element that will call it. */
  site: Site;
  scope: Scope;
  /** The meanings that would satisfy it. */
  meanings: number;
  need: Need;
  /** The file does not write it as a variable: it is a JSX factory, a store's `$name`, or in a template. */
  isImplicit: boolean;
  /** Where it comes from a component's template. */
  template?: TemplateUse;
}

export type Rule = (walker: Walker, site: Site<never>) => void;
export type Rules = {
  [Type in t.Node["type"]]?: (walker: Walker, site: Site<Extract<t.Node, { type: Type }>>) => void;
};

/** One pass over plain nodes that notes every declaration and reference. Rules say what each node does. */
export class Walker {
  scope = new Scope(undefined, true);
  readonly scopes = [this.scope];
  readonly references: Use[] = [];
  /** Strings that start like a bulk import. */
  readonly specifiers: Site[] = [];
  /** Where the declaration being walked goes, when a namespace exports it. */
  exportsTo: Scope | undefined;
  /** The conditional types whose `extends` clause is being walked. */
  readonly inferScopes: Scope[] = [];
  /** Within something that vanishes with the types, such as `typeof a` or a `declare`. */
  isErased = false;
  /** The functions that sloppy code declares in blocks. */
  readonly blockFunctions: { name: string; scope: Scope }[] = [];
  private jsx: JsxFactories | undefined | null = null;

  constructor(
    private readonly rules: Map<string, Rule>,
    readonly prefix: string,
    private readonly findJsxFactories: () => JsxFactories | undefined,
    /** Whether the code being walked is outside strict mode. */
    public isSloppy: boolean,
    /** Given by a caller that wants every reference and `this`, and here the scope of each declared identifier. */
    readonly declared?: Map<t.Node, Scope>,
  ) {}

  walk(site: Site): void {
    const rule = this.rules.get(site.node.type);
    if (rule) rule(this, site as Site<never>);
    else this.children(site);
  }

  /** Walks the node or the list of nodes under `key`. */
  child(parent: Site, key: string, walk?: (site: Site) => void): void {
    this.visit(parent, key, childOf(parent.node, key), walk);
  }

  /** The same for the commonest nodes, whose rules read the child themselves: a lookup by a variable key is slow. */
  visit(parent: Site, key: string, value: Child, walk?: (site: Site) => void): void {
    if (!value) return;
    if (!Array.isArray(value)) {
      // The commonest node of all: a variable that is declared above its use.
      if (!walk && value.type === "Identifier" && !this.declared && this.scope.sees(value.name, VALUE)) return;
      const site = { node: value, parent, key, index: -1, path: undefined };
      return walk ? walk(site) : this.walk(site);
    }
    for (let index = 0; index < value.length; index++) {
      const node = value[index];
      if (!node) continue;
      const site = { node, parent, key, index, path: undefined };
      if (walk) walk(site);
      else this.walk(site);
    }
  }

  children(site: Site, except?: readonly string[]): void {
    for (const key of childKeys(site.node)) {
      if (!except?.includes(key)) this.child(site, key);
    }
  }

  /** Opens a scope, and returns the one to go back to. */
  enter(holdsVars = false): Scope {
    const outer = this.scope;
    this.scopes.push((this.scope = new Scope(outer, holdsVars)));
    return outer;
  }

  declare(id: t.Node | null | undefined, meanings: number, scope = this.scope): void {
    if (id?.type !== "Identifier") return;
    scope.declare(id.name, meanings);
    this.declared?.set(id, scope);
    if (scope.exported && scope.exported === this.exportsTo) scope.exported.declare(id.name, meanings);
  }

  refer(site: Site, name: string, meanings: number, isImplicit = false): void {
    const { scope } = this;
    // Most names are declared above their use, and need no record.
    if (!this.declared && (scope.sees(name, meanings) || name === "arguments")) return;
    const need = !(meanings & VALUE) ? "type" : this.isErased ? "typeof" : meanings === VALUE ? "value" : "either";
    this.references.push({ name, site, scope, meanings, need, isImplicit });
  }

  referToFactory(site: Site, which: keyof JsxFactories): void {
    if (this.jsx === null) this.jsx = this.findJsxFactories();
    if (this.jsx) this.refer(site, this.jsx[which], VALUE, true);
  }

  /** Refers to the first name of `A` or `A.B.C`. */
  referToHead(site: Site, meanings: number, isQualified = false): void {
    const { node } = site;
    const key = HEADS[node.type];
    if (key) {
      this.child(site, key, (head) => this.referToHead(head, meanings, true));
      // Flow's `typeof f<T>`.
      if (node.type === "GenericTypeAnnotation") this.child(site, "typeParameters");
    } else if (node.type !== "Identifier") this.walk(site);
    else if (node.name !== "this" && node.name !== "const")
      this.refer(site, node.name, isQualified && meanings === TYPE ? NAMESPACE : meanings);
  }

  /** Declares the names of a binding pattern, and walks its defaults, keys and types. */
  bind(site: Site, scope: Scope): void {
    const { node } = site;
    const inner = node.type === "Identifier" ? undefined : PATTERNS[node.type];
    if (inner) this.child(site, inner, (part) => this.bind(part, scope));
    else this.declare(node, VALUE, scope);
    if (inner === "left") this.child(site, "right");
    else if (inner === "value" && (node as t.ObjectProperty).computed) this.child(site, "key");
    this.visit(site, "typeAnnotation", (node as t.Identifier).typeAnnotation);
  }
}

const HEADS: Partial<Record<string, string>> = {
  TSQualifiedName: "left",
  MemberExpression: "object",
  QualifiedTypeIdentifier: "qualification",
  QualifiedTypeofIdentifier: "qualification",
  GenericTypeAnnotation: "id",
};
