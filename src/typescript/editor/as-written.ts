import type ts from "typescript";
import { lineEndOf } from "../../emit/text/text-editor";
import { snapshotOf } from "../language";
import type { Twin } from "../twin";
import type { Session } from "./session";

/** Questions about a file's own text. Each takes the file's name first. */
export const ABOUT_THE_TEXT =
  `getNavigationTree getNavigationBarItems getOutliningSpans getTodoComments getBraceMatchingAtPosition
  getIndentationAtPosition getFormattingEditsForDocument getFormattingEditsForRange getFormattingEditsAfterKeystroke
  getDocCommentTemplateAtPosition isValidBraceCompletionAtPosition getJsxClosingTagAtPosition getLinkedEditingRangeAtPosition
  getSpanOfEnclosingComment getSmartSelectionRange getNameOrDottedNameSpan getBreakpointStatementAtPosition
  getSyntacticClassifications getEncodedSyntacticClassifications toggleLineComment toggleMultilineComment commentSelection
  uncommentSelection`.split(/\s+/) as (keyof ts.LanguageService)[];

/** A second language service, which sees one file at a time, as it is written. */
export class AsWritten {
  private file = { name: "", text: "", version: 0 };
  private readonly service: ts.LanguageService;
  private readonly parsed = new WeakMap<Twin, ts.SourceFile>();

  constructor(private readonly session: Session) {
    const { typescript, info } = session;
    this.service = typescript.createLanguageService({
      getCompilationSettings: () => ({
        ...session.options,
        noResolve: true,
        noLib: true,
        lib: undefined,
        types: [],
        noUnusedLocals: true,
      }),
      getScriptFileNames: () => [this.file.name],
      getScriptVersion: () => String(this.file.version),
      getScriptSnapshot: (name) => (name === this.file.name ? snapshotOf(this.file.text) : undefined),
      getCurrentDirectory: () => info.project.getCurrentDirectory(),
      getDefaultLibFileName: () => "lib.d.ts",
      getNewLine: () => lineEndOf(this.file.text, 0),
      fileExists: (name) => name === this.file.name,
      readFile: () => undefined,
    });
  }

  serviceFor(name: string, { source }: Twin): ts.LanguageService {
    if (name !== this.file.name || source !== this.file.text)
      this.file = { name, text: source, version: this.file.version + 1 };
    return this.service;
  }

  sourceFileOf(name: string, twin: Twin): ts.SourceFile {
    const { typescript } = this.session;
    if (!this.parsed.has(twin))
      this.parsed.set(twin, typescript.createSourceFile(name, twin.source, typescript.ScriptTarget.Latest));
    return this.parsed.get(twin)!;
  }
}
