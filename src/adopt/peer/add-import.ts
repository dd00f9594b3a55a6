import { applyEdits, lineEndOf, type TextEdit } from "../../emit/text/text-editor";
import { insertionOf } from "../../lint/import-fix";
import { exporterIn } from "../../paths/exporter-names";
import { Failure } from "../../problems/problem";
import type { ParsedFile } from "../../project/parse-file";
import type { Snapshot } from "../../project/snapshot";
import type { TemplateUse } from "../../syntax/source-file";
import { refuseUnreachable, registrations } from "./options-api";

/** The file with a bare import of `exporter`; nothing if that would give it no name. Throws a `Failure` if it would not build. */
export function withBareImport(
  text: string,
  exporter: string,
  parse: (text: string) => ParsedFile,
  snapshot: Snapshot,
  reachesTemplates: boolean,
): string | undefined {
  const file = parse(text);
  const before = snapshot.plan(file);
  if (before.imports.some(({ specifier }) => specifier === exporter)) return undefined;
  const { catalog, prefix } = snapshot;
  const provider = catalog!.exporter(exporterIn(exporter, prefix!)!, false);
  const offeredAs = ({ spellings }: Pick<TemplateUse, "spellings">): string | undefined =>
    spellings.find((name) => provider.offers.has(name)) ?? catalog!.resolved.of(provider, spellings.at(-1)!)[0]?.name;
  refuseUnreachable(file, offeredAs, reachesTemplates);
  const edits = [importEdit(file, exporter), ...registrations(file, offeredAs)];
  const after = applyEdits(
    text,
    edits.sort((a, b) => a.start - b.start),
  );
  const plan = snapshot.plan(parse(after));
  if (plan.problems.length > 0) throw new Failure(plan.problems);
  return plan.bindings.length > before.bindings.length ? after : undefined;
}

function importEdit(file: ParsedFile, exporter: string): TextEdit {
  const { text, component, filename } = file;
  const { statement, range, text: added } = insertionOf(file, exporter, []);
  const lineEnd = lineEndOf(text, 0);
  if (!component) return { start: range[0], end: range[1], text: added };
  const { scriptStart: start } = component;
  if (start === undefined) {
    const tag = `<script${filename.endsWith(".vue") ? " setup" : ""}>`;
    return { start: 0, end: 0, text: [tag, statement, "</script>", "", ""].join(lineEnd) };
  }
  const gap = /^\s*\n([ \t]*)/.exec(text.slice(start));
  const hasSemicolons = /;\s*$/m.test(text.slice(start, text.indexOf("</script", start)));
  const line = hasSemicolons || gap === null ? statement.replace(/;?$/, ";") : statement.replace(/;$/, "");
  return { start, end: start, text: gap ? lineEnd + gap[1] + line : `${line} ` };
}
