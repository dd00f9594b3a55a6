import { basename, dirname } from "node:path";

/** From a path without its extension: `date-picker` gives `datePicker`, and `Button/index` gives `Button`. */
export function nameOfDefault(pathStem: string): string {
  const stem = basename(pathStem);
  const words = (stem === "index" ? basename(dirname(pathStem)) : stem).split(/[^\p{ID_Continue}$]+/u).filter(Boolean);
  return words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join("");
}
