const assert = require("node:assert/strict");
const { errorOf } = require("../support/babel");
const { Sandbox, within } = require("../support/sandbox");

const direct = (source) => ({ ".bulkrc.json": { x: [[source, ["_"], { direct: true }]] } });

const sourceOf = (box, name = "a") => /from "(.*)"/.exec(box.compile(`import "bulk/x"; ${name}();`, "src/main.js"))[1];
const reasonOf = (box) => JSON.parse(box.run("list", "--json").stdout).exporters[0].names[0].staysOnBarrel;

function kit(manifest, more = {}) {
  return {
    "package.json": { name: "kit", type: "module", ...manifest },
    "lib/index.js": 'export * from "./a.js";',
    "lib/a.js": "export const a = 1;",
    ...more,
  };
}
const installed = (manifest, more) =>
  new Sandbox({ ...direct("kit"), ...within("node_modules/kit", kit(manifest, more)) });
const PATTERN = { exports: { ".": "./lib/index.js", "./parts/*": "./lib/*.js" } };

describe("direct, across layouts", () => {
  it("uses a pattern of the exports map", () => assert.equal(sourceOf(installed(PATTERN)), "kit/parts/a"));

  it("uses the file's path where there is no exports map", () =>
    assert.equal(sourceOf(installed({ main: "lib/index.js" })), "kit/lib/a.js"));

  it("stays on a package that the project's own browser field replaces", () => {
    const box = installed({ exports: { ".": "./lib/index.js", "./a": "./lib/a.js" } });
    assert.equal(sourceOf(box), "kit/a");
    assert.equal(
      sourceOf(box.write({ "package.json": { browser: { kit: "./shim.js" } }, "shim.js": "export let a;" })),
      "kit",
    );
  });

  it("never goes past an exports map", () => {
    for (const exports of ["./lib/index.js", { ...PATTERN.exports, "./parts/a": null }])
      assert.equal(sourceOf(installed({ exports })), "kit");
    assert.match(reasonOf(installed({ exports: "./lib/index.js" })), /exports map/);
  });

  it("stays where require would load a second copy", () => {
    const exports = {
      ".": { import: "./lib/index.js", require: "./bundle.cjs" },
      "./a": { import: "./lib/a.js", require: "./a.cjs" },
    };
    const separate = { "a.cjs": "exports.a = 1;", "bundle.cjs": "exports.a = 1;" };
    assert.match(reasonOf(installed({ exports }, separate)), /second copy under require/);
    assert.equal(
      sourceOf(
        installed({ exports }, { ...separate, "bundle.cjs": 'const part = require("./a.cjs");\nexports.a = part.a;' }),
      ),
      "kit/a",
    );
  });

  it("stays where a browser build would be a second copy", () => {
    const exports = { ".": { browser: "./browser.js", default: "./lib/index.js" }, "./a": "./lib/a.js" };
    assert.match(
      reasonOf(installed({ exports }, { "browser.js": "export const a = 2;" })),
      /second copy under a bundler/,
    );
  });

  it("stops at an inner barrel that runs code", () => {
    const files = {
      "lib/index.js": 'export * from "./inner.js";',
      "lib/inner.js": 'register();\nexport * from "./a.js";',
    };
    assert.equal(sourceOf(installed(PATTERN, files)), "kit/parts/inner");
    assert.equal(sourceOf(installed({ ...PATTERN, sideEffects: false }, files)), "kit/parts/a");
    assert.equal(sourceOf(installed({ ...PATTERN, sideEffects: ["inner.js"] }, files)), "kit/parts/inner");
  });

  it("emits the public name under pnpm's layout, and never a package's own dependency", () => {
    const store = "node_modules/.pnpm/kit@1/node_modules";
    const box = new Sandbox({
      ...direct("kit"),
      ...within(
        `${store}/kit`,
        kit(
          { ...PATTERN, dependencies: { inner: "1" } },
          { "lib/index.js": 'export * from "./a.js";\nexport * from "inner";' },
        ),
      ),
      ...within("node_modules/.pnpm/inner@1/node_modules/inner", {
        "package.json": { name: "inner" },
        "index.js": "export const b = 1;",
      }),
    });
    box
      .link("node_modules/kit", box.path(`${store}/kit`))
      .link(`${store}/inner`, box.path("node_modules/.pnpm/inner@1/node_modules/inner"));
    assert.deepEqual([sourceOf(box, "a"), sourceOf(box, "b")], ["kit/parts/a", "kit"]);
  });

  it("emits the public name through a workspace link, and sees its edits", () => {
    const manifest = { name: "@acme/kit", exports: { ".": "./src/index.ts", "./*": "./src/*.ts" } };
    const box = new Sandbox({
      ...direct("@acme/kit"),
      ...within("packages/kit", {
        "package.json": manifest,
        "src/index.ts": 'export * from "./a";',
        "src/a.ts": "export const a = 1;",
      }),
    });
    box.link("node_modules/@acme/kit", box.path("packages/kit"));
    assert.equal(sourceOf(box), "@acme/kit/a");
    box.write(
      within("packages/kit/src", { "index.ts": 'export * from "./moved";', "moved.ts": "export const a = 1;" }),
    );
    assert.equal(sourceOf(box), "@acme/kit/moved");
  });

  it("keeps a tsconfig alias where it reaches the file, and else goes by path", () => {
    const files = {
      ...direct("@/ui"),
      "package.json": {},
      "src/ui/index.ts": 'export { a } from "./button";',
      "src/ui/button.tsx": "export const a = <p />;",
    };
    const withPaths = (paths) => new Sandbox({ ...files, "tsconfig.json": { compilerOptions: { paths } } });
    assert.equal(sourceOf(withPaths({ "@/*": ["./src/*"] })), "@/ui/button");
    assert.equal(sourceOf(withPaths({ "@/ui": ["./src/ui/index.ts"] })), "./ui/button");
  });
});

