const assert = require("node:assert/strict");
const { fingerprint } = require("../../dist/entries/config");
const { compile } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const project = (entries, files, more = "") =>
  new Sandbox({ "bulk.config.js": `module.exports = { x: [${entries}], ${more} };`, ...files });

describe("resolvers", () => {
  for (const keyword of ["", "async"]) {
    it(`take the shapes of unplugin-auto-import ${keyword}`, () => {
      const box = project(`${keyword} (name) => name === "A" && "./a.js",
        [{ type: "component", resolve: ${keyword} (name) => name === "B" && { from: "b", name: "Inner", sideEffects: ["b.css", { from: "more.css" }] } },
         { type: "directive", resolve: (name) => ({ from: "d", name: name + "Directive" }) }],
        { resolve: ${keyword} (name) => ({ C: { from: "c" }, D: { path: "old", importName: "default" } })[name] }`);
      assert.deepEqual(
        box.compile('import "bulk/x"; A(B, C, D, vFocus, value);', "src/a.js").split("\n").slice(0, -1),
        [
          'import A from "../a.js";',
          'import { Inner as B } from "b";',
          'import "b.css";',
          'import "more.css";',
          'import { FocusDirective as vFocus } from "d";',
          'import { C } from "c";',
          'import D from "old";',
        ],
      );
    });

    it(`stop the build when one fails ${keyword}`, () => {
      assert.throws(
        () => project(`${keyword} () => { throw new Error("broken"); }`).compile('import "bulk/x"; a;'),
        /BULK_RESOLVER_FAILED[^]*on the name a: broken/,
      );
      assert.throws(
        () => project(`${keyword} () => ({ name: "a" })`).compile('import "bulk/x"; a;'),
        /names no module/,
      );
    });

    it(`follow their package ${keyword}`, () => {
      const kit = (version) => ({
        "node_modules/kit/package.json": { name: "kit", version },
        "node_modules/kit/index.js": `module.exports = ${keyword} () => "v${version}";`,
      });
      const box = project('require("kit")', kit("1"));
      const state = () => [box.sourcesOf('import "bulk/x"; a;')[0], fingerprint({ cwd: box.folder })];
      const [first, key] = state();
      const [second, newKey] = (box.write(kit("2")), state());
      assert.deepEqual([first, second, key === newKey], ["v1", "v2", false]);
    });
  }

  it("never take a name that is the file's, the config's or a global", () => {
    const box = project(
      '() => "any", ["kit", ["named"]]',
      {},
      '$globals: ["__DEV__"], y: [["bulk/x", [["hidden", "_"], "_"]]]',
    );
    assert.deepEqual(box.sourcesOf('import "bulk/x"; let own; own(named, Map, fetch, process, describe, __DEV__);'), [
      "kit",
    ]);
    assert.deepEqual(box.sourcesOf('import { a } from "bulk/y"; import * as y from "bulk/y"; y.b; c;'), ["any", "any"]);
    assert.throws(() => box.compile('import "bulk/y"; hidden;'), /BULK_UNBOUND_NAME/);
    assert.throws(() => project('() => "a", () => "b"').compile('import "bulk/x"; c;'), /BULK_AMBIGUOUS_NAME/);
  });

  it("give a TypeScript file names to export", () =>
    assert.deepEqual(
      project('(name) => "./" + name')
        .sourcesOf('import "bulk/x"; export { a }; export { b } from "bulk/x";', "main.ts")
        .slice(0, 2),
      ["./a", "./b"],
    ));

  it("work in an inline config, if they answer at once", () => {
    for (const source of ["a", "b"])
      assert.match(compile('import "bulk/x"; c;', { x: [() => source] }), new RegExp(`"${source}"`));
    assert.throws(() => compile('import "bulk/x"; c;', { x: [async () => "a"] }), /Move the config into a file/);
  });

  it("show the names that files use in list, types and check", () => {
    const box = project('(name) => name.startsWith("El") && { from: "kit" }', {
      "a.js": 'import "bulk/x"; ElButton;',
      "b.js": "ElInput;",
    });
    assert.match(box.run("list").stdout, /ElButton +kit +resolver/);
    box.run("types");
    assert.match(box.read("bulk-types/globals.d.ts"), /export import ElButton/);
    assert.deepEqual(box.findings(), ["b.js BULK_MISSING_IMPORT error"]);
  });
});
