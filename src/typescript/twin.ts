import type * as t from "@babel/types";
import type { CodeInformation, CodeMapping } from "@volar/language-core";
import type { Catalog } from "../catalog/catalog";
import { applyToText, type Cause } from "../emit/text/apply-to-text";
import { textOf, type Named, type Piece } from "../emit/text/print";
import { applyEdits, placedEdits, type TextEdit } from "../emit/text/text-editor";
import type { Plan } from "../plan/plan";
import type { Problem } from "../problems/problem";
import type { ParsedFile } from "../project/parse-file";
import type { Site } from "../scan/site";

/** Part of a twin's text that the file does not have. */
export interface Zone {
  /** In the twin. */
  start: number;
  end: number;
  edit: TextEdit;
  cause: Cause;
  /** Where its statements name things. */
  names: (Named & { start: number })[];
}

/** A file as TypeScript sees it: with plain imports. */
export interface Twin {
  /** The file as written. */
  source: string;
  text: string;
  mappings: CodeMapping[];
  zones: Zone[];
  file: ParsedFile;
  plan: Plan;
  catalog: Catalog | undefined;
  /** What would stop the build. */
  problems: Problem[];
}

const ALL: CodeInformation = {
  verification: true,
  completion: true,
  semantic: true,
  navigation: true,
  structure: true,
  format: true,
};
/** For a name that is spelled in both texts: it can be asked about, but no edit passes through it. */
const NAME: CodeInformation = { verification: true, semantic: true, navigation: { shouldRename: () => false } };
const ERRORS: CodeInformation = { verification: true };

export function twinOf(
  source: string,
  file: ParsedFile,
  plan: Plan,
  catalog: Catalog | undefined,
  problems: Problem[],
): Twin {
  const causes = new Map<TextEdit, Cause>();
  const edits = applyToText(plan, source, { causes }).edits.filter(({ end }) => end <= source.length);
  const zones = placedEdits(edits).map((zone): Zone => ({ ...zone, cause: causes.get(zone.edit)!, names: [] }));
  const sourceOffsets = [0, ...edits.map(({ end }) => end)];
  const kept: CodeMapping = {
    sourceOffsets,
    generatedOffsets: [0, ...zones.map(({ end }) => end)],
    lengths: sourceOffsets.map((start, index) => (edits[index]?.start ?? source.length) - start),
    data: ALL,
  };
  // Volar takes the first mapping that holds a whole range, so the narrow ones go first.
  const narrow = zones.flatMap((zone) =>
    zone.cause.rewrite ? mapRewrite(zone, zone.cause.site) : mapStatements(zone, zone.cause, plan),
  );
  // Text that is put in at a zone's edge goes to the edge of what the zone stands for.
  const edges = zones.flatMap(({ start, end, edit }) => [
    mapping({ start: edit.start, end: edit.start }, start, 0, ERRORS),
    mapping({ start: edit.end, end: edit.end }, end, 0, ERRORS),
  ]);
  return {
    source,
    text: applyEdits(source, edits),
    mappings: [...edges, ...narrow, kept],
    zones,
    file,
    plan,
    catalog,
    problems,
  };
}

function mapping(
  { start, end }: Pick<t.Node, "start" | "end">,
  offset: number,
  length: number,
  data: CodeInformation,
): CodeMapping {
  return {
    sourceOffsets: [start!],
    lengths: [end! - start!],
    generatedOffsets: [offset],
    generatedLengths: [length],
    data,
  };
}

/** The name in `sqrt` or `x.a` is the last one of what replaces it. */
function mapRewrite({ start, edit, cause }: Zone, { node }: Site): CodeMapping[] {
  const last = cause.rewrite!.path.at(-1)!;
  const name = lastNameOf(node);
  return [
    mapping(name, start + Math.max(0, edit.text.lastIndexOf(last)), last.length, NAME),
    mapping(node, start, edit.text.length, { ...ERRORS, navigation: NAME.navigation }),
  ];
}

/** The `a` of `x.a`, or the node itself. */
export function lastNameOf(node: t.Node): t.Node {
  return "property" in node ? node.property : node.type === "TSQualifiedName" ? node.right : node;
}

function mapStatements(
  zone: Zone,
  { replacement: { bulk }, lines }: Extract<Cause, { lines: unknown }>,
  { bindings }: Plan,
): CodeMapping[] {
  const mappings: CodeMapping[] = [];
  const wide: CodeMapping[] = [];
  let searched = 0;
  for (const pieces of lines) {
    const text = textOf(pieces);
    const start = zone.start + (searched = zone.edit.text.indexOf(text, searched));
    const written = new Set<t.Node>();
    let offset = start;
    for (const piece of pieces) {
      if (typeof piece !== "string") {
        zone.names.push({ ...piece, start: offset });
        const name = bindings.find(({ from, local }) => from === bulk && local === piece.local)?.name;
        const specifier = bulk.names.find(({ local }) => local === name)?.node;
        if (specifier) written.add(specifier);
        const [imported, local] = specifier ? endsOf(specifier) : [];
        const nodes =
          piece.is === "both"
            ? [local, imported]
            : piece.is === "local"
              ? [local, ...(pieces.some((each) => isImportedPart(each, piece)) ? [] : [imported])]
              : [imported];
        const data = piece.is === "source" ? { ...ERRORS, navigation: NAME.navigation } : ERRORS;
        if (!specifier) mappings.push(mapping(bulk.source, offset, piece.text.length, data));
        else for (const node of nodes) mappings.push(mapping(node!, offset, piece.text.length, NAME));
      }
      offset += textOf([piece]).length;
    }
    // TypeScript calls a whole declaration unused when its one name is.
    const [only] = written;
    wide.push(
      mapping(only && written.size === 1 && bulk.names.length > 1 ? only : bulk.node, start, text.length, ERRORS),
    );
    searched += text.length;
  }
  return [...mappings, ...wide];
}

function isImportedPart(piece: Piece, of: Named): boolean {
  return typeof piece !== "string" && piece.is === "imported" && piece.local === of.local;
}

/** The two names of `a as b` or `a: b`. */
export function endsOf(specifier: t.Node): [taken: t.Node, own: t.Node] {
  if (specifier.type === "ImportSpecifier") return [specifier.imported, specifier.local];
  if (specifier.type === "ExportSpecifier") return [specifier.local, specifier.exported];
  return specifier.type === "ObjectProperty" ? [specifier.key, specifier.value] : [specifier, specifier];
}

export function zoneAt({ zones }: Twin, offset: number): Zone | undefined {
  return zones.find(({ start, end }) => start <= offset && offset < end);
}
export function spanOf({ start, end }: Pick<t.Node, "start" | "end">): { start: number; length: number } {
  return { start: start!, length: end! - start! };
}
