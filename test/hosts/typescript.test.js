const assert = require("node:assert/strict");
const { join } = require("node:path");
const { Sandbox } = require("../support/sandbox");
const { COMPILERS } = require("./compilers");
const { hoversOnSeven } = require("./language-server");

const FILES = {
  "package.json": { type: "module" },
  ".bulkrc.json": {
    "app.core": [
      ["./src/lib/*.ts", ["_"]],
      ["./src/ambient.ts", []],
      ["./src/lib/shapes.js", [["*", "shapes"]]],
      ["globalThis.Math", ["_"]],
      ["globalThis.Object", ["freeze"]],
      ["globalThis.Intl", ["NumberFormat"]],
    ],
    ui: ["import React from 'react'", ["react", ["_"]]],
    data: [
      ["lodash-es", ["_"], { direct: true }],
      ["rxjs", ["Observable", "_"]],
      ["date-fns", ["_"]],
    ],
    schema: [["zod", ["_"]]],
    untyped: [["ramda", ["transpose"]]],
    empty: [],
  },
  "src/lib/shapes.ts": `
    export class Box<T> { constructor(public value: T) {} }
    export enum Colour { Red, Green }
    export namespace Geometry { export interface Point { x: number } export const origin: Point = { x: 0 }; }
    export interface Pair<A, B = A> { first: A; second: B }
    export function firstOf<T>(items: T[]): T { return items[0]; }`,
  "src/lib/marked.ts":
    "interface Tagged<T> { tag: T }\nexport type { Tagged };\nexport type { Box as Shape } from './shapes.js';",
  "src/ambient.ts": "declare global { var installed: number } export {};",
  "src/lib/user.ts": "export const User = { parse: () => 1 };",
  "src/lib/user-type.ts": "export type User<T> = T[];",
  "src/both.ts": `
    import "bulk/app.core";
    import { User as Named } from "bulk/app.core";
    export const fromSideEffect: number = installed;
    export const users: [User<number>, User<number>] = [[User.parse()], [Named.parse()]];
    // @ts-expect-error
    export const wrong: User<string> = [User.parse()];`,
  "src/lib/make-label.ts": "export default function (count: number): string { return String(count); }",
  "src/bare.ts": `
    import "bulk/app.core";
    import "bulk/ui";
    import "bulk/data";
    import "bulk/empty";
    export const fine: [Box<number>, Colour, Geometry.Point, Pair<string>, string, NumberFormat, FC<{ a: 1 }>, number[][], Observable<number>] =
      [new Box(sqrt(4)), Colour.Red, Geometry.origin, { first: "", second: "" }, makeLabel(1), new NumberFormat(), () => null, chunk([1], 1), of(1)];
    // @ts-expect-error
    export const box: Box<string> = new Box(1);
    // @ts-expect-error
    export const colour: Colour = "red";
    // @ts-expect-error
    export const point: Geometry.Point = { x: "" };
    // @ts-expect-error
    export const pair: Pair<string, number> = { first: "", second: "" };
    // @ts-expect-error
    export const first: string = firstOf([1]);
    // @ts-expect-error
    export const inner: shapes.Box<string> = new shapes.Box(1);
    export const marked: [Tagged<1>, Shape<1>, Interval<Date>] = [{ tag: 1 }, new Box(1), { start: new Date(), end: new Date() }];
    // @ts-expect-error
    export const tagged: Tagged<string> = { tag: 1 };
    // @ts-expect-error
    export const interval: Interval = 1;
    // @ts-expect-error
    makeLabel("1");
    // @ts-expect-error
    sqrt("4");
    // @ts-expect-error
    freeze({ a: 1 }).a = 2;
    // @ts-expect-error
    export const state: string = useState(1)[0];
    // @ts-expect-error
    export const node: ReactNode = Symbol();
    // @ts-expect-error
    addDays(new Date(), "1");`,
  "src/named.ts": `
    import { Box as Crate, Colour, makeLabel, type Pair } from "bulk/app/core";
    import { React, type MouseEvent } from "bulk/ui";
    import * as z from "bulk/schema";
    import * as core from "bulk/app.core";
    export { transpose } from "bulk/untyped";
    export const fine: [Crate<Colour>, Pair<string>, React.ReactNode, core.Geometry.Point] = [new core.Box(Colour.Green), { first: makeLabel(1), second: "" }, null, core.Geometry.origin];
    export const isSynthetic = (event: MouseEvent<HTMLElement>) => event.nativeEvent;
    export const schema = z.object({ kind: z.enum(["a"]), nothing: z.null() });
    // @ts-expect-error
    export const parsed: z.infer<typeof schema> = { kind: "b", nothing: null };
    // @ts-expect-error
    export const crate: core.Box<string> = new Crate(1);
    // @ts-expect-error
    export { missing } from "bulk/ui";`,
  "bulk.example.ts": `
    import { defineConfig, type BulkConfig } from "babel-plugin-bulk-importer/config";
    export const good: BulkConfig = defineConfig({ $prefix: "b", $import: ["a"], x: [["a", ["b", ["c", "d"]], { direct: "a/{name}" }], "import a from 'a'"] });
    // @ts-expect-error
    defineConfig({ x: [["a", "b"]] });
    // @ts-expect-error
    defineConfig({ x: [["a", ["b"], { direct: "a" }]] });
    // @ts-expect-error
    defineConfig({ $prefx: "b" });
    // @ts-expect-error
    defineConfig({ x: "a" });`,
  "hosts.example.ts": `
    import plugin from "babel-plugin-bulk-importer";
    import companion from "babel-plugin-bulk-importer/vite";
    export const all = [plugin, companion({ config: "a" }).name];`,
};

