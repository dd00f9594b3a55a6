import type * as t from "@babel/types";
import type ts from "typescript";
import { unusedImports } from "../../lint/unused-imports";
import type { Problem } from "../../problems/problem";
import { DIAGNOSTIC_CODE, showIn } from "../problems";
import type { Twin } from "../twin";
import type { Editor } from "./service";
import type { Overrides } from "./session";

export function diagnostics({ session, asWritten, mapped }: Editor): Overrides {
  /** tsserver counts some lines in a diagnostic's own file. */
  function inSource<Each extends ts.DiagnosticRelatedInformation>(diagnostic: Each): Each {
    const { file, relatedInformation } = diagnostic as ts.Diagnostic;
    const twin = file && session.twinOf(file.fileName);
    return {
      ...diagnostic,
      file: twin ? asWritten.sourceFileOf(file.fileName, twin) : file,
      relatedInformation: relatedInformation?.map(inSource),
    };
  }

  function ownOf(
    name: string,
    twin: Twin,
    problems: Problem[],
    category?: ts.DiagnosticCategory,
  ): ts.DiagnosticWithLocation[] {
    const { Error, Warning } = session.typescript.DiagnosticCategory;
    return problems.map((problem) => {
      const { start, length, message, isWarning } = showIn(twin, problem);
      const file = asWritten.sourceFileOf(name, twin);
      return {
        file,
        start,
        length,
        messageText: message,
        category: category ?? (isWarning ? Warning : Error),
        code: DIAGNOSTIC_CODE,
        source: "bulk-importer",
      };
    });
  }

  /** A half-typed file is given more imports than it uses. */
  const isTrue = (twin: Twin | undefined, { reportsUnnecessary, start }: ts.Diagnostic): boolean =>
    !twin ||
    !reportsUnnecessary ||
    !twin.plan.imports.some(({ isBare, node }) => isBare && node.start! <= start! && start! < node.end!);
  const trueOnes = <Each extends ts.Diagnostic>(twin: Twin | undefined, all: Each[]): Each[] =>
    all.filter((each) => isTrue(twin, each)).map(inSource);

  return {
    getSyntacticDiagnostics: (name) => mapped.getSyntacticDiagnostics(name).map(inSource),
    getSemanticDiagnostics(name) {
      const twin = session.twinOf(name);
      const found = trueOnes(twin, mapped.getSemanticDiagnostics(name));
      if (!twin) return found;
      const isSaidAlready = ({ code }: Problem): boolean =>
        code === "BULK_FILE_UNREADABLE" && found.length + session.base.getSyntacticDiagnostics(name).length > 0;
      const warnings = twin.plan.replacements.flatMap(({ bulk }) => [...bulk.exporter.warnings]);
      return [
        ...ownOf(name, twin, [...twin.problems.filter((problem) => !isSaidAlready(problem)), ...new Set(warnings)]),
        ...found,
      ];
    },
    getSuggestionDiagnostics(name) {
      const twin = session.twinOf(name);
      const found = trueOnes(twin, mapped.getSuggestionDiagnostics(name));
      const unused =
        twin?.problems.length === 0
          ? unusedImports(twin.file, twin.plan).filter(
              ({ node }) => (node as t.ImportDeclaration).specifiers?.length === 0,
            )
          : [];
      const faded = twin ? ownOf(name, twin, unused, session.typescript.DiagnosticCategory.Suggestion) : [];
      return [...faded.map((each) => ({ ...each, reportsUnnecessary: true })), ...found];
    },
    // Not public, and not mapped by Volar. With no answer, tsserver goes on to check the whole file.
    ...{
      getRegionSemanticDiagnostics: (name: string, ...rest: unknown[]): unknown =>
        session.twinOf(name)
          ? undefined
          : (session.base as unknown as Record<string, (...args: unknown[]) => unknown>).getRegionSemanticDiagnostics!(
              name,
              ...rest,
            ),
    },
  };
}
