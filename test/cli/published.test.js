const assert = require("node:assert/strict");
const { Sandbox } = require("../support/sandbox");

const BULK = 'import "bulk/x";\nexport default a;';
const findings = (manifest, files) =>
  new Sandbox({
    ".bulkrc.json": { x: [["lib", ["a"]]] },
    "package.json": { name: "kit", version: "1.0.0", ...manifest },
    ...files,
  })
    .findings("--published")
    .map((line) => line.replace(" BULK_PUBLISHED error", ""));

describe("check --published", () => {
  it("passes sources that are shipped beside the build, where no entry field leads to them", () => {
    const files = { "out/index.js": "// bulk/x\nexport default 1;", "src/index.js": BULK };
    assert.deepEqual(findings({ main: "out/index.js" }, files), []);
    assert.deepEqual(findings({ main: "out/index.js", "react-native": "src/index" }, files), ["src/index.js"]);
    assert.deepEqual(findings({ main: "out/index.js", source: "src/index.js", files: ["out"] }, files), []);
  });

  it("follows patterns, imports, requires and declarations", () => {
    const files = {
      "out/parts/a.js": 'export * from "../inner.js";\nimport("#late");',
      "out/inner.js": 'require("./deep");',
      "out/deep.js": 'require("bulk/x");',
      "out/late.js": BULK,
      "out/inner.d.ts": "export declare const a: __bulk.A;",
    };
    const manifest = { exports: { "./*": { import: "./out/parts/*.js" } }, imports: { "#late": "./out/late.js" } };
    assert.deepEqual(findings(manifest, files).sort(), ["out/deep.js", "out/inner.d.ts", "out/late.js"]);
  });

  it("finds the declarations behind a pattern, programs, workers and further fields", () => {
    const manifest = { exports: { "./*": "./out/*.js", "./own/*": null }, bin: "run", unpkg: "web.js" };
    const files = {
      "out/a.js": 'new Worker(new URL("../worker.js", import.meta.url));',
      run: '#!/usr/bin/env node\nimport "./cli.js";',
      ...Object.fromEntries(
        ["out/a.d.ts", "out/own/b.js", "cli.js", "web.js", "worker.js"].map((name) => [name, BULK]),
      ),
    };
    assert.deepEqual(findings(manifest, files).sort(), ["cli.js", "out/a.d.ts", "web.js", "worker.js"]);
  });

  it("does not pass a package that is not built", () =>
    assert.deepEqual(findings({ main: "out/index.js" }, {}), ["package.json BULK_FILE_UNREADABLE error"]));
});
