import { applyEdits, lineEndOf } from "../../emit/text/text-editor";
import { insertionOf } from "../../lint/import-fix";
import { Failure, type Problem } from "../../problems/problem";
import type { ParsedFile } from "../../project/parse-file";
import type { Snapshot } from "../../project/snapshot";

/** The file with a bare import of `exporter`; nothing if that would give it no name. Throws a `Failure` if it would not build. */
export function withBareImport(
  text: string,
  exporter: string,
  parse: (text: string) => ParsedFile,
  snapshot: Snapshot,
): string | undefined {
  const file = parse(text);
  const before = snapshot.plan(file);
  if (before.imports.some(({ specifier }) => specifier === exporter)) return undefined;
  let problems: Problem[] = [];
  for (const candidate of candidatesFor(file, exporter)) {
    const plan = snapshot.plan(parse(candidate));
    if (plan.problems.length === 0) return plan.bindings.length > before.bindings.length ? candidate : undefined;
    problems = problems.length > 0 ? problems : plan.problems;
  }
  throw new Failure(problems);
}

function* candidatesFor(file: ParsedFile, exporter: string): Generator<string> {
  const { text, component, language, filename } = file;
  const { statement, range, text: added } = insertionOf(file, exporter, []);
  const lineEnd = lineEndOf(text, 0);
  if (!component) return yield applyEdits(text, [{ start: range[0], end: range[1], text: added }]);
  const { scriptStart } = component;
  if (scriptStart !== undefined) {
    const gap = /^\s*\n([ \t]*)/.exec(text.slice(scriptStart));
    const hasSemicolons = /;\s*$/m.test(text.slice(scriptStart, text.indexOf("</script", scriptStart)));
    const line = hasSemicolons || gap === null ? statement.replace(/;?$/, ";") : statement.replace(/;$/, "");
    yield applyEdits(text, [
      { start: scriptStart, end: scriptStart, text: gap ? lineEnd + gap[1] + line : `${line} ` },
    ]);
  }
  // A second script would take the place of a `setup` option.
  if (scriptStart !== undefined && (!component.obstacle?.tagsOnly || /\bsetup\s*[(:]/.test(text))) return;
  const attributes =
    (filename.endsWith(".vue") ? " setup" : "") +
    (/<script\b[^>]*( lang=["']\w+["'])/.exec(text)?.[1] ?? (language === "typescript" ? ' lang="ts"' : ""));
  yield `<script${attributes}>${lineEnd}${statement}${lineEnd}</script>${lineEnd}${lineEnd}${text}`;
}