describe("the generated declarations", () => {
  let box;
  before(() => {
    box = new Sandbox(FILES).install([
      "react",
      "@types/react",
      "lodash-es",
      "@types/lodash-es",
      "rxjs",
      "date-fns",
      "zod",
      "ramda",
    ]);
    const { status, output } = box.run("types");
    assert.equal(status, 0, output);
  });

  it("give typescript-eslint's type-aware rules the twin's findings", () => {
    const body = "\nload();\nawait count;\nexport const text: string = loose.a + [sqrt(1)];\nif (count) await load();";
    const own = new Sandbox({
      "package.json": { type: "module" },
      ".bulkrc.json": {
        x: [
          ["./lib.js", ["_"]],
          ["globalThis.Math", ["sqrt"]],
        ],
      },
      "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", types: [] } },
      "eslint.config.js": `import ts from "typescript-eslint";
        import bulk from "babel-plugin-bulk-importer/eslint";
        export default [...ts.configs.strictTypeChecked, bulk.configs.recommended, { languageOptions: { parserOptions: { projectService: true } } }];`,
      "lib.ts": "export const load = async () => 1, count = 1, loose: any = 1;",
      "bulk.ts": `import "bulk/x";${body}`,
      "hand.ts": `import { load, count, loose } from "./lib.js";${body.replace("sqrt", "Math.sqrt")}`,
    }).install(["typescript", "typescript-eslint", "eslint"]);
    own.run("types");
    const [bulk, hand] = JSON.parse(
      own.node(["node_modules/eslint/bin/eslint.js", "-f", "json", "bulk.ts", "hand.ts"]).stdout,
    ).map(({ messages }) => messages.map(({ line, ruleId }) => `${line} ${ruleId}`));
    assert.deepEqual(bulk, hand);
    assert.ok(
      hand.includes("2 @typescript-eslint/no-floating-promises") &&
        hand.includes("3 @typescript-eslint/await-thenable"),
    );
  });

  it("read as the real names in a hover on TypeScript 7", async () => {
    const own = new Sandbox({
      ".bulkrc.json": { x: [["./lib", ["_", ["default", "Button"]]]] },
      "tsconfig.json": { compilerOptions: { strict: true, types: [] } },
      "lib.ts":
        "export interface Size { a: 1 }\nexport class Box {}\nexport default function Button(size: Size) { return new Box(); }",
      "a.ts": 'import "bulk/x";\nexport let size: Size, box: Box = Button(size!);',
    });
    own.run("types");
    const hovers = await hoversOnSeven(own, "a.ts", ["size:", "Size", "box", "Box", "Button"]);
    assert.deepEqual(
      hovers.filter((text) => /__bulk|sources|\$\d/.test(text)),
      [],
    );
    assert.match(
      hovers.join("\n"),
      /size: Size[^]*interface Size[^]*box: Box[^]*class Box[^]*Button\(size: Size\): Box/,
    );
  });

  for (const [version, folder] of Object.entries(COMPILERS)) {
    for (const settings of [
      { module: "nodenext" },
      { module: "preserve", verbatimModuleSyntax: true, isolatedModules: true },
    ]) {
      it(`give the true types on TypeScript ${version}, with module ${settings.module}`, () => {
        assert.ok(require(join(folder, "package.json")).version.startsWith(version));
        const compilerOptions = {
          strict: true,
          skipLibCheck: false,
          noEmit: true,
          target: "es2022",
          types: [],
          ...settings,
        };
        box.write({
          "tsconfig.json": {
            compilerOptions,
            include: ["src", "*.example.ts", "bulk-types"],
            exclude: ["src/ambient.ts"],
          },
        });
        const { status, output } = box.node([join(folder, "bin/tsc")]);
        assert.deepEqual({ status, output: output.slice(0, 2000) }, { status: 0, output: "" });
      });
    }
  }
});
