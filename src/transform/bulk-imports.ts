import type * as t from "@babel/types";
import { exporterIn } from "../config/model";
import { importedName, importsType, isTypeKind, nameOf, requiredSource, staticKey } from "../modules/syntax";

export interface WrittenName {
  imported: string;
  /** What the file calls it, or exports it as. */
  local: string;
  typeOnly: boolean;
  node: t.Node;
}

/** A top-level statement that names an exporter. */
export interface BulkImport {
  node: t.Statement;
  source: t.Node;
  specifier: string;
  exporter: string;
  syntax: "import" | "export" | "require";
  /** Whether it stands for all names: a bare import, or `export *`. */
  isBare: boolean;
  typeOnly: boolean;
  names: WrittenName[];
}

type Parts = Pick<BulkImport, "source" | "syntax" | "isBare" | "typeOnly" | "names">;
type Visitor = {
  [Type in t.Statement["type"]]?: (
    node: Extract<t.Statement, { type: Type }>,
  ) => [string, () => Parts | undefined] | undefined;
};

/** Each method gives a statement's module specifier, and a way to read the rest if that names an exporter. */
const visitor: Visitor = {
  ImportDeclaration: (node) => [node.source.value, () => readImport(node)],
  ExportNamedDeclaration: (node) => (node.source ? [node.source.value, () => readExport(node)] : undefined),
  ExportAllDeclaration: (node) => [
    node.source.value,
    () => ({ source: node.source, syntax: "export", isBare: true, typeOnly: isTypeKind(node.exportKind), names: [] }),
  ],
  ExpressionStatement: (node) => visitRequire(node.expression, undefined),
  VariableDeclaration: ({ declarations: [first, second] }) =>
    second ? undefined : visitRequire(first?.init, first?.id),
};

export function findBulkImports(program: t.Program, prefix: string): BulkImport[] {
  const found: BulkImport[] = [];
  for (const node of program.body) {
    const visited = visitor[node.type]?.(node as never);
    const exporter = visited && exporterIn(visited[0], prefix);
    const parts = exporter === undefined ? undefined : visited![1]();
    if (parts) found.push({ node, specifier: visited![0], exporter: exporter!, ...parts });
  }
  return found;
}

function readImport(node: t.ImportDeclaration): Parts {
  const typeOnly = isTypeKind(node.importKind);
  const names = node.specifiers.map((specifier) => ({
    imported: importedName(specifier),
    local: specifier.local.name,
    typeOnly: importsType(node, specifier),
    node: specifier,
  }));
  return { source: node.source, syntax: "import", isBare: names.length === 0 && !typeOnly, typeOnly, names };
}

function readExport(node: t.ExportNamedDeclaration): Parts {
  const typeOnly = isTypeKind(node.exportKind);
  const names = node.specifiers.map((specifier) => ({
    imported:
      specifier.type === "ExportSpecifier"
        ? nameOf(specifier.local)
        : specifier.type === "ExportDefaultSpecifier"
          ? "default"
          : "*",
    local: nameOf(specifier.exported),
    typeOnly: typeOnly || isTypeKind((specifier as t.ExportSpecifier).exportKind),
    node: specifier,
  }));
  return { source: node.source!, syntax: "export", isBare: false, typeOnly, names };
}

function visitRequire(
  call: t.Node | null | undefined,
  pattern: t.Node | undefined,
): [string, () => Parts | undefined] | undefined {
  const specifier = requiredSource(call);
  if (specifier === undefined) return undefined;
  const read = (): Parts | undefined => {
    const names = pattern ? destructuredNames(pattern) : [];
    return (
      names && {
        source: (call as t.CallExpression).arguments[0]!,
        syntax: "require",
        isBare: !pattern,
        typeOnly: false,
        names,
      }
    );
  };
  return [specifier, read];
}

/** Nothing for a pattern that needs the exporter as an object: defaults, nesting, a rest, computed keys. */
function destructuredNames(pattern: t.Node): WrittenName[] | undefined {
  if (pattern.type !== "ObjectPattern") return undefined;
  const names: WrittenName[] = [];
  for (const node of pattern.properties) {
    if (node.type !== "ObjectProperty" || node.value.type !== "Identifier") return undefined;
    const imported = staticKey(node.key, node.computed);
    if (imported === undefined) return undefined;
    names.push({ imported, local: node.value.name, typeOnly: false, node });
  }
  return names;
}
