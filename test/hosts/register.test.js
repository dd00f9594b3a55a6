const assert = require("node:assert/strict");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { Sandbox } = require("../support/sandbox");

const flags = snippets("docs/without-babel.md", "run.sh")["run.sh"].split(" ").slice(1, 3);
const NODES = { 20: process.execPath, 24: join(root, "test/toolchains/node-24/node_modules/node/bin/node") };

for (const [version, execPath] of Object.entries(NODES)) {
  describe(`/register on Node ${version}`, () => {
    const run = (files, ...args) => {
      const box = new Sandbox({
        "package.json": { type: "module" },
        "bulk.config.js":
          'import math from "./math.js"; export default { math, x: [["./lib/*", ["_"]], ["node:path", ["basename"]], ["bulk/math", ["_"]]] };',
        "math.js": '// For bulk/math.\nexport default [["globalThis.Math", ["sqrt"]]];',
        "lib/one.js": "export const one = 1;",
        ...files,
      });
      return box.install().node([...flags, ...args], { execPath });
    };

    it("runs an ES module, with the places of the text as written in a stack trace", () => {
      const { stdout, stderr } = run(
        { "app.js": 'import "bulk/x";\nconsole.log(one, basename("a/b"));\nsqrt(4); throw new Error("here");' },
        "app.js",
      );
      assert.equal(stdout, "1 b\n");
      assert.match(stderr, /at .*app\.js:3:16/);
    });

    it("runs CommonJS, required or imported", () => {
      const files = {
        "a.cjs": 'require("bulk/x");\nconsole.log(basename("a/b"), sqrt(4));',
        "b.js": 'import "./a.cjs";',
        "c.cjs": 'require("./a.cjs");',
      };
      for (const file of Object.keys(files)) assert.equal(run(files, file).output, "b 2\n");
    });

    it("runs node --test", () => {
      const files = {
        "a.test.js": 'import "bulk/x"; import test from "node:test"; test("sum", () => console.log("got", one));',
      };
      assert.match(run(files, "--test").stdout, /got 1[^]*pass 1/);
    });

    it("stops with the build's error", () => {
      const { status, stderr } = run({ "app.js": 'import { on } from "bulk/x";' }, "app.js");
      assert.equal(status, 1);
      assert.match(stderr, /app.js:1:10[^]*Did you mean "one"/);
    });

    if (version < 22) return;
    it("runs TypeScript", () => {
      const files = {
        "lib/two.ts": "export interface Two { a: 2 }\nexport const two: Two = { a: 2 };",
        "app.ts": 'import "bulk/x";\nconst it: Two = two;\nconsole.log(it.a + one);',
      };
      assert.equal(run(files, "app.ts").output, "3\n");
    });
  });
}
