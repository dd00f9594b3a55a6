import { basename, dirname, relative } from "node:path";
import { toPosix } from "../paths/specifiers";
import { fillTemplate } from "../paths/template";

/**
 * From a path without its extension: `date-picker` gives `datePicker`, and `Button/index` gives `Button`.
 * A template's `{path}` starts below `root`, the glob's fixed folder.
 */
export function nameOfDefault(pathStem: string, template?: string, root = ""): string {
  const named = basename(pathStem) === "index" ? dirname(pathStem) : pathStem;
  const name = basename(named);
  if (template !== undefined) return fillTemplate(template, { name, path: toPosix(relative(root, named)) || name });
  const words = name.split(/[^\p{ID_Continue}$]+/u).filter(Boolean);
  return words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join("");
}
