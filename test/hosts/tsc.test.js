const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { existsSync, readdirSync } = require("node:fs");
const { SourceMap } = require("node:module");
const { join } = require("node:path");
const { Sandbox, command, eventually, within } = require("../support/sandbox");
const { COMPILERS } = require("./compilers");

const BODY = `
/** Documented. */
export const total = (shape: Shape): Option<number> => ({ value: sqrt(area(shape)) });
export const made = make();
`;
const HEAD = '#!/usr/bin/env node\n/// <reference lib="es2022" />\n/*! Licence. */\n';
const config = (name = "area") => ({
  app: [
    ["./src/lib/*.ts", ["_"]],
    ["./src/areas.js", [[name, "area"]]],
    ["globalThis.Math", ["sqrt"]],
  ],
});
const FILES = {
  "package.json": { name: "kit", version: "1.0.0", type: "module", main: "out/main.js", files: ["out"] },
  ".bulkrc.json": { app: [["./src/lib/*.ts", ["_"]], ["./src/lib/shapes.js", ["Option"]], ...config().app.slice(1)] },
  "src/lib/shapes.ts": "export interface Shape { side: number }\nexport interface Option<T> { value: T }\n",
  "src/lib/make.ts": "export class Made { a = 1 }\nexport default () => new Made();\n",
  "src/areas.ts": "export const area = (shape: { side: number }) => shape.side ** 2, text = () => '';\n",
  "src/main.ts": `${HEAD}import "bulk/app";${BODY}`,
};
const HAND = `${HEAD}import make from "./lib/make.js";\nimport type { Shape, Option } from "./lib/shapes.js";\nimport { area } from "./areas.js";${BODY.replace("sqrt", "Math.sqrt")}`;
const tsconfig = (more) => ({
  compilerOptions: {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    rootDir: "src",
    outDir: "out",
    declaration: true,
    ...more,
  },
  include: ["src", "bulk-types"],
});
const withText = {
  ".bulkrc.json": JSON.stringify(FILES[".bulkrc.json"]).replace('["area","area"]', '["text","area"]'),
};

