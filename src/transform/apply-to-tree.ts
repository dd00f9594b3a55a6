import type { NodePath } from "@babel/core";
import type * as t from "@babel/types";
import { hostBabel } from "../host-babel";
import { referenceFor, statementFor } from "./build-nodes";
import { keepComments } from "./comments";
import type { Plan } from "./plan";
import type { Rewrite } from "./replacements";
import { closingTagOf, type Site } from "./site";

type Program = NodePath<t.Program>;

/**
 * Carries out a plan, and leaves Babel's scope as if the imports had been written by hand.
 * Crawling the scope again would do that too, at a sixth of the whole transform's time.
 * Returns the new statements.
 */
export function applyToTree(plan: Plan, program: Program): NodePath[] {
  const { scope } = program;
  const paths = new PathFinder(program);
  // Sites count statements as they were, so find their paths first.
  const rewritten = plan.rewrites.map((rewrite) => applyRewrite(rewrite, paths));
  const references = [...plan.references].map(
    ([local, sites]) => [local, sites.flatMap((site) => paths.referencesAt(site))] as const,
  );

  const added = new Set<t.Node>();
  const { body } = program.node;
  for (const { bulk, emitted } of plan.replacements) {
    if (bulk.syntax !== "export") for (const { local } of bulk.names) scope.removeOwnBinding(local);
    const keyword = bulk.node.type === "VariableDeclaration" ? bulk.node.kind : "const";
    const statements = emitted.map((each) => placedAt(bulk.node, statementFor(each, keyword)));
    const index = body.indexOf(bulk.node);
    keepComments(program.node, index, statements);
    body.splice(index, 1, ...statements);
    for (const statement of statements) added.add(statement);
  }

  // This also renumbers the paths of the statements that moved.
  const statements = program.get("body").filter(({ node }) => added.has(node));
  for (const statement of statements) register(statement);
  const { globals } = scope as unknown as { globals: Record<string, unknown> };
  for (const [local, sites] of references) {
    delete globals[local];
    const binding = scope.getOwnBinding(local)!;
    for (const path of sites) binding.reference(path);
  }
  for (const head of rewritten) if (!scope.hasOwnBinding(head.name)) globals[head.name] ??= head;
  return statements;
}

function register(statement: NodePath<t.Statement>): void {
  const { scope } = statement;
  if (statement.isImportDeclaration() || statement.isVariableDeclaration()) scope.registerDeclaration(statement);
  else if (statement.isExportNamedDeclaration() && !statement.node.source) {
    for (const specifier of statement.get("specifiers")) {
      const local = specifier.get("local") as NodePath<t.Identifier>;
      scope.getOwnBinding(local.node.name)?.reference(local);
    }
  }
}

/** Returns the identifier that the new reference starts with. */
function applyRewrite({ site, path }: Rewrite, paths: PathFinder): t.Identifier {
  const { types } = hostBabel();
  const node = types.inheritsComments(placedAt(site.node, referenceFor(path, site)), site.node);
  const closing = closingTagOf(site);
  if (closing) Object.assign(closing.parent!.node, { [closing.key]: types.cloneNode(node) });
  const holder = site.parent!.node as unknown as Record<string, t.Node | t.Node[] | boolean>;
  if (site.index === -1) holder[site.key] = node;
  else (holder[site.key] as t.Node[])[site.index] = node;
  if (holder.shorthand === true) holder.shorthand = false;

  // `x?.a.b` is no optional chain once `x?.a` is a plain name.
  for (let link = site; link.key === "object" || link.key === "callee"; link = link.parent!) {
    const outer = link.parent!.node as { type: string; optional?: boolean };
    if (!outer.type.startsWith("Optional") || outer.optional) break;
    outer.type = outer.type.slice("Optional".length);
    paths.find(link.parent!).type = outer.type as "MemberExpression";
  }
  return { type: "Identifier", name: path[0]! };
}

/** Source maps then point all of a new node at what it replaces. */
function placedAt<N extends t.Node>(original: t.Node, node: N): N {
  const { loc } = original;
  if (loc) hostBabel().types.traverseFast(node, (part) => void (part.loc = { ...loc, identifierName: undefined }));
  return node;
}

/** Finds Babel's path for a site, by the way that the scan took to it. */
class PathFinder {
  private readonly found = new Map<Site, NodePath>();

  constructor(private readonly program: Program) {}

  /** Some versions of Babel count a closing tag as a reference too. */
  referencesAt(site: Site): NodePath[] {
    const closing = closingTagOf(site);
    const twin = closing && this.find(closing);
    return twin?.isReferencedIdentifier() ? [this.find(site), twin] : [this.find(site)];
  }

  find(site: Site): NodePath {
    if (!site.parent) return this.program;
    let path = this.found.get(site);
    if (!path) {
      const parentPath = this.find(site.parent);
      const parent = site.parent.node;
      const isListed = site.index !== -1;
      // `parentPath.get` would make a path for every sibling.
      const { get } = this.program.constructor as unknown as { get(options: object): NodePath };
      const container = isListed ? (parent as unknown as Record<string, t.Node[]>)[site.key] : parent;
      path = get({
        parentPath,
        parent,
        container,
        listKey: isListed ? site.key : undefined,
        key: isListed ? site.index : site.key,
      });
      this.found.set(site, path);
    }
    return path;
  }
}
