import type { Dirent } from "node:fs";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "./probe";

export const entriesIn = (folder: string): Dirent[] => readdirSync(folder, { withFileTypes: true });

export const isPassedOver = (name: string): boolean => name === "node_modules" || name === ".git";

/** Whatever git says of them, and with links to files. */
export function allFilesBelow(folder: string): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isPassedOver(entry.name) ? [] : allFilesBelow(path);
    return statOf(path)?.isFile() ? path : [];
  });
}
