import { basename, dirname, extname } from "node:path";

/** `date-picker.tsx` gives `datePicker`, and `Button/index.tsx` gives `Button`. */
export function nameOfDefault(file: string): string {
  const stem = basename(file, extname(file));
  const words = (stem === "index" ? basename(dirname(file)) : stem).split(/[^\p{ID_Continue}$]+/u).filter(Boolean);
  return words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join("");
}
