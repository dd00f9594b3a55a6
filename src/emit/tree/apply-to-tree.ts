import type { BabelFile, NodePath } from "@babel/core";
import type * as t from "@babel/types";
import type { Plan, Rewrite } from "../../plan/plan";
import { closingTagOf } from "../../scan/site";
import { referenceFor, statementFor } from "./build-nodes";
import { keepComments } from "./comments";
import { PathFinder } from "./path-finder";

/**
 * Carries out a plan, and leaves Babel's scope as if the imports had been written by hand.
 * Crawling the scope again would do that too, at a sixth of the whole transform's time.
 * Returns the new statements.
 */
export function applyToTree(plan: Plan, file: BabelFile): NodePath[] {
  const { path: program, scope } = file;
  const paths = new PathFinder(program);
  // Sites count statements as they were, so find their paths first.
  const rewritten: t.Identifier[] = [];
  for (const rewrite of plan.rewrites) rewritten.push(applyRewrite(rewrite, paths));
  const references: { local: string; found: NodePath[] }[] = [];
  plan.references.forEach((sites, local) => references.push({ local, found: paths.referencesAt(sites) }));

  const added: NodePath[] = [];
  const { body } = program.node;
  let renumbered = 0;
  for (const { bulk, statements } of plan.replacements) {
    const old = bulk.node;
    if (bulk.syntax !== "export") for (const { local } of bulk.names) scope.removeOwnBinding(local);
    const keyword = old.type === "VariableDeclaration" ? old.kind : "const";
    const nodes = statements.map((each) => placedAt(old, statementFor(each, keyword)));
    const index = body.indexOf(old, renumbered);
    keepComments(program.node, index, nodes);
    body.splice(index, 1, ...nodes);
    for (; renumbered < index + nodes.length; renumbered++) {
      const statement = paths.renumber(renumbered);
      if (renumbered >= index) added.push(statement);
    }
  }
  for (; renumbered < body.length; renumbered++) paths.renumber(renumbered);

  for (const statement of added) register(statement.setContext(program.context));
  const { globals } = scope as unknown as { globals: Record<string, unknown> };
  for (const { local, found } of references) {
    delete globals[local];
    const binding = scope.getOwnBinding(local)!;
    for (const path of found) binding.reference(path);
  }
  for (const head of rewritten) if (!scope.hasOwnBinding(head.name)) globals[head.name] ??= head;
  return added;
}

function register(statement: NodePath): void {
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
  const { leadingComments, innerComments, trailingComments } = site.node;
  const node = { ...placedAt(site.node, referenceFor(path, site)), leadingComments, innerComments, trailingComments };
  const closing = closingTagOf(site);
  if (closing) Object.assign(closing.parent!.node, { [closing.key]: placedAt(site.node, referenceFor(path, site)) });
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
