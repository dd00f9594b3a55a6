import { moduleKey, type SideEffect } from "../catalog/offer";
import type { Attributes } from "../modules/syntax";
import type { Language } from "./source-file";

export interface EmittedName {
  imported: string;
  local: string;
  /** Marked `type` within a declaration that also has values. */
  typeOnly: boolean;
}

/** One statement, in a form that prints as nodes or as text with no further decisions. */
export type Emitted =
  | {
      kind: "import" | "export" | "require";
      source: string;
      attributes?: Attributes;
      /** Flow spells the type of a namespace `typeof`. */
      typeKeyword?: "type" | "typeof";
      defaultName?: string;
      namespace?: string;
      names: EmittedName[];
    }
  /** `const local = Math.sqrt`, where a member of a global needs a variable. */
  | { kind: "alias"; local: string; path: string[] }
  /** With no names, it keeps the file a module. */
  | { kind: "export-locals"; names: EmittedName[] };

/** One name, or with none a side effect, to take from a module. */
export interface Wanted extends SideEffect {
  name?: EmittedName;
  /** Whether the file uses it as a value, so that no preset will drop its import. */
  isLoaded?: boolean;
}

/** In config order, and one declaration for a source where the syntax allows. */
export function declarationsFor(
  wanted: Wanted[],
  kind: "import" | "export" | "require",
  language: Language,
  sourceOf: (wanted: Wanted) => string,
): Emitted[] {
  const groups = new Map<string, Wanted[]>();
  for (const each of wanted.toSorted((a, b) => a.order - b.order)) {
    const key = moduleKey(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()].flatMap((group) => {
    const base = { kind, source: sourceOf(group[0]!), attributes: group[0]!.attributes };
    const names = group.flatMap(({ name }) => name ?? []);
    const needsOwnLoad = names.length < group.length && !group.some(({ isLoaded }) => isLoaded);
    const load: Emitted[] = needsOwnLoad ? [{ ...base, kind: kind === "require" ? kind : "import", names: [] }] : [];
    return [...load, ...split(names, kind, language).map((parts) => ({ ...base, ...parts }))];
  });
}

type Parts = Pick<Extract<Emitted, { source: string }>, "typeKeyword" | "defaultName" | "namespace" | "names">;

function split(all: EmittedName[], kind: "import" | "export" | "require", language: Language): Parts[] {
  const namespaces = all.filter(({ imported }) => imported === "*");
  const rest = all.filter(({ imported }) => imported !== "*");
  const typeKeyword = language === "flow" ? "typeof" : "type";
  const parts: Parts[] = namespaces.map(({ local, typeOnly }) => ({
    namespace: local,
    names: [],
    typeKeyword: typeOnly ? typeKeyword : undefined,
  }));
  if (rest.length === 0) return parts;

  if (kind === "require") {
    const defaults = rest.filter(({ imported }) => imported === "default");
    const names = rest.filter(({ imported }) => imported !== "default");
    return [
      ...defaults.map(({ local }) => ({ defaultName: local, names: [] })),
      ...parts,
      ...(names.length > 0 ? [{ names }] : []),
    ];
  }
  const values = rest.filter(({ typeOnly }) => !typeOnly);
  // Flow has no `type` marker within an export's braces.
  if (values.length > 0 && values.length < rest.length && kind === "export" && language === "flow") {
    return [
      ...parts,
      { names: values },
      ...split(
        rest.filter(({ typeOnly }) => typeOnly),
        kind,
        language,
      ),
    ];
  }
  if (values.length === 0) {
    const isDefault = kind === "import" && rest.length === 1 && rest[0]!.imported === "default";
    const names = isDefault ? [] : rest.map((name) => ({ ...name, typeOnly: false }));
    return [...parts, { typeKeyword: "type", defaultName: isDefault ? rest[0]!.local : undefined, names }];
  }
  const main = kind === "import" ? values.find(({ imported }) => imported === "default") : undefined;
  const names = rest.filter((name) => name !== main);
  const partner = names.length === 0 ? parts.find((part) => !part.typeKeyword) : undefined;
  if (!partner) return [...parts, { defaultName: main?.local, names }];
  partner.defaultName = main?.local;
  return parts;
}
