import type { BulkResolver } from "../types";

/** What a resolver says of a name. */
export interface Answer {
  from: string;
  imported: string;
  sideEffects: string[];
}

/** Asks one resolver, in unplugin-auto-import's way. The result may be a promise. */
export function consult(resolver: BulkResolver, name: string): unknown {
  if (typeof resolver === "function") return resolver(name);
  if (resolver.type !== "directive") return resolver.resolve(name);
  return /^v[A-Z]/.test(name) ? resolver.resolve(name.slice(1)) : undefined;
}

/** Throws for a result of no known shape. */
export function answerOf(result: unknown, name: string): Answer | undefined {
  if (!result) return undefined;
  if (typeof result === "string") return { from: result, imported: "default", sideEffects: [] };
  const given = result as Partial<Record<"from" | "path" | "name" | "importName" | "sideEffects", unknown>>;
  const [from, imported] =
    "path" in Object(given) ? [given.path, given.importName ?? given.name ?? name] : [given.from, given.name ?? name];
  if (typeof from !== "string" || from === "" || typeof imported !== "string")
    throw new Error(`it gave ${JSON.stringify(result)}, which names no module`);
  return {
    from,
    imported,
    sideEffects: [given.sideEffects].flat().flatMap((each) => answerOf(each, name)?.from ?? []),
  };
}
