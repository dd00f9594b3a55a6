import type { Survey } from "../../adopt/survey";
import type { Territory } from "../../adopt/territory";
import { count } from "../../problems/phrases";
import { fromHere } from "../output";

export const WHOLE_FILE = "the whole file";
const MOST_WHOLE_FILES = 10;

export class AdoptReport {
  failed = 0;
  changed = 0;
  private readonly steps = new Set<string>();
  private readonly lines = { before: 0, after: 0 };
  /** By reason, then by file. */
  private readonly left = new Map<string, Map<string, string[]>>();

  constructor(private readonly territory: Territory) {}

  add(before: Survey, after: Survey): void {
    if (after !== before) {
      const { program, filename } = after.file;
      this.changed++;
      for (const step of this.territory.stepsFor(filename)) this.steps.add(step);
      if (program.interpreter)
        this.steps.add(`${fromHere(filename)} has a shebang. If it runs without Babel, eject it.`);
    }
    this.lines.before += importLines(before);
    this.lines.after += importLines(after);
  }

  leave(file: string, what: string, reason: string): void {
    const files = this.left.get(reason) ?? new Map<string, string[]>();
    this.left.set(reason, files.set(file, [...(files.get(file) ?? []), what]));
  }

  printSteps(): void {
    for (const step of this.steps) console.log(step);
  }

  printLeft(): void {
    for (const [reason, files] of this.left) {
      console.log(`\nLeft alone, because ${reason}:`);
      const lines = [...files].map(([file, names]) => `  ${fromHere(file)}: ${names.join(", ")}`);
      const isLong = lines.length > MOST_WHOLE_FILES + 1 && lines[0]!.endsWith(WHOLE_FILE);
      console.log(
        (isLong ? [...lines.slice(0, MOST_WHOLE_FILES), `  and ${lines.length - MOST_WHOLE_FILES} more`] : lines).join(
          "\n",
        ),
      );
    }
  }

  print(hasWritten: boolean): void {
    this.printLeft();
    const { before, after } = this.lines;
    const summary = [
      `${hasWritten ? "Changed" : "Would change"} ${count(this.changed, "file")}.`,
      `Import lines: ${before} before, ${after} after.`,
    ];
    if (this.failed > 0) summary.push(`Left ${count(this.failed, "file")} untouched; see the errors above.`);
    if (!hasWritten && this.changed > 0) summary.push("Run it with --write to apply this.");
    console.log(`\n${summary.join(" ")}`);
  }
}

function importLines({ file }: Survey): number {
  const imports = file.program.body.filter(({ type }) => type === "ImportDeclaration");
  return imports.reduce((lines, { loc }) => lines + loc!.end.line - loc!.start.line + 1, 0);
}
