import type { NodePath } from "@babel/core";
import type * as t from "@babel/types";
import { hostBabel } from "../host-babel";
import type { Reference } from "./bindings";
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
  const references: [string, NodePath[]][] = [];
  for (const [local, sites] of plan.references) references.push([local, paths.referencesAt(sites)]);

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

/** Source maps then point the new node at what it replaces. */
function placedAt<N extends t.Node>({ loc }: t.Node, node: N): N {
  node.loc = loc;
  // The CommonJS transform maps its `require` to the source.
  if ("source" in node && node.source) node.source.loc = loc;
  return node;
}

/** Finds Babel's path for a site, by the way that the scan took to it. */
class PathFinder {
  constructor(private readonly program: Program) {}

  referencesAt(references: Reference[]): NodePath[] {
    const paths: NodePath[] = [];
    for (const { site } of references) {
      paths.push(this.find(site));
      // Some versions of Babel count a closing tag as a reference too.
      const closing = closingTagOf(site);
      if (closing && this.find(closing).isReferencedIdentifier()) paths.push(this.find(closing));
    }
    return paths;
  }

  find(site: Site): NodePath {
    if (!site.parent) return this.program;
    let path = site.path as NodePath | undefined;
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
      site.path = path;
    }
    return path;
  }
}
