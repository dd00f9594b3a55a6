import { transformSpan } from "@volar/typescript/lib/node/transform";
import { transformEmittedFile } from "@volar/typescript/lib/node/transformEmittedFile";
import { digest } from "../../inputs/inputs";
import { installedRoot } from "../../paths/folders";
import { lineStarts, positionAmong } from "../../problems/lines";
import { identityOf } from "../../problems/problem";
import { languageOfTwins, snapshotOf } from "../language";
import { showIn, type ShownProblem } from "../problems";
import type { Twin } from "../twin";
import type { CompilerOptions, Twins } from "../twins";

/** The files that a compiler has read: it works on their twins, and what it says is led back to them. */
export class CompiledFiles {
  readonly read = new Map<string, { source: string; twin: Twin | undefined; options: CompilerOptions }>();
  private readonly language = languageOfTwins(
    (name) => this.read.get(name)?.twin,
    () => undefined,
  );

  constructor(readonly twins: Twins) {}

  /** What the compiler gets for a file. */
  textOf(name: string, source: string, options: CompilerOptions): string {
    if (installedRoot(name) !== undefined) return source;
    const twin = this.twins.of(name, source, options);
    this.read.set(name, { source, twin, options });
    this.language.scripts.delete(name);
    if (!twin) return source;
    this.language.scripts.set(name, snapshotOf(source));
    // The compiler keeps a file's diagnostics for as long as its text is the same.
    return twin.problems.length === 0
      ? twin.text
      : `${twin.text}\n// ${digest(JSON.stringify(twin.problems.map(identityOf)))}`;
  }

  twinOf(name: string): Twin | undefined {
    return this.read.get(name)?.twin;
  }

  problemsOf(name: string): ShownProblem[] {
    const twin = this.twinOf(name);
    return twin?.problems.map((problem) => showIn(twin, problem)) ?? [];
  }

  /** Nothing is dropped: what has no place in the file is shown at its start. */
  spanIn(name: string, start: number, length: number): { start: number; length: number } {
    return transformSpan(this.language, name, { start, length }, true, () => true)?.textSpan ?? { start: 0, length: 0 };
  }

  /** Makes an emitted file's source map lead to the text as written. */
  emitted(name: string, text: string, sources: string[]): string {
    const files = sources.flatMap((fileName) =>
      this.twinOf(fileName) ? { fileName, text: this.twinOf(fileName)!.text } : [],
    );
    return transformEmittedFile(LINES as never, this.language, name, text, files as never);
  }
}

const starts = new WeakMap<object, number[]>();
const startsOf = (file: { text: string }): number[] =>
  starts.get(file) ?? starts.set(file, lineStarts(file.text)).get(file)!;

/** All that Volar needs of TypeScript for this, which version 7 does not have. */
const LINES = {
  getLineAndCharacterOfPosition(file: { text: string }, offset: number): { line: number; character: number } {
    const { line, column } = positionAmong(startsOf(file), offset);
    return { line: line - 1, character: column - 1 };
  },
  getPositionOfLineAndCharacter: (file: { text: string }, line: number, character: number): number =>
    startsOf(file)[line]! + character,
  sys: {
    base64encode: (text: string): string => Buffer.from(text).toString("base64"),
    base64decode: (text: string): string => Buffer.from(text, "base64").toString(),
  },
};
