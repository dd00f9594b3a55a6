const assert = require("node:assert/strict");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { hosts } = require("./scenario");

const COMPILERS = {
  5.9: join(hosts, "node_modules/typescript-5"),
  6: join(root, "node_modules/typescript"),
  7: join(hosts, "node_modules/typescript-7"),
};

const FILES = {
  "package.json": { type: "module" },
  ".bulkrc.json": {
    "app.core": [
      ["./src/lib/*.ts", ["_"]],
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
  "src/lib/user.ts": "export const User = { parse: () => 1 };",
  "src/lib/user-type.ts": "export type User<T> = T[];",
  "src/both.ts": `
    import "bulk/app.core";
    import { User as Named } from "bulk/app.core";
    export const users: [User<number>, Named<number>] = [[User.parse()], [Named.parse()]];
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
        box.write({ "tsconfig.json": { compilerOptions, include: ["src", "*.example.ts", "bulk-types"] } });
        const { status, output } = box.node([join(folder, "bin/tsc")]);
        assert.deepEqual({ status, output: output.slice(0, 2000) }, { status: 0, output: "" });
      });
    }
  }
});
