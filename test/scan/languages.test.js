const assert = require("node:assert/strict");
const { runInNewContext } = require("node:vm");
const { expand } = require("babel-plugin-bulk-importer/api");
const { compile, errorOf } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

describe("Flow", () => {
  const config = { x: [["lib", ["f", "Arg", "bigint", "Base", "Props", "Item", "label"]]] };
  const importOf = (code) =>
    expand(`// @flow é😀\nimport "bulk/x";\n${code}`, { filename: "a.js", config }).code.split("\n")[1];

  for (const [code, expected] of [
    ["type A = typeof f<Arg>;", "{ f, type Arg }"],
    ["type A = [bigint, Arg];", "type { Arg }"],
    ["declare class A extends Base<Arg> implements Props {}", "{ type Arg, Base, type Props }"],
    ["export type { Arg };", "type { Arg }"],
    ["const a = (f as Arg);", "{ f, type Arg }"],
    ["export component View(label: Props, ...rest: Arg) { return f(label); }", "{ f, type Arg, type Props }"],
    ["type A<T> = T extends Array<infer Item> ? Item : keyof Props; type B = [label: Arg];", "type { Arg, Props }"],
  ]) {
    it(`finds the uses in ${code}`, () => assert.equal(importOf(code), `import ${expected} from "lib";`));
  }

  it("lists sources in today's syntax", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["./lib/*.js", ["_"]]] },
      "lib/a.js": "// @flow\nexport const a = (1 as number);",
      "lib/api.js": "/** @flow */\nmodule.exports = { get b(): number { return 1; } } as Api;",
      "lib/c.js": "const from = 1; export default from;",
      "lib/d.js": 'export d from "./c.js";',
      "lib/e.js": "export hook useE() {}",
    });
    assert.equal(box.sourcesOf('import "bulk/x"; a(b, c, d, useE);').length, 5);
    assert.deepEqual(box.findings(), []);
  });

  it("takes every file for Flow where the preset says `all`", () => {
    const box = new Sandbox({ ".bulkrc.json": config, "a.js": 'import "bulk/x";\nf<Arg>(1);' }).install([
      "@babel/preset-flow",
    ]);
    assert.match(box.run("expand", "a.js").stdout, /{ f, Arg }/);
    assert.match(
      box.write({ "babel.config.json": { presets: [["@babel/preset-flow", { all: true }]] } }).run("expand", "a.js")
        .stdout,
      /{ f, type Arg }/,
    );
  });
});

describe("JavaScript", () => {
  for (const code of [
    "{ function g() {} }",
    "{ let g; { function g() {} } }",
    "{ { function g() {} } const g = 1; }",
    "for (let g of [1]) { function g() {} }",
    "try { throw 1; } catch (g) { { function g() {} } }",
    "try { throw {}; } catch ({ g }) { { function g() {} } }",
    "{ async function g() {} }",
  ]) {
    it(`imports g only where a sloppy script leaves it free: ${code}`, () => {
      const isFree = runInNewContext(`(function () { ${code} return typeof g; })()`) === "undefined";
      assert.equal(
        /"lib"/.test(compile(`require("bulk/x"); ${code} g();`, { x: [["lib", ["g"]]] }, { filename: "a.cjs" })),
        isFree,
      );
    });
  }

  it("knows that strict code keeps a function in its block", () => {
    for (const code of [
      'function f() { "use strict"; { function g() {} } g(); }',
      "class A { m() { { function g() {} } g(); } }",
    ])
      assert.match(compile(`require("bulk/x"); ${code}`, { x: [["lib", ["g"]]] }, { filename: "a.cjs" }), /"lib"/);
  });

  it("reads a sum of thousands of terms", () => {
    const code = `import "bulk/x"; g${' + "x"'.repeat(3000)};`;
    assert.match(expand(code, { filename: "a.js", config: { x: [["lib", ["g"]]] } }).code, /^import { g }/);
  });

  it("has no way to export a type", () =>
    assert.equal(
      errorOf(() => compile('import "bulk/x"; export { T };', { x: ["import type { T } from 'm'"] })).code,
      "BULK_UNDEFINED_EXPORT",
    ));
});
