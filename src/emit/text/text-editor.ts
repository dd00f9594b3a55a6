import type * as t from "@babel/types";
import MagicString from "magic-string";
import { commentsInside } from "../../syntax/comments";
import type { Style } from "./print";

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

/** Plan a file's text in place, and leaves every other byte alone. */
export class TextEditor {
  readonly edited: MagicString;

  constructor(private readonly text: string) {
    this.edited = new MagicString(text);
  }

  replace({ start, end }: Pick<t.Node, "start" | "end">, replacement: string): void {
    this.edited.overwrite(start!, end!, replacement);
  }

  insertAbove(statement: t.Node, line: string): void {
    this.edited.appendLeft(statement.start!, this.terminated(line, statement) + this.breakAt(statement.start!));
  }

  /** Puts `lines` where a statement stood; with none, its line goes too. Comments in it stay. */
  replaceStatement(statement: t.Node, lines: string[]): void {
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
    // Without its statement, the next line could continue the one before, or become a directive.
    const guard = this.continuesAfter(end, /[([`+\-/<'"]/) && !text.slice(0, start).trimEnd().endsWith(";") ? ";" : "";
    if (isAlone && guard === "") this.edited.remove(start - indent.length, end + gap.length);
    else this.edited.overwrite(start, lineEnd === undefined ? end + gap.length : end, kept + guard);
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
