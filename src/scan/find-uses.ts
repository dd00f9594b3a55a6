import type * as t from "@babel/types";
import type { SourceFile } from "../syntax/source-file";
import { flowRules } from "./rules-flow";
import { javascriptRules } from "./rules-javascript";
import { typescriptRules } from "./rules-typescript";
import { EVERY_MEANING, type Scope } from "./scope";
import type { Site } from "./site";
import { Walker, type Rule, type Use } from "./walker";

const RULES = new Map(Object.entries({ ...javascriptRules, ...typescriptRules, ...flowRules }) as [string, Rule][]);

export interface Scan {
  /** The references that nothing in the file declares, in source order. */
  uses: Use[];
  /** Strings that start like a bulk import. */
  specifiers: Site[];
  top: Scope;
  declaresAnywhere(name: string): boolean;
}

/** Scans a file as if the statements in `skipped` were not there, so that the names they bind are free. */
export function findUses(file: SourceFile, prefix: string, skipped: ReadonlySet<t.Node>): Scan {
  const { program, language } = file;
  const isSloppy =
    program.sourceType === "script" && !program.directives.some(({ value }) => value.value === "use strict");
  const walker = new Walker(RULES, `${prefix}/`, file.jsxFactories, isSloppy);
  walker.child(
    { node: program, parent: undefined, key: "program", index: -1, path: undefined },
    "body",
    (statement) => {
      if (!skipped.has(statement.node)) walker.walk(statement);
    },
  );
  // Only TypeScript keeps types and values apart.
  const isFree = ({ name, scope, meanings }: Use): boolean =>
    !scope.sees(name, language === "typescript" ? meanings : EVERY_MEANING);
  return {
    uses: walker.references.filter(isFree),
    specifiers: walker.specifiers,
    top: walker.scopes[0]!,
    declaresAnywhere: (name) =>
      walker.scopes.some((scope) => scope.has(name, EVERY_MEANING) || scope.exported?.has(name, EVERY_MEANING)),
  };
}
