import { accessSync, constants, readFileSync } from "node:fs";
import { rmSync } from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import writeFileAtomic from "write-file-atomic";
import { styleText, wantsColour } from "../problems/colour";
import { fail, firstLineOf, problemsOf } from "../problems/problem";
import { keepFormatted } from "../setup/formatter";
import type { FileChanges } from "../setup/package-setup";
import { clearProgress, fromHere, printProblems } from "./output";

/** Writes a file whole or not at all, or prints the diff. `before` is undefined for a new file. */
export function change(file: string, before: string | undefined, after: string, write: boolean): void {
  if (!write) return printDiff(file, before, after);
  let isUnchanged: boolean;
  try {
    // The rename would go through even where the file is read-only.
    if (before !== undefined) accessSync(file, constants.W_OK);
    isUnchanged = before === undefined || readFileSync(file, "utf8") === before;
    if (isUnchanged) writeFileAtomic.sync(file, after);
  } catch (error) {
    return fail(
      "BULK_FILE_UNREADABLE",
      { file },
      `This file cannot be written: ${firstLineOf(error)}`,
      "Check its permissions.",
    );
  }
  if (!isUnchanged)
    fail(
      "BULK_FILE_UNREADABLE",
      { file },
      "This file changed while the command ran, and is left as it is.",
      "Run the command again.",
    );
}

function printDiff(file: string, before: string | undefined, after: string): void {
  const name = fromHere(file);
  const patch = createTwoFilesPatch(
    before === undefined ? "/dev/null" : `a/${name}`,
    `b/${name}`,
    before ?? "",
    after,
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  );
  const colour = wantsColour(process.stdout);
  clearProgress();
  process.stdout.write(
    patch.replace(/^[+-].*/gm, (line) => styleText(line.startsWith("+") ? "green" : "red", line, colour)),
  );
}

/** Writes or prints several changes, each kept formatted, and returns how many failed. */
export async function applyChanges(
  changes: FileChanges,
  write: boolean,
  isTold: (file: string) => boolean = () => true,
): Promise<number> {
  let failed = 0;
  // A file is removed only once what takes its place is written.
  for (const [file, { before, after }] of [...changes].sort(([, a], [, b]) => Number(!a.after) - Number(!b.after))) {
    try {
      if (after !== undefined) change(file, before, await keepFormatted(file, before, after), write);
      else if (!write) console.log(`Would remove ${fromHere(file)}.`);
      else if (failed > 0) continue;
      else rmSync(file);
      if (write && isTold(file))
        console.log(
          `${after === undefined ? "Removed" : before === undefined ? "Wrote" : "Edited"} ${fromHere(file)}.`,
        );
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
      failed++;
    }
  }
  return failed;
}
