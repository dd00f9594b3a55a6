import { dirname } from "node:path";
import type * as t from "@babel/types";
import { positionAt } from "../problems/lines";
import { fail } from "../problems/problem";
import { packageNameOf } from "../resolve/packages";
import { toolOf } from "../resolve/tools";
import { findUses } from "../scan/find-uses";
import { describeSyntaxError, parseSource } from "../syntax/parse";
import type { Component, Need } from "../syntax/source-file";

/** Part of a file's text. */
export interface Excerpt {
  text: string;
  start: number;
}

/** A template written out as JavaScript with the same scopes, so that the scan can tell its free names. */
export class TemplateCode {
  private code = "";
  private readonly parts: { at: number; start: number; length: number }[] = [];

  constructor(
    private readonly source: string,
    private readonly filename: string,
    private readonly isTyped: boolean,
  ) {}

  /** Strings are glue, and excerpts keep their place in the file. */
  add(...pieces: (string | Excerpt)[]): void {
    for (const piece of pieces) {
      if (typeof piece !== "string")
        this.parts.push({ at: this.code.length, start: piece.start, length: piece.text.length });
      this.code += typeof piece === "string" ? piece : piece.text;
    }
  }

  expression(excerpt: Excerpt): void {
    this.add("(", excerpt, "\n);");
  }

  /** What `body` adds sees the patterns as variables. */
  scope(patterns: Excerpt[], body: () => void): void {
    this.add(
      "(async function* (",
      ...patterns.flatMap((pattern, index) => (index > 0 ? [",", pattern] : pattern)),
      "\n) {",
    );
    body();
    this.add("});");
  }

  /** A node for a name that stands at `start` in the file. */
  nodeAt(name: string, start: number, length = name.length): t.Node {
    const [from, to] = [start, start + length]
      .map((offset) => positionAt(this.source, offset))
      .map(({ line, column }) => ({ line, column: column - 1 }));
    return { type: "Identifier", name, start, end: start + length, loc: { start: from, end: to } } as t.Identifier;
  }

  /** Throws a `Failure` if an expression does not parse. */
  freeNames(): { name: string; node: t.Node; need: Need }[] {
    const inFile = (offset: number): number => {
      const part = this.parts.findLast(({ at }) => at <= offset);
      return part ? part.start + Math.min(offset - part.at, part.length) : 0;
    };
    let program: t.Program;
    try {
      ({ program } = parseSource(this.code, this.isTyped ? "template.ts" : "template.js", {
        attachComment: false,
        errorRecovery: true,
      }).ast);
    } catch (error) {
      const { reason } = describeSyntaxError(error, this.filename, this.source);
      const start = positionAt(this.source, inFile((error as { pos?: number }).pos ?? 0));
      return fail(
        "BULK_FILE_UNREADABLE",
        { file: this.filename, text: this.source, start },
        `This template does not parse: ${reason}.`,
        "Mend the syntax here.",
      );
    }
    const { uses } = findUses(
      { program, language: this.isTyped ? "typescript" : "javascript", jsxFactories: () => undefined },
      "",
      new Set(),
    );
    return uses.map(({ name, site, need }) => ({ name, need, node: this.nodeAt(name, inFile(site.node.start!)) }));
  }
}

export interface ComponentFile {
  scripts: string[];
  /** Says how the scripts are parsed: `js`, `ts`, `jsx` or `tsx`. */
  extension: string;
  component: Component;
}

/** For each script, the file with all else blanked out, so that offsets hold. */
export function scriptsIn(text: string, ranges: { start: number; end: number }[]): string[] {
  return ranges
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => blanked(text.slice(0, start)) + text.slice(start, end));
}

export function blanked(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

/** The project's own compiler. */
export function compilerFor(specifier: string, filename: string): unknown {
  const compiler = toolOf(specifier, dirname(filename));
  const name = packageNameOf(specifier);
  return (
    compiler ??
    fail(
      "BULK_FILE_UNREADABLE",
      { file: filename },
      `This file is read with ${specifier}, which cannot be found.`,
      `Install ${name}.`,
    )
  );
}

/** The names that a component's `generic` or `generics` attribute declares. */
export function typeParametersOf(attribute: string | undefined): string[] {
  try {
    const [declaration] = attribute ? parseSource(`function _<${attribute}>() {}`, "generics.ts").ast.program.body : [];
    return (
      (
        (declaration as t.FunctionDeclaration | undefined)?.typeParameters as t.TSTypeParameterDeclaration | undefined
      )?.params.map(({ name }) => name) ?? []
    );
  } catch {
    // It is reported with the template.
    return [];
  }
}
