const assert = require("node:assert/strict");
const { compile, errorOf } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const outcomeOf = (action) => {
  try {
    return action().split("\n", 1)[0];
  } catch (error) {
    return error.code;
  }
};

describe("$globals", () => {
  const config = { $globals: ["__DEV__"], x: [["lib", ["a"]]] };
  const stops = (code, filename) =>
    outcomeOf(() => compile(`import "bulk/x"; ${code}`, config, { filename })) === "BULK_UNBOUND_NAME";

  it("stops any other unbound value", () => {
    for (const code of [
      "gone();",
      "<Gone />;",
      "gone = 1;",
      "export default gone;",
      "typeof gone; gone();",
      "() => { if (typeof gone) gone(); }; () => gone();",
    ])
      assert.ok(stops(code), code);
  });

  it("lets through what is provided, listed, guarded or known", () => {
    const codes = [
      "a(__DEV__, window, process, require, importScripts, describe, vi, undefined);",
      'typeof Deno !== "undefined" && Deno.exit();',
      'switch (typeof Deno) { case "object": Deno.exit(); }',
      '() => { if (typeof Deno === "undefined") return; Deno.exit(); };',
      'const isDeno = typeof Deno === "object"; if (isDeno) Deno.exit();',
    ];
    for (const code of codes) assert.ok(!stops(code), code);
    assert.ok(!stops("declare const own: Gone; own; let b: typeof gone;", "a.ts"));
    assert.match(compile('import { a } from "bulk/x"; gone();', config), /gone/);
  });

  it("stops the build when an export is renamed, where check only warns without it", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["./lib.js", ["_"]]] },
      "lib.js": "export let total, b;",
      "a.js": 'import "bulk/x"; totals(b);',
    });
    assert.deepEqual(box.findings(), ["a.js BULK_UNBOUND_NAME warning"]);
    box.write({ ".bulkrc.json": { $globals: [], x: [["./lib.js", ["_"]]] } });
    assert.match(
      errorOf(() => box.compile(box.read("a.js"))).message,
      /BULK_UNBOUND_NAME input.js:1:18|Did you mean "total"/,
    );
  });

  it("makes a wildcard's name of that spelling ambiguous", () => {
    const box = new Sandbox({
      ".bulkrc.json": { $globals: ["api"], x: [["./lib.js", ["_"]]] },
      "lib.js": "export let api;",
    });
    assert.equal(
      outcomeOf(() => box.compile('import "bulk/x"; api;')),
      "BULK_AMBIGUOUS_NAME",
    );
  });

  it("is set by init, and by adopt to what the files use", () => {
    const settingOf = (box, ...args) => (box.run(...args), JSON.parse(box.read(".bulkrc.json")).$globals);
    assert.deepEqual(settingOf(new Sandbox(), "init"), []);
    const box = new Sandbox(
      Object.fromEntries(
        ["a", "b", "c"].map((name) => [
          `${name}.js`,
          'import { inspect } from "node:util";\ninspect(__DEV__, window);\n',
        ]),
      ),
    );
    assert.deepEqual([settingOf(box, "adopt", "--write"), box.findings()], [["__DEV__"], []]);
    assert.match(box.read("a.js"), /bulk\//);
  });
});

describe("a test runner's global that a wildcard offers", () => {
  const outcome = (source, filename, code = "describe();") => {
    const files = {
      ".bulkrc.json": { x: [[source, ["_"]]] },
      "own.js": "export let describe;",
      "passes.js": 'export * from "zod";',
      "node_modules/vitest/package.json": {},
      "node_modules/vitest/index.js": "export let describe;",
    };
    return outcomeOf(() => new Sandbox(files).install(["zod"]).compile(`import "bulk/x"; ${code}`, filename));
  };

  it("is ambiguous in a test, where it comes from a package that is no test library", () => {
    for (const filename of ["a.test.js", "__tests__/a.js", "src/a.e2e-spec.ts"])
      assert.equal(outcome("zod", filename), "BULK_AMBIGUOUS_NAME");
    assert.equal(outcome("./passes.js", "a.test.js"), "BULK_AMBIGUOUS_NAME");
    for (const code of ["describe(() => it());", 'import { it } from "vitest"; describe.only("a", () => it());'])
      assert.equal(outcome("zod", "a.check.js", code), "BULK_AMBIGUOUS_NAME");
  });

  it("is imported anywhere else", () => {
    for (const [source, filename] of [
      ["zod", "latest.js"],
      ["vitest", "a.test.js"],
      ["./own.js", "a.test.js"],
    ])
      assert.equal(outcome(source, filename), `import { describe } from "${source}";`);
  });
});

describe("a name that only another build of a package exports", () => {
  it("stops the build, and works once it is spelled out", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["kit", ["_"]]] },
      "node_modules/kit/package.json": {
        exports: { browser: "./web.js", require: "./old.cjs", default: "./index.js" },
      },
      "node_modules/kit/index.js": "export let a;",
      "node_modules/kit/web.js": "export let a, mount;",
      "node_modules/kit/old.cjs": "exports.a = exports.legacy = 1;",
    });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; a(other);'), ["kit"]);
    for (const name of ["mount", "legacy"])
      assert.throws(() => box.compile(`import "bulk/x"; ${name}();`), /Only some builds of "kit"[^]*Spell it out/);
    box.write({ ".bulkrc.json": { x: [["kit", ["mount", "_"]]] } });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; mount();'), ["kit"]);
  });
});