for (const [version, folder] of Object.entries(COMPILERS)) {
  describe(`bulk-importer tsc on TypeScript ${version}`, () => {
    const project = (files, options) =>
      new Sandbox({ ...FILES, "tsconfig.json": tsconfig(options), ...files }).link("node_modules/typescript", folder);
    const plain = (box, ...args) => box.node([join(folder, "bin/tsc"), ...args]);
    const outputOf = (box) =>
      readdirSync(box.path("out"), { recursive: true })
        .filter((name) => /\.[jt]s$/.test(name))
        .sort()
        .map((name) => [name, box.read(`out/${name}`)]);

    it("emits what tsc emits for the twin, with the generated declarations in the way", () => {
      const [box, twin] = [project(), project({ "src/main.ts": HAND })];
      assert.match(box.run("types").stdout, /BULK_DECLARATIONS_LEAK[^]*bulk-importer tsc -p tsconfig.json/);
      assert.deepEqual([box.run("tsc").output, plain(twin).output], ["", ""]);
      assert.deepEqual(outputOf(box), outputOf(twin));
      assert.equal(box.run("check", "--published").status, 0);
      plain(box);
      assert.deepEqual(box.findings("--published"), [
        "out/main.js BULK_PUBLISHED error",
        "out/main.d.ts BULK_PUBLISHED error",
      ]);
    });

    it("leads source maps and declaration maps to the text as written", () => {
      const box = project({}, { sourceMap: true, declarationMap: true, inlineSources: true });
      assert.equal(box.run("tsc", "-p", ".").output, "");
      for (const [name, text] of [
        ["main.js", "area(shape)"],
        ["main.js", "made ="],
        ["main.d.ts", "made"],
      ]) {
        const lines = box.read(`out/${name}`).split("\n");
        const line = lines.findIndex((each) => each.includes(text));
        const { originalLine, originalColumn } = new SourceMap(JSON.parse(box.read(`out/${name}.map`))).findEntry(
          line,
          lines[line].indexOf(text),
        );
        assert.ok(FILES["src/main.ts"].split("\n")[originalLine].startsWith(text, originalColumn), `${name}: ${text}`);
      }
      assert.deepEqual(JSON.parse(box.read("out/main.js.map")).sourcesContent, [FILES["src/main.ts"]]);
    });

    it("points at the text as written, with tsc's exit status", () => {
      const wrong = "export const a: string = sqrt(4), b: string = area({ side: 1 });\n";
      const box = project({
        "src/wrong.ts": `import "bulk/app";\n${wrong}`,
        "src/forgot.ts": "export default make();",
      });
      box.run("types");
      const { status, stdout } = box.run("tsc", "--noEmit");
      assert.deepEqual(stdout.match(/^\S+ error TS\d+/gm), [
        "src/forgot.ts(1,16): error TS2304",
        "src/wrong.ts(2,14): error TS2322",
        "src/wrong.ts(2,35): error TS2322",
      ]);
      assert.equal(status, plain(project({ "src/main.ts": "export const a: string = 1;" }), "--noEmit").status);
      assert.ok(box.run("tsc", "--noEmit", "--pretty").stdout.includes(wrong));
      assert.ok(!existsSync(box.path("out")));
    });

    it("fails with the build's own errors", () => {
      const box = project(
        { "src/wrong.ts": '\nimport { arae } from "bulk/app";\nexport default arae;' },
        { noEmitOnError: true },
      );
      const { status, stdout } = box.run("tsc");
      assert.match(stdout, /src\/wrong.ts\(2,10\): error TS990001: BULK_UNKNOWN_NAME/);
      assert.deepEqual([status, existsSync(box.path("out"))], [1, false]);
    });

    for (const [args, options] of [
      [["--incremental"], {}],
      [["-b"], {}],
      [["-b"], { composite: true }],
    ]) {
      it(`sees a config edit through ${args} ${JSON.stringify(options)}`, () => {
        const box = project({}, options);
        for (const round of [1, 2]) assert.equal(box.run("tsc", ...args).output, "", `round ${round}`);
        box.write(withText);
        for (const round of [1, 2])
          assert.match(box.run("tsc", ...args).stdout, /src\/main.ts\(6,71\): error TS2345/, `round ${round}`);
        assert.equal(box.write({ ".bulkrc.json": FILES[".bulkrc.json"] }).run("tsc", ...args).output, "");
        if (version < 7 && args[0] === "-b") assert.match(box.run("tsc", "-b", "--verbose").stdout, /is up to date/);
      });
    }

    it("takes the config that the plugin's entry names, and sees a nearer one appear", () => {
      const plugins = [{ name: "babel-plugin-bulk-importer/typescript", config: "./named.json" }];
      assert.equal(
        project({ ".bulkrc.json": {}, "named.json": FILES[".bulkrc.json"] }, { plugins }).run("tsc").output,
        "",
      );
      const box = project();
      assert.equal(box.run("tsc", "-b").output, "");
      assert.match(box.write({ "src/.bulkrc.json": { app: [] } }).run("tsc", "-b").output, /Cannot find name 'area'/);
    });

    it("gives JSDoc the types on offer", () => {
      const box = project(
        { "src/doc.js": 'import "bulk/app";\n/** @param {Shape} shape */\nexport const f = (shape) => shape.size;' },
        { allowJs: true, checkJs: true },
      );
      assert.match(
        box.run("tsc").output,
        /^src\/doc.js\(3,35\): error TS2339: Property 'size' does not exist on type 'Shape'.\n$/,
      );
    });

    it("builds references, each with its own config", () => {
      const box = new Sandbox({
        "tsconfig.json": { files: [], references: [{ path: "./app" }] },
        ...within("kit", { ...FILES, "tsconfig.json": tsconfig({ composite: true }) }),
        ...within("app", {
          "package.json": { type: "module" },
          ".bulkrc.json": { kit: [["../kit/src/main.js", ["_"]]] },
          "tsconfig.json": { ...tsconfig(), references: [{ path: "../kit" }] },
          "src/a.ts": 'import "bulk/kit";\nexport const a: string = total({ side: 1 }).value;',
        }),
      }).link("node_modules/typescript", folder);
      assert.match(box.run("tsc", "-b").stdout, /^app\/src\/a.ts\(2,14\): error TS2322: Type 'number'[^\n]*\n$/);
    });

    it("passes on tsc's own answers", () => {
      for (const args of [["--version"], ["--nonsense"]])
        assert.deepEqual(project().run("tsc", ...args), plain(project(), ...args));
    });

    if (version >= 7) {
      it("refuses --watch, with the way out", () =>
        assert.match(project().run("tsc", "--watch").stderr, /bulk-importer types/));
      return;
    }

    for (const args of [["--watch"], ["-b", "--watch"]]) {
      it(`follows the config and the sources in ${args.join(" ")}`, async () => {
        const box = project({ "src/late.ts": 'import "bulk/app";\nexport default late;' });
        const child = spawn(process.execPath, [command, "tsc", ...args], { cwd: box.folder });
        let log = "";
        child.stdout.on("data", (chunk) => (log += chunk));
        const after = (files, pattern) => (
          (log = ""),
          box.write(files),
          eventually(
            () => pattern.test(log),
            () => log,
          )
        );
        try {
          await after({}, /Cannot find name 'late'[^]*Watching/);
          await after({ "src/lib/late.ts": "export const late = 1;" }, /Found 0 errors/);
          await after(withText, /main.ts\(6,71\): error TS2345[^]*Watching/);
          await after({ ".bulkrc.json": "{ [" }, /BULK_CONFIG_SYNTAX[^]*Watching/);
          await after({ ".bulkrc.json": FILES[".bulkrc.json"] }, /Found 0 errors/);
        } finally {
          child.kill("SIGKILL");
        }
      });
    }
  });
}

describe("bulk-importer tsc on TypeScript 7.0, as Vite's template has it", () => {
  const folder = join(COMPILERS[7], "../typescript-7.0");
  const wrong =
    "\n/* é😀 */ export const a: { b: { c: string } } = { b: { c: 1 } } as { b: { c: number } }, d: string = area({ side: 1 });";
  const project = (files) =>
    new Sandbox({
      ...FILES,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": tsconfig({ noEmit: true }),
      ...files,
    }).link("node_modules/typescript", folder);

  it("checks as tsc checks the twin", () => {
    assert.deepEqual(project().run("tsc", "-b").output, "");
    const twin = project({ "src/main.ts": HAND, "src/wrong.ts": `import { area } from "./areas.js";${wrong}` });
    for (const args of [["-b"], ["-p", "tsconfig.app.json", "--noEmit"]]) {
      const { status, output } = project({ "src/wrong.ts": `import "bulk/app";${wrong}` }).run("tsc", ...args);
      assert.deepEqual([status > 0, output], [true, twin.node([join(folder, "bin/tsc"), ...args]).output]);
    }
  });

  it("refuses to emit, with the way out", () =>
    assert.match(project({ "tsconfig.app.json": tsconfig() }).run("tsc", "-b").stderr, /install TypeScript 7.1/));
});
