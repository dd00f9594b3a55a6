import { accessSync, constants, readFileSync } from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import writeFileAtomic from "write-file-atomic";
import { styleText, wantsColour } from "../problems/colour";
import { fail, firstLineOf } from "../problems/problem";
import { clearProgress, fromHere } from "./output";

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
