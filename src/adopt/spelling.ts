import { dirname } from "node:path";
import type { Catalog } from "../catalog/catalog";
import { Inputs } from "../inputs/inputs";
import { CODE_FILE } from "../paths/file-kinds";
import { isRelative, pathOf, relativeSpecifier, type ModuleRef } from "../paths/specifiers";
import { builtinId } from "../resolve/builtins";
import { Siblings } from "../resolve/siblings";
import type { HandImport } from "./survey";

/** The specifier that `eject` would write in a file. */
export function spellingOf({ specifier, path, madeUp }: ModuleRef, file: string, catalog: Catalog): string {
  return specifier ?? (madeUp ? catalog.spell(path, madeUp, { file }) : relativeSpecifier(dirname(file), path));
}

/** Whether every tool that resolves a hand-written import would resolve another spelling of its module too. */
export function worksAlike(spelled: string, { node, id }: HandImport, file: string): boolean {
  const written = node.source.value;
  if (spelled === written) return true;
  if (!isRelative(spelled) || !isRelative(written)) return builtinId(written) !== undefined;
  const [ours, theirs] = [spelled, written].map((each) => pathOf(each, dirname(file))) as [string, string];
  const hasExtension = (path: string): boolean => CODE_FILE.test(path) || path === id;
  // The whole name of a JavaScript file is right everywhere, unless a platform has a version of its own.
  const isWholeName = ours === id && /\.[cm]?js$/.test(id) && new Siblings(new Inputs()).twinsOf(id).length === 0;
  return ours === theirs || isWholeName || (!hasExtension(ours) && !hasExtension(theirs));
}
