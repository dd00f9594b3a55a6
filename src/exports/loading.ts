import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { findUses } from "../scan/find-uses";
import { memberRead, needsValue } from "../scan/use-kinds";
import { importedName, importsType, isTypeKind, requiredSource, takenName } from "../syntax/nodes";
import type { Language } from "../syntax/source-file";
import { mayAct } from "./acts";
import type { Load, Loading } from "./summary";

export function loadingOf(program: t.Program, language: Language): Loading {
  const imports = program.body.filter((node) => node.type === "ImportDeclaration");
  const { uses } = findUses({ program, language, jsxFactories: () => undefined }, "", new Set(imports));
  const values = groupBy(
    uses.filter(({ need, site }) => needsValue(need, site)),
    ({ name }) => name,
  );

  const importOf = (node: t.ImportDeclaration): Load => {
    const used = node.specifiers.filter(
      (each) => !importsType(node, each) && (language !== "typescript" || values.has(each.local.name)),
    );
    const names = used.flatMap((each) =>
      importedName(each) === "*"
        ? (values.get(each.local.name) ?? []).flatMap(({ site }) => memberRead(site)?.name ?? [])
        : importedName(each),
    );
    const isBare = node.specifiers.length === 0;
    return { from: node.source.value, isBare, names, isElided: !isBare && used.length === 0 };
  };
  const loads = program.body.flatMap((node): Load | Load[] => {
    if (node.type === "ImportDeclaration") return isTypeKind(node.importKind) ? [] : importOf(node);
    if (
      (node.type !== "ExportAllDeclaration" && node.type !== "ExportNamedDeclaration") ||
      !node.source ||
      isTypeKind(node.exportKind)
    )
      return [];
    if (node.type === "ExportAllDeclaration") return { from: node.source.value };
    const names = node.specifiers.filter((each) => !isTypeKind((each as t.ExportSpecifier).exportKind)).map(takenName);
    return {
      from: node.source.value,
      names,
      isBare: node.specifiers.length === 0,
      isElided: names.length === 0 && node.specifiers.length > 0,
    };
  });
  // A `require` in a function counts too, since the function may be called at once.
  for (const { site } of values.get("require") ?? []) {
    const from = requiredSource(site.parent!.node);
    if (from !== undefined) loads.push({ from, isBare: site.parent!.parent!.node.type === "ExpressionStatement" });
  }
  return { loads, acts: mayAct(program), free: [...values.keys()] };
}

/** For a file that is not parsed: all that reads like an import, outside the lines that are plainly comments. */
export function loadsInText(text: string): Load[] {
  const matches = text.matchAll(/^[ \t]*(?:\* |\/\/).*|\b(?:(?:import|from)\s*|require\(\s*)(["'])([^"'\n]+)\1/gm);
  return [...matches].flatMap(([, , from]) => (from === undefined ? [] : { from }));
}
