const fc = require("fast-check");

/**
 * Small programs that use and declare a few names in every way. In a template, `#N` is a name,
 * `#E` an expression, `#P` a pattern, `#T` a type, `#S` a statement and `#M` a class member.
 */
const NAMES = ["a", "B", "c", "D"];

const JAVASCRIPT = {
  E: `#N | #N | #N | #N() | #E.#N | #E?.#N | #E[#E] | #E?.(#E) | new #N(#E) | (#E + #E) | (#E ? #E : #E) | [#E, ...#E]
    | ({ #N }) | ({ #N: #E }) | ({ [#E]: #E }) | ({ #N(#P) { #S } }) | ({ get [#E]() { #S } }) | #N\`\${#E}\` | (#E, #E)
    | ((#P) => #E) | (#N => { #S }) | (function #N(#P) { #S }) | (class #N extends #N { #M }) | (typeof #E) | (#N = #E)
    | (#N++) | ([#N] = #E) | ({ #N = #E } = #E) | (delete #N.#N) | <#N #N={#E} {...#E}>{#E}</#N> | <#N.#N /> | <>{#E}</>
    | <#N:#N #N:#N="" /> | import(#E) | "bulk/x".#N`,
  P: "#N | #N | { #N } | { #N: #P } | { [#E]: #P } | { #N = #E } | [#P, ...#N] | [#P = #E] | { ...#N }",
  S: `#E; | #E; | #E; #E; | { #S } | { #S #S } | var #P = #E; | { let #P = #E; #S } | { #S const #P = #E; }
    | { function #N(#P = #E) { #S } #S } | { class #N { #M } #S } | { @#N class #N {} } | if (#E) { #S } else var #N;
    | for (let #P of #E) { #S } | for (var #N = #E; #E; #E) { #S } | for (#N in #E) { #S } | while (#E) { #S }
    | switch (#E) { case #E: let #N; default: #S } | try { #S } catch (#P) { #S } | #N: { #S } | throw #E;`,
  M: "#N = #E; | [#E] = #E; | #N(#P) { #S } | [#E](#P) { #S } | static { #S } | @#N #N() {} | ##N = #E;",
  Top: `#S | #S | #S | let #P = #E; | function #N() { #S } | class #N {} | export const #P = #E; | export { #N };
    | export default #E; | export function #N(#P) { #S } | import #N from "m"; | import { #N as #N } from "m";
    | export { #N as #N } from "m"; | import * as #N from "m";`,
};

const TYPESCRIPT = {
  E: "(#E as #T) | (#E satisfies #T) | #E! | #N<#T>() | (<#N,>(#P: #T): #T => #E) | ((#N as #T) = #E)",
  T: `#N | #N | #N<#T> | #N.#N | #N.#N.#N | typeof #N | typeof #N.#N | #T[] | [#N: #T] | { #N: #T } | { [#N.#N]: #T }
    | { #N(#P: #T): #T } | { [#N: string]: #T } | { [#N in #T]: #T } | ((#N: #T) => #N is #T) | (<#N>() => #T)
    | (#T extends infer #N ? #T : #T) | import("m").#N`,
  S: `{ let #P: #T = #E; #S } | { type #N<#N> = #T; #S } | { interface #N extends #N<#T> { #N: #T } #S }
    | { enum #N { #N = #E, "c" = #E } #S } | { class #N<#N> extends #N<#T> implements #N { #M } }
    | { abstract class #N { abstract [#N.#N]: #T; } } | { @#N class #N { constructor(#N: #T) {} } }`,
  M: `#N: #T; | @#N #N: #T; | declare [#N.#N]: #T; | constructor(@#N private #N: #T = #E) { #S }
    | #N(@#N { #N }: #T, @#N #N = #E) {} | #N(#N: #T): #T;`,
  Top: `type #N = #T; | interface #N { #N: #T } | export type #N = #T; | declare const #N: #T; | export type { #N };
    | declare function #N(#N: #T): #T; | declare class #N extends #N {} | namespace #N { export const #N = #E; #S }
    | namespace #N.#N { export type #N = #T; } | declare module "m" { import #N from "n"; let #N: #T; }
    | declare global { interface #N {} } | import #N = #N.#N; | import type { #N } from "m"; | declare enum #N { #N = #N }`,
};

const HEADS = [
  'import "bulk/x";',
  'import "bulk/x";',
  'import "bulk/x"; import "bulk/y";',
  '/** @jsx a.h */\n/** @jsxFrag D */\nimport "bulk/x";',
  'import { a, D as B } from "bulk/x";',
  'import { c } from "bulk/x"; import "bulk/y";',
];

function programs(isTypeScript) {
  const choices = (hole) =>
    [JAVASCRIPT, isTypeScript ? TYPESCRIPT : {}].flatMap((grammar) => grammar[hole]?.split(/\s+\|\s/) ?? []);
  const heads = isTypeScript
    ? [...HEADS, 'import { type B, a } from "bulk/x";', 'import type { D } from "bulk/x";']
    : HEADS;
  return fc.infiniteStream(fc.noBias(fc.nat())).map((numbers) => {
    const pick = (list) => list[numbers.next().value % list.length];
    const fill = (template, depth) =>
      template.replace(/#(Top|[NEPTSM])/g, (_, hole) => {
        if (hole === "N" || depth > 2) return pick([...NAMES, "v", "W", "x1", "Y1"]) + ("SM".includes(hole) ? ";" : "");
        return fill(pick(choices(hole)), depth + 1);
      });
    return fill(`${pick(heads)}\n#Top\n${pick(["", "#Top"])}`, 0);
  });
}

module.exports = { programs };
