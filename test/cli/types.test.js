const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { existsSync, readdirSync } = require("node:fs");
const { Sandbox, command, eventually } = require("../support/sandbox");

const project = (files) =>
  new Sandbox({ ".bulkrc.json": { x: [["./lib.ts", ["_"]]] }, "lib.ts": "export const b = 1, a = 2;", ...files });
const generated = (box) =>
  readdirSync(box.path("bulk-types"))
    .map((name) => box.read(`bulk-types/${name}`))
    .join("");

describe("types", () => {
  it("writes the same anywhere and in any config order, with no machine path", () => {
    const entries = [
      ["./lib.ts", ["_"]],
      ["node:path", ["join"]],
    ];
    const boxes = [
      { x: entries, y: [] },
      { y: [], x: entries.toReversed() },
    ].map((config) => project({ ".bulkrc.json": config }));
    for (const box of boxes) assert.equal(box.run("types").status, 0);
    assert.equal(generated(boxes[0]), generated(boxes[1]));
    assert.ok(!generated(boxes[0]).includes(boxes[0].folder));
  });

  it("fails --check when stale, and writes nothing then", () => {
    const box = project();
    assert.equal(box.run("types", "--check").status, 1);
    assert.ok(!existsSync(box.path("bulk-types")));
    box.run("types");
    box.write({ "bulk-types/globals.d.ts": box.read("bulk-types/globals.d.ts").replaceAll("\n", "\r\n") });
    assert.equal(box.run("types", "--check").status, 0);
    assert.equal(box.write({ "lib.ts": "export const c = 1;" }).run("types", "--check").status, 1);
  });

  it("removes and overwrites only what it generated", () => {
    const box = project({ "out/mine.d.ts": "declare const mine: 1;" });
    box.run("types", "--out", "out");
    box.write({ "out/copy.d.ts": box.read("out/globals.d.ts") }).run("types", "--out", "out");
    assert.deepEqual(readdirSync(box.path("out")), ["globals.d.ts", "mine.d.ts", "modules.d.ts"]);
    const { status, stderr } = box.write({ "out/globals.d.ts": "// mine" }).run("types", "--out", "out");
    assert.deepEqual([status, box.read("out/globals.d.ts")], [2, "// mine"]);
    assert.match(stderr, /will not be overwritten/);
  });

  it("reports a name that an @types package declares globally", () => {
    const { stdout } = project({
      ".bulkrc.json": { x: [["./lib.ts", [["a", "$"], ["b", "_2"], "b"]]] },
      "node_modules/@types/query/index.d.ts": '/// <reference path="misc.d.ts" />\ninterface Query {}',
      "node_modules/@types/query/misc.d.ts": "declare const $: Query;",
      "node_modules/@types/dash/index.d.ts": "export = dash;\nexport as namespace _2;\ndeclare const dash: 1, b: 2;",
    }).run("types");
    assert.match(stdout, /\$ is not declared.*@types\/query/);
    assert.match(stdout, /_2 is not declared.*@types\/dash/);
    assert.doesNotMatch(stdout, /\bb is not declared/);
  });

  it("names the tsconfig that governs the sources, and warns where it would emit the declarations", () => {
    const tsconfigs = (app) => ({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": { include: ["vite.config.ts"] },
      "tsconfig.app.json": app,
      "src/a.ts": 'import "bulk/x";\nexport default a;',
    });
    assert.match(project(tsconfigs({ include: ["src"] })).run("types").stdout, /"bulk-types".*tsconfig\.app\.json/);
    const box = project(tsconfigs({ compilerOptions: { declaration: true }, include: ["src", "bulk-types"] }));
    assert.match(box.run("types").stdout, /BULK_DECLARATIONS_LEAK[^]*bulk-importer tsc -p tsconfig\.app\.json/);
    assert.deepEqual(box.findings(), ["tsconfig.app.json BULK_DECLARATIONS_LEAK warning"]);
    box.write(tsconfigs({ compilerOptions: { declaration: true, noEmit: true }, include: ["src", "bulk-types"] }));
    assert.deepEqual(box.findings(), []);
  });

  it("reports the names that cannot be bare, with the import that works", () => {
    const config = {
      x: [["one", ["Option", "twice", "same", ["default", "React"]]]],
      y: [
        ["two", ["twice"]],
        ["one", ["same"]],
      ],
    };
    const { stdout } = project({ ".bulkrc.json": config }).run("types");
    assert.match(stdout, /Option is not declared for bare use.* import { Option } from "bulk\/x"/);
    assert.match(stdout, /React is not declared for bare use/);
    assert.match(stdout, /twice is not declared.* import { twice } from "bulk\/x" or import { twice } from "bulk\/y"/);
    assert.doesNotMatch(stdout, /same/);
  });

  it("follows edits in --watch, and survives a broken config", async () => {
    const box = project({ ".bulkrc.json": "{ [" });
    const child = spawn(process.execPath, [command, "types", "--watch"], { cwd: box.folder });
    let errors = "";
    child.stderr.on("data", (chunk) => (errors += chunk));
    const declares = (name) =>
      eventually(
        () =>
          existsSync(box.path("bulk-types/modules.d.ts")) &&
          box.read("bulk-types/globals.d.ts").includes(`import ${name} =`),
        name,
      );
    try {
      await eventually(() => errors.includes("BULK_CONFIG_SYNTAX"), "the error");
      box.write({ ".bulkrc.json": { x: [["./parts/*.ts", ["_"]]] }, "parts/one.ts": "export let first;" });
      await declares("first");
      box.write({ "parts/two.ts": "export let second;" });
      await declares("second");
    } finally {
      child.kill();
    }
  });
});
