import type * as t from "@babel/types";
import type MagicString from "magic-string";
import { commentsInside } from "../../syntax/comments";
import type { Style } from "./print";
import type { SourceMap } from "./source-map";

export function styleOf(text: string, statement: t.Node, source: t.Node): Style {
  // In code without semicolons, one may open the next line and be counted to this statement.
  const hasSemicolon = /\S[ \t]*;$/.test(text.slice(statement.start!, statement.end!));
  return { quote: text[source.start!] === "'" ? "'" : '"', semicolon: hasSemicolon ? ";" : "" };
}

export function lineEndOf(text: string, offset: number): string {
  const lineEnd = /\r\n|\n|\r/g;
  lineEnd.lastIndex = offset;
  return (lineEnd.exec(text) ?? lineEnd.exec(text))?.[0] ?? "\n";
}

/** `text` takes the place of all from `start` to `end`. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** Edits a file's text, and leaves every other byte alone. */
export class TextEditor {
  private readonly made: TextEdit[] = [];

  constructor(private readonly text: string) {}

  /** In the order of the text. */
  get edits(): TextEdit[] {
    return this.made.sort((a, b) => a.start - b.start || a.end - b.end);
  }

  toString(): string {
    return applyEdits(this.text, this.edits);
  }

  /** With `"boundary"` it has a mapping for each word, and not for each character. */
  sourceMap(file: string, hires: true | "boundary" = true): SourceMap {
    const edited = new (require("magic-string") as typeof MagicString)(this.text);
    for (const { start, end, text } of this.edits) {
      if (start === end) edited.appendLeft(start, text);
      else edited.update(start, end, text);
    }
    const { version, names, mappings } = edited.generateMap({ hires });
    return { version, sources: [file], sourcesContent: [this.text], names, mappings };
  }

  replace({ start, end }: Pick<t.Node, "start" | "end">, text: string): TextEdit {
    const edit = { start: start!, end: end!, text };
    this.made.push(edit);
    return edit;
  }

  insertAbove(statement: t.Node, line: string): void {
    this.replace(
      { start: statement.start, end: statement.start },
      this.terminated(line, statement) + this.breakAt(statement.start!),
    );
  }

  /** Puts `lines` where a statement stood; with none, its line goes too. Comments in it stay. */
  replaceStatement(statement: t.Node, lines: string[]): TextEdit {
    const { text } = this;
    const [start, end] = [statement.start!, this.endOf(statement)];
    const comments = commentsInside(statement)
      .filter((comment) => comment.end! <= end)
      .map((comment) => text.slice(comment.start, comment.end));
    const lineBreak = this.breakAt(start);
    const kept = comments.map((comment) => comment + lineBreak).join("");
    if (lines.length > 0) {
      return this.replace(
        { start, end },
        kept + [...lines.slice(0, -1), this.terminated(lines.at(-1)!, statement)].join(lineBreak),
      );
    }
    const indent = this.indentAt(start);
    const [gap, lineEnd] = /^[ \t]*(\r\n|\n|\r|$)?/.exec(text.slice(end, end + 200))!;
    const isAlone = indent !== undefined && lineEnd !== undefined && kept === "";
    const guard = this.guardFor(start, end);
    if (isAlone && guard === "") return this.replace({ start: start - indent.length, end: end + gap.length }, "");
    return this.replace({ start, end: lineEnd === undefined ? end + gap.length : end }, kept + guard);
  }

  /** The same, but all that follows keeps its line. */
  replaceInLine(statement: t.Node, statements: string[]): TextEdit {
    const [start, end] = [statement.start!, this.endOf(statement)];
    const lineBreaks = this.text.slice(start, end).replace(/[^\r\n]+/g, "");
    const line = statements.map((each) => (each.endsWith(";") ? each : `${each};`)).join(" ");
    return this.replace({ start, end }, (line || this.guardFor(start, end)) + lineBreaks);
  }

  /** Without its statement, the next line could continue the one before, or become a directive. */
  private guardFor(start: number, end: number): string {
    return this.continuesAfter(end, /[([`+\-/<'"]/) && !this.text.slice(0, start).trimEnd().endsWith(";") ? ";" : "";
  }

  private endOf({ start, end }: t.Node): number {
    return start! + this.text.slice(start!, end!).replace(/\s*[\r\n]\s*;$/, "").length;
  }

  /** Adds the semicolon that a line needs when more follows that could continue it. */
  private terminated(line: string, statement: t.Node): string {
    const end = this.endOf(statement);
    const couldContinue = /^(const|let|var|require)\b/.test(line) && this.continuesAfter(end, /[([`+\-/<]/);
    return !line.endsWith(";") && couldContinue ? `${line};` : line;
  }

  private continuesAfter(offset: number, opener: RegExp): boolean {
    const trivia = /(?:\s|\/\/[^\r\n]*|\/\*[^]*?\*\/)*/y;
    trivia.lastIndex = offset;
    trivia.exec(this.text);
    return opener.test(this.text[trivia.lastIndex] ?? "");
  }

  private breakAt(offset: number): string {
    return lineEndOf(this.text, offset) + (this.indentAt(offset) ?? "");
  }

  /** Nothing when other text stands before `offset` on its line. */
  private indentAt(offset: number): string | undefined {
    let start = offset;
    while (this.text[start - 1] === " " || this.text[start - 1] === "\t") start--;
    return start === 0 || /[\r\n\ufeff]/.test(this.text[start - 1]!) ? this.text.slice(start, offset) : undefined;
  }
}

/** `edits` are in order, and count from `offset`. */
export function applyEdits(text: string, edits: TextEdit[], offset = 0): string {
  let [result, done] = ["", 0];
  for (const edit of edits)
    [result, done] = [result + text.slice(done, Math.max(done, edit.start - offset)) + edit.text, edit.end - offset];
  return result + text.slice(done);
}

/** Each of some ordered edits, with where its text stands in the result. */
export function placedEdits(edits: TextEdit[]): { edit: TextEdit; start: number; end: number }[] {
  let shift = 0;
  return edits.map((edit) => ({
    edit,
    start: edit.start + shift,
    end: edit.end + (shift += edit.text.length - (edit.end - edit.start)),
  }));
}
