const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { existsSync } = require("node:fs");
const { Sandbox, command, eventually } = require("../support/sandbox");

const config = {
  x: [
    ["one", ["a", "b", ["default", "D"], ["*", "NS"], "T"]],
    ["two", ["c"]],
    ["./local.js", ["local"]],
  ],
};

function adopt(text, { files = {}, args = [], name = "src/main.js", ...more } = {}) {
  const box = new Sandbox({
    ".bulkrc.json": { ...config, ...more },
    "local.js": "export let local;",
    [name]: text,
    ...files,
  });
  const { stdout, stderr, status } = box.run("adopt", name, "--write", ...args);
  assert.equal(status, 0, stderr);
  assert.match(box.run("adopt", name, "--write", ...args).stdout, /Changed 0 files/);
  return { text: box.read(name), report: stdout };
}

function isLeft(text, reason, options) {
  const result = adopt(text, options);
  assert.equal(result.text, text);
  assert.match(result.report, reason);
}

describe("adopt with a config", () => {
  it("replaces what an exporter provides, and keeps every other byte", () => {
    const { text } = adopt(
      "\ufeff// top\r\nimport D, { a } from 'one' // why\r\nimport other from 'other'\r\nimport { local } from '../local'\r\n\r\nD( a,other,local )\r\n",
    );
    assert.equal(
      text,
      "\ufeff// top\r\nimport 'bulk/x' // why\r\nimport other from 'other'\r\n\r\nD( a,other,local )\r\n",
    );
  });

  it("takes single names out of a declaration", () => {
    const rest = (clause) =>
      adopt(
        `import ${clause} from "one";\n[a, b, D, own, E, NS];`.replace(
          /\[.*/,
          `[${clause.match(/\b(a|b|D|E|own|NS)\b/g)}];`,
        ),
      )
        .text.split(";")[1]
        .trim();
    assert.equal(rest("{ a, own, b }"), 'import { own } from "one"');
    assert.equal(rest("D, { own }"), 'import { own } from "one"');
    assert.equal(rest("E, { a, b }"), 'import E from "one"');
    assert.equal(rest("E, * as NS"), 'import E from "one"');
    assert.equal(rest("{\n  a,\n  own,\n  b,\n}"), 'import { own } from "one"');
  });

  it("writes names with --named, renames and types included", () => {
    const { text } = adopt('import { a as mine, type T } from "one";\nimport { c } from "two";\nlet v: T = mine(c);', {
      args: ["--named"],
      name: "main.ts",
    });
    assert.equal(text, 'import { a as mine, type T, c } from "bulk/x";\nlet v: T = mine(c);');
  });

  it("adds to a bare import that is there", () => {
    assert.equal(adopt('import "bulk/x";\nimport { c } from "two";\nc(a);').text, 'import "bulk/x";\nc(a);');
  });

  it("takes a side effect along where the exporter has it, and never adds one", () => {
    const y = [
      ["polyfill", []],
      ["three", ["e"]],
    ];
    assert.equal(adopt('import "polyfill";\nimport { e } from "three";\ne();', { y }).text, 'import "bulk/y";\ne();');
    isLeft('import { e } from "three";\ne();', /would add a side effect/, { y });
  });

  it("takes a barrel's name that `direct` gives from behind it", () => {
    const files = { "lib/index.js": 'export * from "./e.js";', "lib/e.js": "export let e;" };
    for (const source of ["../lib/index.js", "../lib/e.js"]) {
      assert.equal(
        adopt(`import { e } from "${source}";\ne();`, { files, y: [["./lib/index.js", ["_"], { direct: true }]] }).text,
        'import "bulk/y";\ne();',
      );
    }
  });

  it("imports by name what tsc would take for a global", () => {
    const options = { name: "main.ts", files: { "tsconfig.json": {} }, y: ["import React, { useState } from 'react'"] };
    const { text } = adopt('import React, { useState } from "react";\nuseState(React);', options);
    assert.equal(text, 'import "bulk/y";\nimport { React } from "bulk/y";\nuseState(React);');
  });

  it("leaves what runs without Babel: tools' configs, scripts, and what they import", () => {
    const text = 'import { a } from "one";\na();';
    const box = new Sandbox({
      ".bulkrc.json": config,
      "package.json": {
        scripts: { make: "rm x && node --no-warnings scripts/make.mjs", dev: "node -r @babel/register src/app.js" },
      },
      "webpack.config.mjs": 'import "./build/paths.mjs";',
      ...Object.fromEntries(
        ["build/paths.mjs", "scripts/make.mjs", "src/app.js", "src/app.config.js"].map((name) => [name, text]),
      ),
    });
    assert.match(
      box.run("adopt", "--write").stdout,
      /does not compile it:\n.*paths.mjs.*\n.*make.mjs.*\n.*webpack.config.mjs[^]*Changed 2 files/,
    );
  });

  it("leaves alone, and says why", () => {
    isLeft('import { a } from "one";', /unused:\n {2}src\/main.js: a/);
    isLeft('import { a } from "elsewhere";\na();', /no exporter provides it/);
    isLeft('import { b as a } from "one";\na();', /calls it b; --named/);
    isLeft('import { a } from "one";\na(c);', /capture the global c/);
    isLeft('import { e } from "three";\ne(event);', /mask the global event/, {
      y: [
        ["three", ["e"]],
        ["globalThis", [["event", "_"]]],
      ],
    });
    isLeft('// @ts-expect-error\nimport { a } from "one";\na();', /a comment/);
    isLeft('import { a } from "one";\na();', /Babel does not compile it/, { name: "vite.config.js" });
    isLeft(
      'import type { T } from "one";\n@dec class A { constructor(t: T) {} }',
      /between a type import and a value import/,
      { name: "main.ts" },
    );
  });
});

describe("adopt and the order of loading", () => {
  const y = [
    ["./src/q.js", ["q"]],
    ["./src/p.js", ["p"]],
  ];
  const main = 'import { p } from "./p.js";\nimport { q } from "./q.js";\np(q);';
  const kept = 'import "bulk/y";\nimport { q } from "./q.js";\np(q);';
  const withModules = (p, q, more) =>
    adopt(main, { y, files: { "src/p.js": `${p}\nexport let p;`, "src/q.js": `${q}\nexport let q;`, ...more } });

  it("reorders modules that do nothing", () => assert.equal(withModules("", "").text, 'import "bulk/y";\np(q);'));

  it("moves nothing across a side-effect import", () => {
    const { text, report } = adopt('import { a } from "one";\nimport "polyfill";\nimport { c } from "two";\na(c);');
    assert.equal(text, 'import "bulk/x";\nimport "polyfill";\nimport { c } from "two";\na(c);');
    assert.match(report, /order of loading/);
  });

  it("keeps modules in order that lead to stylesheets, side effects or top-level calls", () => {
    assert.equal(
      withModules('import "./p.css";', 'import "./inner.js";', { "src/inner.js": 'import s from "./q.module.css";' })
        .text,
      kept,
    );
    assert.equal(withModules('import "polyfill";', "").text, kept);
    assert.equal(withModules("setUp();", "").text, kept);
    assert.equal(withModules("", 'process.env.API = "a";').text, kept);
    assert.equal(withModules("export const one = list.push(1);", "export const two = list.push(2);").text, kept);
  });

  it("keeps the way into an import cycle", () => {
    assert.equal(withModules('import { q } from "./q.js";', 'import { p } from "./p.js";').text, kept);
  });

  it("loads nothing later than a module that leads back to the file", () => {
    const files = {
      "src/p.js": "export let p;",
      "src/q.js": 'import { main } from "./main.js"; export let q = main();',
    };
    assert.equal(adopt(main, { y, files }).text, kept);
  });
});

describe("adopt with no config", () => {
  const file =
    'import React, { useState } from "react";\nimport _ from "lodash";\nimport { readFile } from "node:fs";\nimport type { Shape } from "../shared/types";\nimport { helper } from "../shared/helper";\nlet shape: Shape = helper(React, useState, _, readFile);\n';
  const files = {
    "src/a/one.ts": file,
    "src/a/two.ts": file,
    "src/b/three.ts": `import { rare } from "rare";\n${file}rare();`,
    "src/shared/helper.ts": "export let helper;",
  };

  it("shows the proposal and the count of lines, and changes nothing", () => {
    const box = new Sandbox(files);
    const { stdout } = box.run("adopt");
    assert.match(stdout, /\+\+\+ b\/.bulkrc.json[^]*Import lines: 16 before, 4 after\./);
    assert.ok(!existsSync(box.path(".bulkrc.json")));
    assert.equal(box.read("src/a/one.ts"), file);
  });

  it("writes a readable config of what three files share", () => {
    const box = new Sandbox(files);
    box.run("adopt", "--write");
    assert.equal(
      box.read(".bulkrc.json"),
      `{
  "$schema": "./node_modules/babel-plugin-bulk-importer/schema.json",
  "$globals": [],
  "packages": [
    ["react", [["default", "React"], "useState"]],
    "import _ from 'lodash'"
  ],
  "node": [
    ["node:fs", ["readFile"]]
  ],
  "shared": [
    ["./src/shared/types", ["Shape"], { "type": true }],
    ["./src/shared/helper", ["helper"]]
  ],
  "app": [
    ["bulk/packages", ["_"]],
    ["bulk/node", ["_"]],
    ["bulk/shared", ["_"]]
  ]
}
`,
    );
    assert.match(box.run("adopt", "--write").stdout, /Changed 0 files/);
  });

  it("takes the usual spelling where files write a path and an alias, and leaves the others", () => {
    const importing = (source) => `import { u } from "${source}";\nu();`;
    const sources = {
      "src/a.js": importing("@/u"),
      "src/b.js": importing("@/u"),
      "src/c.js": importing("./u"),
      "src/u.js": "",
    };
    const box = new Sandbox({ ...sources, "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } } });
    assert.match(box.run("adopt").stdout, /\["@\/u", \["u"\]\][^]*another way.*\n {2}src\/c.js: u/);
  });

  it("follows --min-files", () => {
    assert.match(new Sandbox(files).run("adopt", "--min-files", "1").stdout, /\["rare", \["rare"\]\]/);
    assert.match(new Sandbox(files).run("adopt", "--min-files", "4").stdout, /no config to propose/);
  });

  it("loses nothing when it is killed, and a second run finishes", async () => {
    const before = 'import { a } from "one";\na();\n';
    const names = Array.from({ length: 1500 }, (_, index) => `src/${1000 + index}.js`);
    const box = new Sandbox(Object.fromEntries(names.map((name) => [name, before])));
    const child = spawn(process.execPath, [command, "adopt", "--write"], { cwd: box.folder, stdio: "ignore" });
    const closed = once(child, "close");
    await eventually(() => box.read(names[0]) !== before, "the first write");
    child.kill("SIGKILL");
    await closed;
    const after = 'import "bulk/packages";\na();\n';
    assert.deepEqual(
      names.filter((name) => ![before, after].includes(box.read(name))),
      [],
    );
    assert.equal(box.run("adopt", "--write").status, 0);
    assert.deepEqual(new Set(names.map((name) => box.read(name))), new Set([after]));
  });
});
