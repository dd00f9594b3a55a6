import type * as t from "@babel/types";
import type { Component, SourceFile, TemplateUse } from "../syntax/source-file";
import { flowRules } from "./rules-flow";
import { isStrict, javascriptRules } from "./rules-javascript";
import { typescriptRules } from "./rules-typescript";
import { EVERY_MEANING, TYPE, VALUE, type Scope } from "./scope";
import type { Site } from "./site";
import { Walker, type Rule, type Use } from "./walker";

const RULES = new Map(Object.entries({ ...javascriptRules, ...typescriptRules, ...flowRules }) as [string, Rule][]);

/** Svelte compiles these too. */
const RUNES_FILE = /\.svelte\.([\w.]+\.)?[jt]s$/;
const RUNE = /^\$(state|derived|effect|inspect)$/;

export interface Scan {
  /** The references that nothing in the file declares, in source order. */
  uses: Use[];
  /** Strings that start like a bulk import. */
  specifiers: Site[];
  top: Scope;
  declaresAnywhere(name: string): boolean;
}

/** Scans a file as if the statements in `skipped` were not there, so that the names they bind are free. */
export function findUses(
  file: Pick<SourceFile, "program" | "language" | "jsxFactories" | "component"> & { filename?: string },
  prefix: string,
  skipped: ReadonlySet<t.Node>,
): Scan {
  const { program, language } = file;
  const walker = new Walker(RULES, `${prefix}/`, file.jsxFactories, isSloppy(program));
  walk(walker, program, skipped);
  // Only TypeScript keeps types and values apart.
  const isFree = ({ name, scope, meanings }: Use): boolean =>
    !scope.sees(name, language === "typescript" ? meanings : EVERY_MEANING);
  let uses = walker.references.filter(isFree);
  if (file.component) uses = withComponent(uses, file.component, walker.scopes[0]!, program, skipped).filter(isFree);
  if (RUNES_FILE.test(file.filename ?? "")) uses = uses.filter(({ name }) => !RUNE.test(name));
  if (language === "javascript") for (const use of uses) use.need = "value";
  return {
    uses,
    specifiers: walker.specifiers,
    top: walker.scopes[0]!,
    declaresAnywhere: (name) =>
      walker.scopes.some((scope) => scope.has(name, EVERY_MEANING) || scope.exported?.has(name, EVERY_MEANING)),
  };
}

/** Every reference of a file, free or not, with each `this` and `arguments`; and the scope of each declared identifier. */
export function findReferences(program: t.Program): { references: Use[]; declared: Map<t.Node, Scope> } {
  const declared = new Map<t.Node, Scope>();
  const walker = new Walker(RULES, "/", () => undefined, isSloppy(program), declared);
  walk(walker, program, new Set());
  return { references: walker.references, declared };
}

/** The scripts' uses as the framework reads them, and then the template's. */
function withComponent(
  uses: Use[],
  component: Component,
  top: Scope,
  program: t.Program,
  skipped: ReadonlySet<t.Node>,
): Use[] {
  const own = uses.flatMap((use) => {
    const name = component.variableOf(use.name);
    return name === undefined ? [] : name === use.name ? use : { ...use, name, isImplicit: true };
  });
  const locals = [...skipped].flatMap((node) =>
    node.type === "ImportDeclaration" ? node.specifiers.map(({ local }) => local) : [],
  );
  const imported = new Set(locals.map(({ name }) => name));
  // A template that cannot be read may use any name that is imported.
  const unseen = (component.obstacle && !component.obstacle.tagsOnly ? locals : []).map((node): TemplateUse => ({
    spellings: [node.name],
    node,
    need: "either",
    isOptional: true,
    seesGlobals: false,
  }));
  const parent: Site = { node: program, parent: undefined, key: "program", index: -1, path: undefined };
  const inTemplate = [...component.templateUses(), ...unseen].map((template): Use => {
    const { spellings, node, need } = template;
    const name = spellings.find((each) => imported.has(each) || top.has(each, VALUE)) ?? spellings.at(-1)!;
    return {
      name,
      site: { ...parent, node, parent, key: "body" },
      scope: top,
      meanings: need === "type" ? TYPE : VALUE,
      need,
      isImplicit: true,
      template,
    };
  });
  return [...own, ...inTemplate];
}

function isSloppy(program: t.Program): boolean {
  return program.sourceType === "script" && !isStrict(program);
}

function walk(walker: Walker, program: t.Program, skipped: ReadonlySet<t.Node>): void {
  walker.child(
    { node: program, parent: undefined, key: "program", index: -1, path: undefined },
    "body",
    (statement) => {
      if (!skipped.has(statement.node)) walker.walk(statement);
    },
  );
  // A function in a block is also a variable of the function around it, unless a block between them has the name.
  for (const { name, scope } of walker.blockFunctions) {
    let outer = scope === scope.varScope ? scope : scope.parent!;
    while (outer !== scope.varScope && (outer.isSimpleCatch || !outer.has(name, VALUE))) outer = outer.parent!;
    outer.declare(name, VALUE);
  }
}
