import { readFileSync } from "node:fs";
import { fail, firstLineOf } from "../problems/problem";

/** Keeps a byte-order mark, so that writing the text back changes nothing. */
export function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    return fail(
      "BULK_FILE_UNREADABLE",
      { file },
      `This file cannot be read: ${firstLineOf(error)}`,
      "Check its permissions.",
    );
  }
  const text = bytes.toString();
  if (!bytes.equals(Buffer.from(text)) || bytes.subarray(0, 2).includes(0)) {
    fail("BULK_FILE_UNREADABLE", { file }, "This file is not UTF-8.", "Save it as UTF-8, which is what Babel reads.");
  }
  return text;
}
