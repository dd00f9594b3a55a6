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

describe("an alias that a file sees otherwise than the config", () => {
  const sides = { "main/lib.js": "export let a;", "web/lib.js": "export let b;" };
  for (const [source, files] of [
    ["@/lib", { "tsconfig.json": paths("./main/*"), "web/tsconfig.json": paths("./*") }],
    [
      "@/lib",
      {
        "tsconfig.json": { files: [], references: [{ path: "./tsconfig.main.json" }, { path: "./tsconfig.web.json" }] },
        "tsconfig.main.json": { ...paths("./main/*"), include: ["main"] },
        "tsconfig.web.json": { ...paths("./web/*"), include: ["web"] },
      },
    ],
    [
      "#lib",
      {
        "package.json": { imports: { "#lib": "./main/lib.js" } },
        "web/package.json": { imports: { "#lib": "./lib.js" } },
      },
    ],
  ]) {
    it(`stops that file alone: ${Object.keys(files).at(-1)}`, () => {
      const box = new Sandbox({ ".bulkrc.json": { x: [[source, ["_"]]] }, ...sides, ...files });
      assert.deepEqual(box.sourcesOf('import "bulk/x"; a;', "main/app.ts"), [source]);
      assert.throws(() => box.compile('import "bulk/x"; b;', "web/app.ts"), /such as ".\/web\/lib.js"/);
    });
  }
});
