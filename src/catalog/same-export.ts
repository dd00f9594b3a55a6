import { isSameDefinition } from "../exports/trace";
import type { ModuleRef } from "../paths/specifiers";
import { builtinId } from "../resolve/builtins";
import { namesFile } from "../resolve/names-file";
import { readsSource, type Offer } from "./offer";
import type { Sources } from "./sources";

/** Whether two offers of a name are one export of one module, and so no clash. */
export function isSameExport(first: Offer, second: Offer, context: { readonly sources: Sources }): boolean {
  const [a, b] = [first.origin, second.origin];
  if (a.kind === "member" || b.kind === "member")
    return a.kind === "member" && b.kind === "member" && a.path.join() === b.path.join();
  if (JSON.stringify(a.attributes) !== JSON.stringify(b.attributes)) return false;
  if (a.imported === b.imported && isSameModule(a.module, b.module)) return true;
  // Two ways to one definition count only where both sources are read anyway.
  if (!readsSource(first.entry) || !readsSource(second.entry)) return false;
  return isSameDefinition(context.sources.definitionOf(first.entry, a), context.sources.definitionOf(second.entry, b));
}

function isSameModule(a: ModuleRef, b: ModuleRef): boolean {
  if (a.madeUp?.query !== b.madeUp?.query) return false;
  if (a.path !== undefined) return b.path !== undefined && (namesFile(a.path, b.path) || namesFile(b.path, a.path));
  return b.path === undefined && (builtinId(a.specifier) ?? a.specifier) === (builtinId(b.specifier) ?? b.specifier);
}
