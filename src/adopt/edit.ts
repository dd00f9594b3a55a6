import { printStatement } from "../emit/text/print";
import { styleOf, TextEditor } from "../emit/text/text-editor";
import { clauseOf, tidied, USUAL_WIDTH } from "./layout";
import type { Match } from "./match";
import type { Placement } from "./place";
import type { HandImport, HandName, Survey } from "./survey";

/** The file's text with the placement's names taken over by a bulk import. */
export function edit(
  { file: { text }, hand }: Survey,
  match: Match,
  { anchor, names, effects }: Placement,
  named: boolean,
): string {
  const editor = new TextEditor(text);
  const taken = new Set(names);
  const listed = hand.flatMap((each) => each.names).filter((name) => named && taken.has(name));
  const isAllTypes = listed.length > 0 && listed.every(({ writtenAsType }) => writtenAsType) && effects.length === 0;
  for (const declaration of hand) {
    const { node } = declaration;
    const bulk = printStatement(
      {
        kind: "import",
        source: match.exporter.specifier,
        typeKeyword: isAllTypes ? "type" : undefined,
        names: listed.map((name) => ({
          imported: match.names.get(name)!.name,
          local: name.local,
          typeOnly: name.writtenAsType && !isAllTypes,
        })),
      },
      styleOf(text, node, node.source),
    );
    const goes =
      effects.includes(declaration) ||
      (declaration.names.length > 0 && declaration.names.every((name) => taken.has(name)));
    if (goes) editor.replaceStatement(node, node === anchor ? [bulk] : []);
    else if (declaration.names.some((name) => taken.has(name)) || node === anchor) {
      if (node === anchor) editor.insertAbove(node, bulk);
      removeNames(declaration, taken, editor, text);
    }
  }
  return tidied(editor, text);
}

/** Each name goes with its own comma, so that the layout of the rest stays. */
function removeNames({ names, node }: HandImport, taken: Set<HandName>, editor: TextEditor, text: string): void {
  const line = inOneLine({ names, node }, taken, text);
  if (line !== undefined) return void editor.replace({ start: node.start, end: node.source.start }, line);
  const braced = names.filter((name) => name.node.type === "ImportSpecifier");
  const open = text.indexOf("{", node.start!);
  const whole = { start: open, end: text.indexOf("}", braced.at(-1)?.node.end ?? open) + 1 };
  const isGone = (name: HandName): boolean => taken.has(name);
  const parts = names
    .filter((name) => !braced.includes(name))
    .map((name) => ({ start: name.node.start!, end: name.node.end!, goes: isGone(name) }));
  if (braced.length > 0) parts.push({ ...whole, goes: braced.every(isGone) });
  removeFromList(parts, editor);
  if (!braced.every(isGone))
    removeFromList(
      braced.map((name) => ({ start: name.node.start!, end: name.node.end!, goes: isGone(name) })),
      editor,
    );
}

function removeFromList(items: { start: number; end: number; goes: boolean }[], editor: TextEditor): void {
  const lastKept = items.findLastIndex(({ goes }) => !goes);
  items.forEach(({ start, end, goes }, index) => {
    if (goes)
      editor.replace(
        index < lastKept ? { start, end: items[index + 1]!.start } : { start: items[index - 1]!.end, end },
        "",
      );
  });
}

/** What is left of a declaration of several lines, up to its source, if a formatter would now put it on one. */
function inOneLine(
  { names, node }: Pick<HandImport, "names" | "node">,
  taken: Set<HandName>,
  text: string,
): string | undefined {
  const rest = names.filter((name) => !taken.has(name)).map((name) => name.node);
  if (node.loc!.start.line === node.source.loc!.start.line || rest.length === names.length) return undefined;
  const line = clauseOf(node, rest, text);
  return rest.length === 1 || line.length + node.end! - node.source.start! <= USUAL_WIDTH ? line : undefined;
}
