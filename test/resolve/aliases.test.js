const assert = require("node:assert/strict");
const { Sandbox } = require("../support/sandbox");

const paths = (target) => ({ compilerOptions: { paths: { "@/*": [target] } } });

describe("a wildcard through an alias", () => {
  for (const [place, files] of Object.entries({
    "tsconfig.base.json": { "tsconfig.base.json": paths("./src/*") },
    "tsconfig.base.json, beside a config that only lists others": {
      "tsconfig.base.json": paths("./src/*"),
      "tsconfig.json": { files: [] },
    },
    "a referenced folder": { "tsconfig.json": { references: [{ path: "./src" }] }, "src/tsconfig.json": paths("./*") },
    "a reference of a reference": {
      "tsconfig.json": { references: [{ path: "./src" }] },
      "src/tsconfig.json": { references: [{ path: "./tsconfig.lib.json" }] },
      "src/tsconfig.lib.json": paths("./*"),
    },
  })) {
    it(`finds its paths in ${place}`, () => {
      const box = new Sandbox({ ".bulkrc.json": { x: [["@/lib", ["_"]]] }, "src/lib.js": "export let a;", ...files });
      assert.deepEqual(box.sourcesOf('import "bulk/x"; a;', "src/main.js"), ["@/lib"]);
    });
  }
});
