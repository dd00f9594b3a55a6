import { resolve } from "node:path";
import type ts from "typescript";
import { importFix } from "../../lint/import-fix";
import { missingImports } from "../../lint/missing-imports";
import { CODE_FILE } from "../../paths/file-kinds";
import { problemsOf } from "../../problems/problem";
import { parseFile } from "../../project/parse-file";
import { DIAGNOSTIC_CODE } from "../problems";
import { settingsOf } from "../twins";
import type { Editor } from "./service";
import type { Overrides } from "./session";

export function fixes({ session, asWritten, mapped }: Editor): Overrides {
  /** For a name that an exporter provides: one fix for each such exporter. */
  function bulkImportFixes(name: string, start: number): ts.CodeFixAction[] {
    const filename = resolve(name);
    if (!CODE_FILE.test(filename)) return [];
    const script = session.language.scripts.get(name)?.snapshot;
    const { latest } = session.twins.projectOf(filename, session.options);
    try {
      const file = parseFile(
        filename,
        script?.getText(0, script.getLength()) ?? "",
        () => ({}),
        settingsOf(session.options),
      );
      // `$globals` makes an error of the very name that is to be fixed.
      const plan = { ...latest.plan(file), problems: [] };
      const wanted = plan.unbound.find(({ site }) => site.node.start === start)?.name;
      if (!latest.catalog || wanted === undefined) return [];
      const missing = missingImports(file, plan, latest.catalog, () => false);
      return (missing.find((problem) => problem.name === wanted)?.exporters ?? []).map((exporter) => {
        const { statement, range, text } = importFix(file, plan, latest.catalog!, exporter, wanted, missing);
        return {
          fixName: "import",
          description: `Add ${statement.replace(/;$/, "")}`,
          changes: [{ fileName: name, textChanges: [{ span: { start: range[0], length: 0 }, newText: text }] }],
        };
      });
    } catch (error) {
      problemsOf(error);
      return [];
    }
  }

  return {
    getCodeFixesAtPosition(name, start, end, codes, ...rest) {
      const twin = session.twinOf(name);
      // TypeScript throws at a code that it does not know.
      const known = codes.filter((code) => code !== DIAGNOSTIC_CODE);
      const isInBulkImport = twin?.plan.imports.some(({ node }) => node.start! <= start && start < node.end!);
      if (!isInBulkImport)
        return [...bulkImportFixes(name, start), ...mapped.getCodeFixesAtPosition(name, start, end, known, ...rest)];
      const found = asWritten.serviceFor(name, twin!).getCodeFixesAtPosition(name, start, end, known, ...rest);
      return found
        .filter(({ fixName }) => fixName === "unusedIdentifier")
        .map((fix) => ({ ...fix, fixId: undefined, fixAllDescription: undefined }));
    },
    getSupportedCodeFixes: (name) => [...mapped.getSupportedCodeFixes(name), String(DIAGNOSTIC_CODE)],
    organizeImports(request, ...rest) {
      const twin = session.twinOf(request.fileName);
      return (twin ? asWritten.serviceFor(request.fileName, twin) : session.base).organizeImports(request, ...rest);
    },
    // Volar does not map these, so the editor pastes the text as it is.
    preparePasteEditsForFile: (name, ranges) =>
      !session.twinOf(name) && session.base.preparePasteEditsForFile(name, ranges),
    getPasteEdits(request, options) {
      const names = [request.targetFile, request.copiedFrom?.file ?? request.targetFile];
      return names.some((name) => session.twinOf(name))
        ? { edits: [], fixId: {} }
        : session.base.getPasteEdits(request, options);
    },
  };
}
