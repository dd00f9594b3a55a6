import type * as t from "@babel/types";
import { exporterIn } from "../paths/exporter-names";
import {
  importedName,
  importsType,
  isTypeKind,
  nameOf,
  requiredSource,
  staticKey,
  stringValue,
  takenName,
} from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";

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
  exporterName: string;
  syntax: "import" | "export" | "require";
  /** Whether it stands for all names: a bare import, or `export *`. */
  isBare: boolean;
  typeOnly: boolean;
  names: WrittenName[];
}

type Parts = Pick<BulkImport, "syntax" | "isBare" | "typeOnly" | "names">;

interface Visitor<N> {
  /** The string that names the statement's module, if it has one. */
  source(node: N): t.Node | null | undefined;
  /** The rest of a statement that names an exporterName; nothing for a form that is not supported. */
  read(node: N, text: string): Parts | undefined;
}

const visitors: { [Type in t.Statement["type"]]?: Visitor<Extract<t.Statement, { type: Type }>> } = {
  ImportDeclaration: { source: (node) => node.source, read: readImport },
  ExportNamedDeclaration: { source: (node) => node.source, read: readExport },
  ExportAllDeclaration: {
    source: (node) => node.source,
    read: (node) => ({ syntax: "export", isBare: true, typeOnly: isTypeKind(node.exportKind), names: [] }),
  },
  ExpressionStatement: {
    source: (node) => requiredBy(node.expression),
    read: () => ({ syntax: "require", isBare: true, typeOnly: false, names: [] }),
  },
  VariableDeclaration: {
    source: ({ declarations }) => (declarations.length === 1 ? requiredBy(declarations[0]!.init) : undefined),
    read({ declarations }) {
      const names = destructuredNames(declarations[0]!.id);
      return names && { syntax: "require", isBare: false, typeOnly: false, names };
    },
  },
};

export function findBulkImports({ program, text }: SourceFile, prefix: string): BulkImport[] {
  const found: BulkImport[] = [];
  for (const node of program.body) {
    const visitor = visitors[node.type] as Visitor<t.Statement> | undefined;
    const source = visitor?.source(node);
    if (!visitor || !source) continue;
    const specifier = stringValue(source)!;
    const exporterName = exporterIn(specifier, prefix);
    const parts = exporterName !== undefined && visitor.read(node, text);
    if (parts)
      found.push({
        node,
        source,
        specifier,
        exporterName,
        syntax: parts.syntax,
        isBare: parts.isBare,
        typeOnly: parts.typeOnly,
        names: parts.names,
      });
  }
  return found;
}

function requiredBy(call: t.Node | null | undefined): t.Node | undefined {
  return requiredSource(call) === undefined ? undefined : (call as t.CallExpression).arguments[0];
}

export function readImport(node: t.ImportDeclaration, text: string): Parts {
  const typeOnly = isTypeKind(node.importKind);
  const names = node.specifiers.map((specifier) => ({
    imported: importedName(specifier),
    local: specifier.local.name,
    typeOnly: importsType(node, specifier),
    node: specifier,
  }));
  return { syntax: "import", isBare: names.length === 0 && !typeOnly && !hasBraces(node, text), typeOnly, names };
}

/** `import {} from` asks for no names, but only the text tells it from a bare import. */
function hasBraces({ start, source }: t.ImportDeclaration, text: string): boolean {
  return source.start! - start! > "import ".length && /^import\s*\{/.test(text.slice(start!, source.start!));
}

function readExport(node: t.ExportNamedDeclaration): Parts {
  const typeOnly = isTypeKind(node.exportKind);
  const names = node.specifiers.map((specifier) => ({
    imported: takenName(specifier),
    local: nameOf(specifier.exported),
    typeOnly: typeOnly || isTypeKind((specifier as t.ExportSpecifier).exportKind),
    node: specifier,
  }));
  return { syntax: "export", isBare: false, typeOnly, names };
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
