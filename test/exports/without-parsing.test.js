const assert = require("node:assert/strict");
const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const fc = require("fast-check");
const { skim } = require("../../dist/exports/skim");
const { summarizeFully, summarizeQuickly } = require("../../dist/exports/summarize");
const { root } = require("../support/babel");
const { sourcesOf } = require("../support/corpus");

describe("skimming a file behind a barrel", () => {
  /** Returns how many of the file's exports the skim knew, and how many there are. */
  function compare(text, file) {
    const { exports } = summarizeFully(text, file);
    const known = [...skim(text, file)].filter(([name]) => exports.has(name));
    for (const [name, own] of known) assert.deepEqual({ text, name, own }, { text, name, own: exports.get(name) });
    return [known.length, exports.size];
  }

  for (const name of ["rxjs", "ra-core", "zod", "three"]) {
    it(`agrees with a parse in ${name}`, () => {
      const counts = sourcesOf(name).map((file) => compare(readFileSync(file, "utf8"), file));
      assert.ok(counts.filter(([known]) => known > 0).length >= 20);
    });
  }

  it("agrees with a parse where comments, strings and inner scopes mislead", () => {
    const statements =
      `export const a = 1; | export const b = 1, a = 2; | export const { a } = o; | export function a() {}
      | export async function* a() {} | export class a {} | export type a = 1; | export interface a {} | export enum a {}
      | export const enum a {} | export declare const a: 1; | export namespace a { export type b = 1; } | const a = 1;
      | type a = 1; | class a {} | import a from "m"; | import { /* it's */ a } from "m"; | export { a }; | export default a;
      | export { a } from "m"; | export * from "m"; | export default a.b; | export default f(a); | export default (a);
      | export default function a() {} | export default class extends a {} | export default interface a {}
      | export default async function () {} | export default { a }; | export default a as b; | export default from "m";
      | export a from "m"; | export import a = b.c; | export /* so */ const a = 1; | const b = 1, a = 2;
      | export const b = 1, // so\n a = 2; | export let b, /* so */ a; | export const b = 1, { c: [a] } = o;`.split(
        /\s+\|\s/,
      );
    const wrappers = ["$", "$", "$", "// $", "/*\n$\n*/", "`\n$\n`;", "{ $ }", "namespace N {\n$\n}"];
    const part = fc.tuple(fc.constantFrom(...statements), fc.constantFrom(...wrappers));
    const texts = fc.array(part, { minLength: 1, maxLength: 3 });
    let known = 0;
    for (const parts of fc.sample(texts, { seed: 3, numRuns: Number(process.env.RUNS ?? 1500) })) {
      const text = parts.map(([statement, wrapper]) => wrapper.replace("$", statement)).join("\n");
      for (const file of ["a.ts", "a.js"]) {
        try {
          known += compare(text, file)[0];
        } catch (error) {
          if (error.code !== "BABEL_PARSER_SYNTAX_ERROR") throw error;
        }
      }
    }
    assert.ok(known > 100, `only ${known}`);
  });

  it("does not take a variable for the type that shares its name", () => {
    for (const rest of ["a = 2", "// so\n  a = 2", "/* so */ a: T = 2", "{ a } = o", "{ c: a } = o", "[...a] = o"])
      assert.equal(skim(`export const b = 1, ${rest};\nexport type a = 1;`, "a.ts").get("a"), undefined, rest);
  });

  it("knows the usual ways to write a component", () => {
    const meaningsOf = (text) => [...skim(text, "a.tsx")].map(([name, { meaning }]) => `${name}: ${meaning}`).join();
    assert.equal(
      meaningsOf("export interface Props {}\nexport const A = (props: Props) => <p>it's</p>;"),
      "Props: type,A: value",
    );
    assert.equal(meaningsOf("export default function A() {}"), "default: value");
    assert.equal(meaningsOf("export default memo(A);"), "default: any");
    assert.deepEqual(skim("function A() {}\nexport default A;", "a.jsx").get("default"), {
      local: "A",
      meaning: "any",
    });
  });
});

describe("lexing CommonJS", () => {
  const namesOf = ({ exports, isOpen }) => [[...exports.keys()].sort(), !!isOpen];

  it("lists React's build as a parse does", () => {
    const text = readFileSync(join(root, "node_modules/react/cjs/react.development.js"), "utf8");
    assert.deepEqual(namesOf(summarizeQuickly(text, "a.js")), namesOf(summarizeFully(text, "a.js")));
  });

  it("takes a function's `this`, and leaves the module's to a parse", () => {
    const isLexed = (rest) => summarizeQuickly(`exports.a = 1;\n${rest}`, "a.js") !== undefined;
    for (const rest of [
      "function A() { this.b = arguments[0]; }",
      "class A { b = this; c() { () => this.d; } }",
      '"this.b";',
    ])
      assert.ok(isLexed(rest), rest);
    for (const rest of [
      "this.b = 1;",
      "if (a) { (() => f(this))(); }",
      "(function () {}).call(this);",
      "f(...arguments);",
      "class A extends f(this) {}",
      "`${f(this)}`;",
    ])
      assert.ok(!isLexed(rest), rest);
  });
});

describe("lexing a package's declarations", () => {
  const namesOf = ({ exports, stars }) => ({ names: [...exports.keys()].sort(), stars });

  for (const name of ["date-fns/fp", "rxjs/dist/types", "@mui/material/styles", "ra-core/dist", "@types/react-dom"]) {
    it(`finds the names that a parse finds in ${name}`, () => {
      const folder = join(root, "node_modules", name);
      let lexed = 0;
      for (const file of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
        const text = readFileSync(join(folder, file), "utf8");
        const quick = summarizeQuickly(text, file);
        if (quick) assert.deepEqual([file, namesOf(quick)], [file, namesOf(summarizeFully(text, file))]);
        if (quick) lexed++;
      }
      assert.ok(lexed > 0);
    });
  }

  it("leaves to a parse what it could miss", () => {
    const texts = [
      "export type A = 1; type B = 2;",
      "export declare const a: 1;\n/** b */ declare const b: 2;",
      "export declare const a: 1, b: 2;",
      "export declare const a: Map<1, 2>, b: 2;",
      "export const a: 1, b: 2;",
      "export const a: 1;\nexport abstract class B {}\nexport enum C {}\nexport const enum D {}\nexport namespace E { export type F = 1; }",
      "export declare const a: 1;\nclass B {}",
      "export as namespace A; export {};",
      'declare module "m" {\nexport { a };\n}\nexport type A = 1;\ntype B = 2;',
      "declare namespace A { const a: 1; } export = A;",
    ];
    for (const text of texts) {
      const full = summarizeFully(text, "a.d.ts");
      assert.deepEqual([text, namesOf(summarizeQuickly(text, "a.d.ts") ?? full)], [text, namesOf(full)]);
    }
  });
});
