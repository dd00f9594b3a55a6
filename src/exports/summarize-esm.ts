import type * as t from "@babel/types";
import {
  attributesOf,
  declaresOnlyTypes,
  importedName,
  importsType,
  isTypeKind,
  nameOf,
  namesDeclaredBy,
  takenName,
  unwrapped,
} from "../syntax/nodes";
import { emptySummary, type Meaning, type OwnExport, type Reexport, type Summary } from "./summary";

const VALUE_DECLARATIONS = new Set(["VariableDeclaration", "FunctionDeclaration", "TSDeclareFunction"]);

/** In JavaScript a declaration file may give any value a type, so only TypeScript has pure values. */
export function summarizeEsm(body: t.Statement[], isTypeScript: boolean): Summary {
  const summary = emptySummary("esm");
  const locals = localsOf(body, isTypeScript);
  const exportLocal = (name: string, local: string, typeOnly: boolean): void => {
    const known = locals.get(local) ?? { local, meaning: "any" };
    const asType = known.from === undefined ? { local, meaning: "type" as const, typeOnly } : { ...known, typeOnly };
    if (!typeOnly || !summary.exports.has(name)) summary.exports.set(name, typeOnly ? asType : known);
  };

  const noteCopy = (local: string, value: t.Node | null | undefined): void => {
    const original = value && locals.get((unwrapped(value) as t.Identifier).name);
    if (original && unwrapped(value).type === "Identifier") summary.copies.set(local, original);
  };

  for (const node of body) {
    summary.runsCode ||= runsCode(node);
    const declared = "declaration" in node ? node.declaration : node;
    if (declared && VALUE_DECLARATIONS.has(declared.type)) {
      const { kind = "const", declarations = [] } = declared as Partial<t.VariableDeclaration>;
      for (const name of namesDeclaredBy(declared)) summary.constants.set(name, kind === "const");
      for (const { id, init } of kind === "const" ? declarations : [])
        if (id.type === "Identifier") noteCopy(id.name, init);
    }
    if (node.type === "ExportAllDeclaration") {
      summary.stars.push({ from: node.source.value, typeOnly: isTypeKind(node.exportKind) });
    } else if (node.type === "ExportDefaultDeclaration") {
      const { declaration } = node;
      const local = declaration.type === "Identifier" ? declaration.name : namesDeclaredBy(declaration)[0];
      // `export default imported` copies the value, so this file is where it is defined.
      if (local !== undefined && locals.get(local)?.from === undefined) exportLocal("default", local, false);
      else {
        summary.exports.set("default", { local: "default", meaning: "any" });
        summary.constants.set("default", true);
        noteCopy("default", declaration);
      }
    } else if (node.type === "ExportNamedDeclaration") {
      for (const name of namesDeclaredBy(node.declaration)) exportLocal(name, name, false);
      for (const specifier of node.specifiers) {
        const name = nameOf(specifier.exported);
        const isPlain = specifier.type === "ExportSpecifier";
        const typeOnly = isTypeKind(node.exportKind) || (isPlain && isTypeKind(specifier.exportKind));
        const imported = takenName(specifier);
        if (!node.source) exportLocal(name, imported, typeOnly);
        else if (attributesOf(node)) summary.exports.set(name, { local: name, meaning: "any", isOpaque: true });
        else summary.exports.set(name, { from: node.source.value, imported, typeOnly });
      }
    } else if (node.type === "TSImportEqualsDeclaration" && node.isExport) {
      exportLocal(node.id.name, node.id.name, false);
    } else if (node.type === "TSExportAssignment") {
      summary.exports.set("default", { local: "default", meaning: "any" });
      summary.unlistable = "it exports one value with `export =`";
    }
  }
  return summary;
}

function localsOf(body: t.Statement[], isTypeScript: boolean): Map<string, OwnExport | Reexport> {
  const locals = new Map<string, OwnExport | Reexport>();
  for (const node of body) {
    if (node.type === "ImportDeclaration" && !attributesOf(node)) {
      for (const specifier of node.specifiers) {
        const link = {
          from: node.source.value,
          imported: importedName(specifier),
          typeOnly: importsType(node, specifier),
        };
        locals.set(specifier.local.name, link);
      }
    }
  }
  for (const node of body) {
    const declaration = "declaration" in node ? node.declaration : node;
    for (const local of namesDeclaredBy(declaration)) {
      const meaning = meaningOf(declaration!, isTypeScript);
      // An exported declaration does not export an import of the same name.
      const hidesImport = declaration !== node && locals.get(local)?.from !== undefined;
      const earlier = hidesImport ? undefined : (locals.get(local) as OwnExport | undefined);
      locals.set(local, { local, meaning: !earlier || earlier.meaning === meaning ? meaning : "any" });
    }
  }
  return locals;
}

function meaningOf(node: t.Node, isTypeScript: boolean): Meaning {
  if (declaresOnlyTypes(node)) return "type";
  return isTypeScript && VALUE_DECLARATIONS.has(node.type) ? "value" : "any";
}

function runsCode(node: t.Node | null | undefined): boolean {
  switch (node?.type) {
    case undefined:
    case "ExportAllDeclaration":
    case "EmptyStatement":
    case "FunctionDeclaration":
    case "TSDeclareFunction":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "Identifier":
      return false;
    case "ImportDeclaration":
      return node.specifiers.length === 0 && !isTypeKind(node.importKind);
    case "ExportNamedDeclaration":
      return node.source ? node.specifiers.length === 0 && !isTypeKind(node.exportKind) : runsCode(node.declaration);
    case "ExportDefaultDeclaration":
      return runsCode(node.declaration);
    case "VariableDeclaration":
      return node.declarations.some(({ id, init }) => id.type !== "Identifier" || runsCode(init));
    default:
      return !/^(String|Numeric|Boolean|Null)Literal$/.test(node!.type) && !declaresOnlyTypes(node);
  }
}
