import type { Survey } from "../../adopt/survey";
import { Inputs } from "../../inputs/inputs";
import { count } from "../../problems/phrases";
import { Tsconfigs } from "../../resolve/tsconfig";
import { PLUGIN_NAME } from "../../typescript/twins";
import { fromHere } from "../output";

export class Report {
  failed = 0;
  changed = 0;
  private readonly tsconfigs = new Tsconfigs(new Inputs());
  private readonly steps = new Set<string>();
  private readonly lines = { before: 0, after: 0 };
  /** By reason, then by file. */
  private readonly left = new Map<string, Map<string, string[]>>();

  add(before: Survey, after: Survey, hasPlugin: boolean): void {
    if (after !== before) {
      const { language, program, filename } = after.file;
      this.changed++;
      if (!hasPlugin) this.steps.add('List the plugin in your Babel config: "plugins": ["bulk-importer"]');
      const tsconfig = language === "typescript" ? this.tsconfigs.of(filename) : undefined;
      if (language === "typescript")
        this.steps.add(
          `Check types with \`bulk-importer tsc\`, and add { "name": "${PLUGIN_NAME}" } to compilerOptions.plugins in ${tsconfig ? fromHere(tsconfig.path) : "your tsconfig.json"}.`,
        );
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

  print(hasWritten: boolean): void {
    for (const [reason, files] of this.left) {
      console.log(`\nLeft alone, because ${reason}:`);
      for (const [file, names] of files) console.log(`  ${fromHere(file)}: ${names.join(", ")}`);
    }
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
