import type * as t from "@babel/types";
import { quote } from "../problems/phrases";
import { attributesOf, importedName, importsType, type Attributes } from "../syntax/nodes";
import { describeSyntaxError, parseSource } from "../syntax/parse";
import type { Place } from "./document";
import type { Selector } from "./model";

export interface EntryStatement {
  source: string;
  selectors: Selector[];
  typeOnly: boolean;
  attributes: Attributes | undefined;
}

/** Reads an entry written as an import statement. A string result says what is wrong with it. */
export function parseStatement(text: string, place: Place): EntryStatement | string {
  if (!/\bimport\b/.test(text)) return `${quote(text)} is not an import statement.`;
  let program: t.Program;
  try {
    program = parseSource(text, "entry.ts", { sourceType: "module" }).ast.program;
  } catch (error) {
    return `This import statement does not parse: ${describeSyntaxError(error, "", text).reason}.`;
  }
  const [statement, ...others] = program.body;
  if (
    statement?.type !== "ImportDeclaration" ||
    others.length > 0 ||
    program.directives.length > 0 ||
    statement.importKind === "typeof"
  ) {
    return "A string entry must hold exactly one ES import statement.";
  }
  return {
    source: statement.source.value,
    typeOnly: statement.importKind === "type",
    attributes: attributesOf(statement),
    selectors: statement.specifiers.map((specifier) => ({
      imported: importedName(specifier),
      name: specifier.local.name,
      typeOnly: importsType(statement, specifier),
      place,
    })),
  };
}