describe("a file and a folder of one name", () => {
  it("are kept apart, from inside the folder too", () => {
    const box = new Sandbox({
      ".bulkrc.json": {
        x: [
          ["./ui", ["a"]],
          ["./ui/", ["b"]],
        ],
      },
      "ui.js": "",
      "ui/index.js": "",
    });
    assert.equal(
      box.compile('import "bulk/x"; a(b);', "ui/part.js"),
      'import { a } from "../ui";\nimport { b } from "./";\na(b);',
    );
    assert.equal(box.compile('import "bulk/x"; a(b);', "ui/index.js"), 'import { a } from "../ui";\na(b);');
  });
});

describe("listing a package", () => {
  const wildcard = (files, options = {}) =>
    new Sandbox({ ".bulkrc.json": { x: [["kit", ["_"], options]] }, ...within("node_modules", files) });
  const listed = (box) => box.compile('export * from "bulk/x";', "main.ts");

  it("loses no export after JSX, a decorator or Flow in a .js file", () => {
    for (const tricky of [
      "const view = <p>it's</p>; const other = <p>it's</p>;",
      "@tag class Own {}",
      "// @flow\nconst typed: Array<string> = [];",
    ]) {
      const box = wildcard({
        "kit/package.json": {},
        "kit/index.js": `export const a = 1;\n${tricky}\nexport const b = 2;`,
      });
      assert.equal(listed(box), 'export { a, b } from "kit";');
    }
  });

  it("follows CommonJS that re-exports an ES module", () => {
    const box = wildcard({
      "kit/package.json": {},
      "kit/index.js": 'module.exports = require("./real.mjs");',
      "kit/real.mjs": "export const a = 1;",
    });
    assert.equal(listed(box), 'export { a } from "kit";');
  });

  it("takes types from an @types package with `export =`", () => {
    const declarations = "export = Kit;\ndeclare namespace Kit { interface Options {} function a(): void; }";
    const box = wildcard({
      "kit/package.json": {},
      "kit/index.js": "exports.a = 1;",
      "@types/kit/package.json": {},
      "@types/kit/index.d.ts": declarations,
    });
    assert.equal(listed(box), 'export { type Options, a } from "kit";');
  });

  it("takes from a declaration file what TypeScript says that it exports", () => {
    const withEnd = (end) =>
      wildcard({ "kit/package.json": {}, "kit/index.d.ts": `interface Inner {}\nexport interface Outer {}\n${end}` });
    assert.equal(listed(withEnd("")), 'export type { Inner, Outer } from "kit";');
    for (const end of ["export {};", "export default Inner;"])
      assert.equal(listed(withEnd(end)), 'export type { Outer } from "kit";');
  });

  it("finds declarations beside the main file", () => {
    for (const manifest of [{ main: "lib/main.js" }, { exports: "./lib/main.js" }]) {
      const box = wildcard({
        "kit/package.json": manifest,
        "kit/lib/main.js": "export let a;",
        "kit/lib/main.d.ts": "export interface Options {}",
      });
      assert.equal(listed(box), 'export { type Options, a } from "kit";');
    }
  });

  it("refuses a package with only a default export", () => {
    const box = wildcard({ "kit/package.json": {}, "kit/index.js": "export default { a: 1 };" });
    assert.equal(errorOf(() => listed(box)).code, "BULK_SOURCE_UNLISTABLE");
  });

  it("lists a package that has only types", () => {
    const box = wildcard({
      "kit/package.json": { types: "main.d.ts" },
      "kit/main.d.ts": "export interface Options {}",
    });
    assert.equal(listed(box), 'export type { Options } from "kit";');
  });

  it("does not take left-over types for the package", () => {
    const files = { "@types/kit/package.json": {}, "@types/kit/index.d.ts": "export function a(): void;" };
    assert.equal(errorOf(() => listed(wildcard(files))).code, "BULK_SOURCE_MISSING");
    assert.equal(listed(wildcard(files, { type: true })), 'export type { a } from "kit";');
  });
});
