import type { Attributes } from "../syntax/nodes";
import type { Language } from "../syntax/source-file";

export interface StatementName {
  imported: string;
  local: string;
  /** Marked `type` within a declaration that also has values. */
  typeOnly: boolean;
}

/** One statement, in a form that prints as nodes or as text with no further decisions. */
export type Statement =
  | {
      kind: "import" | "export" | "require";
      source: string;
      attributes?: Attributes;
      /** Flow spells the type of a namespace `typeof`. */
      typeKeyword?: "type" | "typeof";
      /** It is the `@import` of a JSDoc comment. */
      isInComment?: boolean;
      defaultName?: string;
      namespace?: string;
      names: StatementName[];
    }
  /** `const local = Math.sqrt`, where a member of a global needs a variable. */
  | { kind: "alias"; local: string; path: string[] }
  /** With no names, it keeps the file a module. */
  | { kind: "export-locals"; names: StatementName[] };

type Kind = "import" | "export" | "require";
type Declaration = Extract<Statement, { source: string }>;

/** All that one bulk import takes from one module. */
export interface Group {
  source: string;
  attributes: Attributes | undefined;
  names: StatementName[];
  hasSideEffect: boolean;
  /** Whether the file uses one of the names as a value, so that no preset will drop the import. */
  isLoaded: boolean;
}

/** One declaration where the syntax allows. */
export function declarationsFor(group: Group, kind: Kind, language: Language): Declaration[] {
  const declarations: Declaration[] = [];
  const add = (
    names: StatementName[],
    typeKeyword?: Declaration["typeKeyword"],
    defaultName?: string,
    namespace?: string,
  ): void => {
    declarations.push({
      kind,
      source: group.source,
      attributes: group.attributes,
      typeKeyword,
      defaultName,
      namespace,
      names,
    });
  };
  const addTypes = (types: StatementName[]): void => {
    if (kind === "import" && types.length === 1 && types[0]!.imported === "default") add([], "type", types[0]!.local);
    else
      add(
        types.map(({ imported, local }) => ({ imported, local, typeOnly: false })),
        "type",
      );
  };

  if (group.hasSideEffect && !group.isLoaded) {
    add([]);
    if (kind === "export") declarations[0]!.kind = "import";
  }
  const rest: StatementName[] = [];
  for (const name of group.names) {
    if (name.imported === "*")
      add([], name.typeOnly ? (language === "flow" ? "typeof" : "type") : undefined, undefined, name.local);
    else if (name.imported === "default" && kind === "require") add([], undefined, name.local);
    else rest.push(name);
  }
  if (rest.length === 0) return declarations;

  const values = rest.filter(({ typeOnly }) => !typeOnly);
  const main = kind === "import" ? values.find(({ imported }) => imported === "default") : undefined;
  const partner =
    main && rest.length === 1 ? declarations.find((each) => each.namespace && !each.typeKeyword) : undefined;
  if (values.length === 0) addTypes(rest);
  else if (partner) partner.defaultName = main!.local;
  else if (values.length < rest.length && kind === "export" && language === "flow") {
    // Flow has no `type` marker within an export's braces.
    add(values);
    addTypes(rest.filter(({ typeOnly }) => typeOnly));
  } else add(main ? rest.filter((name) => name !== main) : rest, undefined, main?.local);
  return declarations;
}

/** The import of one name, outside any file's plan. */
export function singleImport({
  source,
  attributes,
  ...name
}: StatementName & Pick<Group, "source" | "attributes">): Declaration {
  return declarationsFor(
    { source, attributes, names: [name], hasSideEffect: false, isLoaded: false },
    "import",
    "typescript",
  )[0]!;
}
