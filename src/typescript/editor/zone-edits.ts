import type ts from "typescript";
import { groupBy } from "../../collections/group-by";
import { printStatement } from "../../emit/text/print";
import { applyEdits, lineEndOf, styleOf } from "../../emit/text/text-editor";
import type { Replacement } from "../../plan/plan";
import { declarationsFor, type StatementName } from "../../plan/statements";
import { importedName, importsType } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import type { Twin, Zone } from "../twin";
import type { Overrides, Session } from "./session";

const OWN_TEXT = "This would change imports that a bulk import stands for. Import those names by hand first.";

/**
 * Between TypeScript and Volar. A name that TypeScript adds to a twin's imports gets an import of its own below the
 * bulk import, and one that it removes from those of a bare import goes by itself. Any other edit there is refused.
 */
export function editsOutsideZones(session: Session): Overrides {
  const { base } = session;
  const moved = (changes: readonly ts.FileTextChanges[]): ts.FileTextChanges[] | undefined => {
    const all = changes.map((each) => {
      const twin = session.twinOf(each.fileName);
      return { ...each, textChanges: twin ? movedOutOfZones(each.textChanges, twin) : each.textChanges };
    });
    return all.every(({ textChanges }) => textChanges) ? (all as ts.FileTextChanges[]) : undefined;
  };
  const movedActions = <Action extends ts.CodeAction>(actions: readonly Action[]): Action[] =>
    actions.flatMap((action) => {
      const changes = moved(action.changes);
      return changes ? { ...action, changes } : [];
    });
  return {
    getCodeFixesAtPosition: (...args) => movedActions(base.getCodeFixesAtPosition(...args)),
    getCombinedCodeFix(...args) {
      const fix = base.getCombinedCodeFix(...args);
      return { ...fix, changes: moved(fix.changes) ?? [] };
    },
    getCompletionEntryDetails(...args) {
      const details = base.getCompletionEntryDetails(...args);
      return details?.codeActions ? { ...details, codeActions: movedActions(details.codeActions) } : details;
    },
    getEditsForRefactor(...args) {
      const refactor = base.getEditsForRefactor(...args);
      const edits = refactor && moved(refactor.edits);
      if (!refactor || !edits) return refactor && { edits: [], notApplicableReason: OWN_TEXT };
      // This counts in the twin's edited text.
      const zones = session.twinOf(refactor.renameFilename ?? "")?.zones ?? [];
      const location = refactor.renameLocation ?? 0;
      const changes = edits.find(({ fileName }) => fileName === refactor.renameFilename)?.textChanges ?? [];
      const editedEnd = ({ end }: Zone): number =>
        changes.reduce(
          (sum, { span, newText }) => sum + (span.start + span.length <= end ? newText.length - span.length : 0),
          end,
        );
      const passed = zones.filter(
        (zone) =>
          editedEnd(zone) <= location &&
          !changes.some(({ span }) => span.start <= zone.start && zone.end <= span.start + span.length),
      );
      const shift = passed.reduce((sum, { edit }) => sum + edit.text.length - (edit.end - edit.start), 0);
      return { ...refactor, edits, renameLocation: refactor.renameLocation && location - shift };
    },
  };
}

/** Nothing if a change cannot be made outside the zones. */
function movedOutOfZones(changes: readonly ts.TextChange[], twin: Twin): ts.TextChange[] | undefined {
  let rest = [...changes];
  for (const zone of twin.zones) {
    const touching = rest.filter(({ span }) => span.start < zone.end && zone.start < span.start + span.length);
    if (touching.length === 0) continue;
    if (zone.cause.rewrite) {
      // `Math.sqrt` means the same anywhere, but the name that stands for `x.a` exists only in the twin.
      const covers = touching.every(({ span }) => span.start <= zone.start && zone.end <= span.start + span.length);
      const word = new RegExp(`(?<![\\w$.])${zone.edit.text.replace(/\W/g, "\\$&")}(?![\\w$])`);
      if (!covers || (zone.cause.rewrite.path.length === 1 && changes.some(({ newText }) => word.test(newText))))
        return undefined;
      continue;
    }
    const added = addedImports(zone, zone.cause.replacement, touching, twin);
    if (added === undefined) return undefined;
    rest = rest.filter((change) => !touching.includes(change));
    const lineEnd = lineEndOf(twin.source, zone.edit.end);
    if (added.length > 0)
      rest.push({ span: { start: zone.end, length: 0 }, newText: added.map((line) => lineEnd + line).join("") });
  }
  return rest.sort((a, b) => a.span.start - b.span.start);
}

/** The imports that some changes add to a zone, as statements. Nothing if they do more than add and remove names. */
function addedImports(
  zone: Zone,
  { bulk }: Replacement,
  changes: ts.TextChange[],
  { text, source }: Twin,
): string[] | undefined {
  const edits = changes
    .map(({ span, newText }) => ({ start: span.start, end: span.start + span.length, text: newText }))
    .sort((a, b) => a.start - b.start);
  const [start, end] = [Math.min(zone.start, edits[0]!.start), Math.max(zone.end, edits.at(-1)!.end)];
  if (bulk.syntax !== "import" || (text.slice(start, zone.start) + text.slice(zone.end, end)).trim() !== "")
    return undefined;
  const [before, after] = [zone.edit.text, applyEdits(text.slice(start, end), edits, start)].map(namesIn);
  if (!before || !after) return undefined;
  const isIn = (list: Imported[], each: Imported): boolean =>
    list.some(
      (other) => other.local === each.local && other.source === each.source && other.imported === each.imported,
    );
  const isChanged = (each: Imported): boolean =>
    !isIn(after, each) || after.find(({ local }) => local === each.local)!.typeOnly !== each.typeOnly;
  if (!bulk.isBare && before.some(isChanged)) return undefined;
  const style = styleOf(source, bulk.node, bulk.source);
  return [
    ...groupBy(
      after.filter((each) => !isIn(before, each)),
      (each) => each.source,
    ),
  ].flatMap(([from, names]) =>
    declarationsFor(
      { source: from, attributes: undefined, names, hasSideEffect: false, isLoaded: false },
      "import",
      "typescript",
    ).map((each) => printStatement(each, style)),
  );
}

type Imported = StatementName & { source: string };

function namesIn(text: string): Imported[] | undefined {
  try {
    const imports = parseSource(text, "imports.ts").ast.program.body.filter(
      (node) => node.type === "ImportDeclaration",
    );
    return imports.flatMap((node) =>
      node.specifiers.map((each) => ({
        source: node.source.value,
        imported: importedName(each),
        local: each.local.name,
        typeOnly: importsType(node, each),
      })),
    );
  } catch {
    return undefined;
  }
}
