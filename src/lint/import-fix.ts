import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import type { Exporter } from "../catalog/offer";
import { printStatement } from "../emit/text/print";
import { lineEndOf, styleOf } from "../emit/text/text-editor";
import type { Plan } from "../plan/plan";
import type { StatementName } from "../plan/statements";
import type { SourceFile } from "../syntax/source-file";
import { usesRequire, type MissingImport } from "./missing-imports";

export interface ImportFix {
  statement: string;
  range: [number, number];
  text: string;
}

/** The edit that brings in `name`: a bare import, or a named one where a bare one would change other names. */
export function importFix(
  file: SourceFile,
  plan: Plan,
  catalog: Catalog,
  exporter: Exporter,
  name: string,
  missing: MissingImport[],
): ImportFix {
  const { offers, maskedGlobals } = catalog.exporter(exporter.name, file.language !== "javascript");
  const isMissing = (each: string): boolean => missing.some((problem) => problem.name === each && problem.isCertain);
  const others = [...plan.unbound, ...plan.bindings.filter(({ from }) => from.isBare)].filter(
    (each) => each.name !== name && !isMissing(each.name),
  );
  const isBareSafe = !others.some((each) => offers.has(each.name) || maskedGlobals.has(each.name));
  return insertionOf(file, exporter.specifier, isBareSafe ? [] : [{ imported: name, local: name, typeOnly: false }]);
}

/** The edit that adds an import below a file's others, in their style. */
export function insertionOf(file: SourceFile, source: string, names: StatementName[]): ImportFix {
  const { text, program } = file;
  const imports = program.body.filter((node) => node.type === "ImportDeclaration");
  const model = imports.at(-1);
  const style = model ? styleOf(text, model, model.source) : { quote: '"', semicolon: ";" };
  const statement = printStatement({ kind: usesRequire(file) ? "require" : "import", source, names }, style);

  const above: t.Node | null | undefined = model ?? program.directives.at(-1) ?? program.interpreter;
  if (!above) {
    const start = startOfFirstStatement(program, text);
    return { statement, range: [start, start], text: statement + lineEndOf(text, start) };
  }
  const end = above.end! + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(above.end!))?.[0].length ?? 0);
  return { statement, range: [end, end], text: lineEndOf(text, end) + statement };
}

/** Below the file's header and pragmas, but above the comments that touch the statement. */
function startOfFirstStatement({ body: [first] }: t.Program, text: string): number {
  let start = first?.start ?? 0;
  for (const comment of first?.leadingComments?.toReversed() ?? []) {
    const isHeader =
      /\n\s*\n/.test(text.slice(comment.end, start)) ||
      /@(flow|jsx|ts-(no)?check|license|file|format|generated|(jest|vitest)-)|^\/\s*<reference|^\s*eslint-disable\s/.test(
        comment.value,
      );
    if (isHeader) break;
    start = comment.start!;
  }
  return start;
}
