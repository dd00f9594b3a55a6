import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { placedEdits, TextEditor } from "../emit/text/text-editor";
import type { Expansion } from "../project/expand-text";
import type { ParsedFile } from "../project/parse-file";
import { commentsInside } from "../syntax/comments";
import { attributesOf, nameOf } from "../syntax/nodes";
import { clauseOf, tidied } from "./layout";
import { hasOwnComments } from "./match";

/**
 * After a file's bulk imports are written out, joins each new declaration with the others of its source. They meet
 * where the first stands, so modules load in the same order. `isNew` tells a new declaration by its offset.
 */
function mergeImports({ text, program }: ParsedFile, isNew: (offset: number) => boolean): string {
  const editor = new TextEditor(text);
  const declarations = program.body.filter((node) => node.type === "ImportDeclaration").filter(isPlain);
  for (const group of groupBy(
    declarations,
    ({ source, importKind }) => `${importKind === "type"} ${source.value}`,
  ).values()) {
    const fresh = group.filter(({ start }) => isNew(start!));
    // Those that a person kept apart stay apart.
    const members = group.filter(
      (node) => fresh.includes(node) || node === group.find((each) => !fresh.includes(each)),
    );
    const lists = members.map(({ specifiers }) => specifiers);
    const defaults = lists.flat().filter(({ type }) => type === "ImportDefaultSpecifier");
    const fits = defaults.length <= (members[0]!.importKind === "type" ? 0 : 1);
    if (fresh.length === 0 || members.length < 2 || !fits || members.slice(1).some(hasOwnComments)) continue;
    const named = lists.map((list) => list.filter((each) => each.type === "ImportSpecifier"));
    const byName = (a: t.ImportSpecifier, b: t.ImportSpecifier): number =>
      nameOf(a.imported).localeCompare(nameOf(b.imported), "en");
    const isSorted = named.every((list) => list.toSorted(byName).every((each, index) => each === list[index]));
    const [first, ...others] = members as [t.ImportDeclaration, ...t.ImportDeclaration[]];
    const specifiers = [...defaults, ...(isSorted ? named.flat().sort(byName) : named.flat())];
    editor.replace({ start: first.start, end: first.source.start }, clauseOf(first, specifiers, text));
    for (const node of others) editor.replaceStatement(node, []);
  }
  return tidied(editor, text);
}

function isPlain(node: t.ImportDeclaration): boolean {
  const { specifiers, importKind, phase } = node;
  return (
    specifiers.length > 0 &&
    specifiers.every(({ type }) => type !== "ImportNamespaceSpecifier") &&
    importKind !== "typeof" &&
    !phase &&
    !attributesOf(node) &&
    commentsInside(node).length === 0
  );
}

/** The file with plain imports, as a person would have written them. */
export function ejected({ edited }: Expansion, parse: (text: string) => ParsedFile): string {
  const zones = placedEdits(edited.edits);
  // Nothing is written that does not parse.
  return mergeImports(parse(edited.toString()), (offset) =>
    zones.some(({ start, end }) => start <= offset && offset < end),
  );
}
