import type * as t from "@babel/types";
import { forEachNode } from "../syntax/children";
import { namesDeclaredBy, requiredSource, staticKey } from "../syntax/nodes";
import { calleeName, isCompilerHelper, isExports, isStarHelper, requiredVariables } from "./commonjs-syntax";

export interface CommonJsNames {
  names: Set<string>;
  /** Modules whose exports are all passed on. */
  stars: Set<string>;
  /** Whether what was exported before some point is thrown away by `module.exports = …`. */
  isReplaced: boolean;
  hasSpreads: boolean;
  /** Whether some names exist only once the file has run. */
  isOpen: boolean;
}

/** Finds every write to the exported object, wherever it stands, and notes any that cannot be read. */
export function findCommonJsNames(body: t.Statement[]): CommonJsNames {
  const found: CommonJsNames = {
    names: new Set(),
    stars: new Set(),
    isReplaced: false,
    hasSpreads: false,
    isOpen: false,
  };
  const required = requiredVariables(body);
  const own = body.filter(
    (node) =>
      !isCompilerHelper(node) && !(node.type === "ExpressionStatement" && isStarHelper(node.expression, required)),
  );
  const nodes: t.Node[] = [];
  for (const statement of own) forEachNode(statement, (node) => void nodes.push(node));

  const replacements = nodes.filter(
    (node): node is t.AssignmentExpression => node.type === "AssignmentExpression" && isModuleExports(node.left),
  );
  const topLevel = own.flatMap((node): (t.Node | null | undefined)[] =>
    node.type === "VariableDeclaration"
      ? node.declarations.map(({ init }) => init)
      : node.type === "ExpressionStatement"
        ? [node.expression]
        : [],
  );
  const last = replacements.findLast((node) => topLevel.some((top) => chainOf(top).includes(node)));
  found.isReplaced = last !== undefined;
  const since = last?.start ?? 0;

  // The variables that hold the exported object.
  const aliases = new Set<string>(last ? [] : ["exports"]);
  for (const node of nodes) {
    const [target, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : node.type === "AssignmentExpression"
          ? [node.left, node.right]
          : [];
    const chain = chainOf(value);
    const isAlias =
      chain.some((link) => isModuleExports(link.type === "AssignmentExpression" ? link.left : link)) ||
      replacements.some(({ right }) => right === node);
    if (target?.type === "Identifier" && isAlias) aliases.add(target.name);
  }

  function add(name: string | undefined): void {
    if (name === undefined) found.isOpen = true;
    else if (name !== "prototype") found.names.add(name);
  }

  function addAllOf(value: t.Node | null | undefined): void {
    const from =
      requiredSource(value) ??
      (value?.type === "Identifier" && !aliases.has(value.name) ? required.get(value.name) : undefined);
    if (from !== undefined) found.stars.add(from);
    else if (value?.type !== "ObjectExpression") found.isOpen = true;
    else {
      for (const property of value.properties) {
        if (property.type !== "SpreadElement") add(staticKey(property.key, property.computed));
        else {
          found.hasSpreads = true;
          addAllOf(property.argument);
        }
      }
    }
  }

  function addReplacement(value: t.Node | null | undefined): void {
    if (value?.type === "Identifier" && value.name !== "exports") {
      const declaration = own.find((node) => namesDeclaredBy(node).includes(value.name));
      const declarator =
        declaration?.type === "VariableDeclaration"
          ? declaration.declarations.find(({ id }) => (id as t.Identifier).name === value.name)
          : undefined;
      const initial = declarator ? declarator.init : declaration;
      aliases.add(value.name);
      if (initial?.type === "Identifier") found.isOpen = true;
      else addReplacement(initial);
    } else if (value?.type === "ClassDeclaration" || value?.type === "ClassExpression") {
      for (const member of value.body.body)
        if ("key" in member && member.static && member.key.type !== "PrivateName")
          add(staticKey(member.key, (member as t.ClassMethod).computed));
    } else if (!value?.type.includes("Function") && !isExports(value)) addAllOf(value);
  }

  for (const { right, start } of replacements) if (start! >= since) addReplacement(chainOf(right).at(-1));
  const isExported = (object: t.Node | undefined, at: t.Node): boolean =>
    object?.type === "Identifier"
      ? aliases.has(object.name) && (object.name !== "exports" || at.start! >= since)
      : isModuleExports(object) && at.start! >= since;
  for (const node of nodes) {
    if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
      const isThis = node.left.object.type === "ThisExpression" && !last && topLevel.includes(node);
      if (isThis || isExported(node.left.object, node)) add(staticKey(node.left.property, node.left.computed));
    } else if (node.type === "CallExpression" && isExported(node.arguments[0], node)) {
      const [, key, ...more] = node.arguments;
      if (
        calleeName(node) === "defineProperty" &&
        !(key?.type === "MemberExpression" && (key.object as t.Identifier).name === "Symbol")
      )
        add(staticKey(key!, true));
      else if (/^(assign|defineProperties)$/.test(calleeName(node))) {
        found.hasSpreads = true;
        [key, ...more].forEach(addAllOf);
      }
    }
  }
  return found;
}

function isModuleExports(node: t.Node | null | undefined): boolean {
  return node?.type === "MemberExpression" && isExports(node);
}

/** `a = b = c` gives both assignments, and then `c`. */
function chainOf(node: t.Node | null | undefined): t.Node[] {
  if (!node) return [];
  return node.type === "AssignmentExpression" ? [node, ...chainOf(node.right)] : [node];
}
