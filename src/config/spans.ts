import type * as t from "@babel/types";
import { calleeName, calleePath, staticKey, unwrapped } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { placeIn, type Place, type Span } from "./document";
import type { Entry } from "./model";

/** Where a value stands in its config's text, in a config that is code too. Nothing where it is computed. */
export function spanInConfig({ document, path }: Place, part: "key" | "value" = "value"): Span | undefined {
  if (document.spanOf) return document.spanOf(path, part);
  if (document.file === undefined || document.text === undefined) return undefined;
  const { body } = parseSource(document.text, document.file).ast.program;
  const variables = body.flatMap((node) => {
    const declaration = node.type === "ExportNamedDeclaration" ? node.declaration : node;
    return declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  });
  const literalOf = (node: t.Node | null | undefined, depth = 0): t.Node | undefined => {
    const value = node ? unwrapped(node) : undefined;
    if (value?.type === "CallExpression" && calleeName(value) === "defineConfig")
      return literalOf(value.arguments[0], depth);
    return value?.type === "Identifier" && depth < 10
      ? literalOf(variables.find(({ id }) => (id as t.Identifier).name === value.name)?.init, depth + 1)
      : value;
  };

  let node = literalOf(body.map(exportedBy).findLast(Boolean));
  let key: t.Node | undefined;
  for (const step of path) {
    if (node?.type === "ObjectExpression") {
      const property = node.properties.findLast(
        (each) => each.type === "ObjectProperty" && staticKey(each.key, each.computed) === step,
      ) as t.ObjectProperty | undefined;
      [key, node] = [property?.key, literalOf(property?.value)];
    } else if (
      node?.type === "ArrayExpression" &&
      !node.elements.slice(0, Number(step) + 1).some((each) => each?.type === "SpreadElement")
    ) {
      node = literalOf(node.elements[Number(step)]);
    } else return undefined;
  }
  const found = part === "key" ? key : node;
  return found && [found.start!, found.end!];
}

function exportedBy(node: t.Statement): t.Node | undefined {
  if (node.type === "ExportDefaultDeclaration") return node.declaration;
  if (node.type === "TSExportAssignment") return node.expression;
  const assignment =
    node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression"
      ? node.expression
      : undefined;
  return assignment && calleePath(assignment.left) === "module.exports" ? assignment.right : undefined;
}

/** Where an entry spells its source, without the quotes. */
export function spanOfSource({ place, written }: Entry): Span | undefined {
  const isStatement = typeof valueAt(place) === "string";
  return spanOfText(isStatement ? place : placeIn(place, 0), (text) => text.lastIndexOf(written), written);
}

/** Where a selector or a mask spells the export that it takes, and where the name that it gives. They can be one place. */
export function spansOfSelector(place: Place, imported: string, name: string): { imported?: Span; name?: Span } {
  const value = valueAt(place);
  if (Array.isArray(value)) {
    return {
      imported: spanOfText(placeIn(place, 0), (text) => text.indexOf(imported), imported),
      name: spanOfText(placeIn(place, 1), (text) => text.indexOf(name), name),
    };
  }
  // A plain name, or an import statement.
  const word = (each: string): string => `(?<![\\w$])${each.replace(/\W/g, "\\$&")}(?![\\w$])`;
  const find = (pattern: string, each: string): Span | undefined =>
    spanOfText(place, (text) => text.search(new RegExp(pattern)), each);
  const plain = find(`(?<!\\bas\\s+)${word(name)}(?!\\s+as\\b)`, name);
  if (imported === name) return { imported: plain, name: plain };
  return {
    imported: find(`${word(imported)}(?=\\s+as\\s+${word(name)})`, imported),
    name: find(`(?<=\\bas\\s+)${word(name)}`, name) ?? plain,
  };
}

function spanOfText(place: Place, indexIn: (text: string) => number, wanted: string): Span | undefined {
  const span = spanInConfig(place);
  const text = span ? place.document.text!.slice(...span) : "";
  // Not a YAML alias, a template or a call, which only lead to the value.
  const isLiteral = text.replace(/^(["'`])([^]*)\1$/, "$2").replace(/\\(["'])/g, "$1") === valueAt(place);
  const index = isLiteral ? indexIn(text) : -1;
  return index === -1 ? undefined : [span![0] + index, span![0] + index + wanted.length];
}

function valueAt({ document, path }: Place): unknown {
  return path.reduce<unknown>(
    (value, step) => (value as Record<string | number, unknown> | undefined)?.[step],
    document.value,
  );
}
