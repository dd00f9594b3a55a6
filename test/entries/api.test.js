const assert = require("node:assert/strict");
const { SourceMap } = require("node:module");
const { expand } = require("babel-plugin-bulk-importer/api");
const { fixtures, outcomeOf } = require("../fixtures/cases");
const { errorOf } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const config = {
  x: [
    ["lib", ["a", "h", "React"]],
    ["other", ["b"]],
    ["globalThis.Math", ["sqrt"]],
  ],
};

describe("/api", () => {
  it("maps each character to its place, and new imports to the bulk import", () => {
    const code = '#!/bin/node\r\n// é😀\r\n  import "bulk/x"; const kept = 1;\r\n\ta(sqrt(kept), b);';
    const result = expand(code, { filename: "a.js", config });
    const [lines, written] = [result.code, code].map((text) => text.split("\n"));
    const map = new SourceMap(result.map);
    const originOf = (text, offset = 0) => {
      const line = lines.findIndex((each) => each.includes(text));
      const { originalLine, originalColumn } = map.findEntry(line, lines[line].indexOf(text) + offset);
      return written[originalLine].slice(originalColumn).trimEnd();
    };
    for (const source of ['"lib"', '"other"']) assert.match(originOf(source), /^import "bulk/);
    assert.equal(originOf("const kept", 8), "pt = 1;");
    assert.equal(originOf("Math"), "sqrt(kept), b);");
    assert.equal(originOf("(kept), b", 2), "ept), b);");
    assert.deepEqual(result.map.sourcesContent, [code]);
  });

  it("gives back a file with no bulk import as it is, whatever it holds", () => {
    const { code, map } = expand("not (code", { filename: "a.js", cwd: new Sandbox().folder });
    assert.deepEqual([code, new SourceMap(map).findEntry(0, 6).originalColumn], ["not (code", 6]);
  });

  it("throws the build's own errors", async () => {
    const failing = fixtures.filter(({ error, code }) => error && code.includes("bulk/"));
    for (const fixture of failing) {
      const { error } = await outcomeOf(fixture, () => expand(fixture.code, { filename: fixture.input }));
      assert.equal(error, fixture.error, fixture.name);
    }
    assert.ok(failing.length > 10);
  });

  it("refuses wrong options", () => {
    assert.match(errorOf(() => expand("", { filename: "a.js", confg: "b" })).message, /Did you mean "config"/);
    for (const options of [undefined, null, {}, { filename: 1 }, { filename: "a.js", config: 1 }])
      assert.equal(errorOf(() => expand("", options)).code, "BULK_BAD_OPTION");
  });

  it("names what to watch, also with an error, and sees each edit", () => {
    const box = new Sandbox({ ".bulkrc.json": { x: [["./parts/*.js", ["_"]]] }, "parts/a.js": "export let a;" });
    const run = (code) => expand(code, { filename: box.path("src/main.js") });
    const expected = [".bulkrc.json", "parts/a.js", "parts"].map((name) => box.path(name));
    assert.deepEqual(run('import "bulk/x";').dependencies, expected);
    assert.deepEqual(errorOf(() => run('import "bulk/y";')).dependencies, expected);
    box.write({ "parts/b.js": "export let b;" });
    assert.equal(run('import "bulk/x"; b();').code, 'import { b } from "../parts/b.js"; b();');
  });

  it("learns the JSX factory from the Babel config, else from the tsconfig, and watches both", () => {
    const box = new Sandbox({ ".bulkrc.json": config }).install(["@babel/core", "@babel/preset-react"]);
    const run = (files) => expand('import "bulk/x"; <p />;', { filename: "a.jsx", cwd: box.write(files).folder });
    assert.equal(run({}).code, "export {}; <p />;");
    const byTsconfig = run({ "tsconfig.json": { compilerOptions: { jsx: "react" } } });
    assert.equal(byTsconfig.code, 'import { React } from "lib"; <p />;');
    assert.ok(byTsconfig.dependencies.includes(box.path("tsconfig.json")));
    const byBabel = run({
      "package.json": {},
      "babel.config.json": { presets: [["@babel/preset-react", { pragma: "h" }]] },
    });
    assert.equal(byBabel.code, 'import { h } from "lib"; <p />;');
    assert.ok(byBabel.dependencies.includes(box.path("babel.config.json")));
  });

  it("does not load Babel for a project with no Babel config", () => {
    const box = new Sandbox({ ".bulkrc.json": config }).install(["@babel/core"]);
    const script = `require("babel-plugin-bulk-importer/api").expand('import "bulk/x"; <p />;', { filename: "a.jsx" });
      Object.keys(require.cache).filter((file) => /@babel.(core|types|traverse)/.test(file)).length`;
    assert.equal(box.node(["-p", script]).output, "0\n");
  });
});
