const assert = require("node:assert/strict");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { Sandbox } = require("../support/sandbox");
const { frameworks, hosts } = require("./scenario");

const linters = join(root, "test/toolchains/linters");
const FILES = {
  "package.json": {
    name: "app",
    type: "module",
    private: true,
    devDependencies: { "babel-plugin-bulk-importer": "*" },
  },
  ".bulkrc.json": { x: [["./src/lib.jsx", ["_"]]] },
  "src/lib.jsx": "export const one = 1,\n  Tag = () => 1,\n  unused = 2;\n",
  "src/index.jsx": 'import "bulk/x";\n\nconsole.log(one, <Tag />, nothing);\n',
};

function setUp(tools, files) {
  const box = new Sandbox({ ...FILES, ...files }).install(tools, linters);
  assert.equal(box.run("init", "--write").status, 0);
  return box;
}

describe("linters, after init --write", () => {
  for (const plugin of ["import", "import-x"]) {
    it(`eslint-plugin-${plugin} and the core guard rails see the real imports`, () => {
      const box = setUp(["eslint", `eslint-plugin-${plugin}`, "eslint-plugin-jest"], {
        ".bulkrc.json": {
          x: [
            ["./src/ring/*.js", ["_"]],
            ["./src/gone.js", ["gone"]],
            ["node:fs", [["open", "event"]]],
            ["@jest/globals", ["test"]],
          ],
        },
        "eslint.config.js": `import plugin from "eslint-plugin-${plugin}";\nimport jest from "eslint-plugin-jest";
          export default [{ plugins: { "${plugin}": plugin, jest }, languageOptions: { globals: { event: "readonly" } }, settings: { jest: { version: 30 } }, rules: {
            ...Object.fromEntries(["no-cycle", "named", "no-duplicates", "first", "no-unassigned-import", "newline-after-import"].map((name) => ["${plugin}/" + name, 2])),
            "${plugin}/no-unresolved": [2, { ignore: ["@jest"] }], "${plugin}/order": [2, { alphabetize: { order: "asc" }, "newlines-between": "always" }],
            "no-restricted-imports": [2, "node:fs"], "no-restricted-globals": [2, "event"], "jest/prefer-importing-jest-globals": 2, "no-undef": 2, "prefer-const": 2, quotes: [2, "single"] } }];`,
        "src/ring/a.js": "import 'bulk/x';\n\nexport const a = () => b;",
        "src/ring/b.js": "import 'bulk/x';\n\nexport const b = () => c;",
        "src/ring/c.js": "import 'bulk/x';\n\nexport const c = () => a;",
        "src/fine.js":
          "import path from 'node:path';\n\nimport 'bulk/x';\nimport { c } from './ring/c.js';\n\ntest('a', () => path(b, c));\nexport { a };",
        "src/faults.js": "import 'bulk/x';\n\nlet it = event(gone); it();",
      });
      const lint = (...args) =>
        JSON.parse(
          box.node([
            "node_modules/eslint/bin/eslint.js",
            "-f",
            "json",
            "src/ring",
            "src/fine.js",
            "src/faults.js",
            ...args,
          ]).stdout,
        );
      assert.deepEqual(
        lint()
          .flatMap(({ filePath, messages }) =>
            messages.map(({ ruleId, line, column }) => `${filePath.split("src/")[1]}:${line}:${column} ${ruleId}`),
          )
          .sort(),
        [
          `faults.js:1:1 ${plugin}/no-unresolved`,
          "faults.js:1:1 no-restricted-imports",
          "faults.js:3:5 prefer-const",
          ...["a", "b", "c"].map((name) => `ring/${name}.js:1:1 ${plugin}/no-cycle`),
        ],
      );
      lint("--fix");
      assert.equal(box.read("src/faults.js"), "import 'bulk/x';\n\nconst it = event(gone); it();");
    });
  }

  it("eject gives imports back in the order that ESLint asks for, unless the order can matter", () => {
    const text =
      'import a from "a";\nimport b from "b";\nimport c from "c";\n\nimport d from "./d.js";\n\nf(a, b, c, d);\n';
    const box = setUp(["eslint", "eslint-plugin-import"], {
      ".bulkrc.json": {
        x: ["import d from './src/d.js'", "import c from 'c'", "import a from 'a'"],
        y: ["import z from './src/z.js'", "import a from 'a'"],
      },
      "eslint.config.js":
        'import plugin from "eslint-plugin-import";\nexport default [{ plugins: { import: plugin }, rules: { "import/order": [2, { alphabetize: { order: "asc" }, "newlines-between": "always" }] } }];',
      "src/sorted.js": text,
      "src/z.js": "setUp(); export default 1;",
      "src/kept.js": 'import "bulk/y";\nf(a, z);',
    });
    box.run("adopt", "--write", "src/sorted.js");
    assert.match(box.read("src/sorted.js"), /^import "bulk\/x";\nimport b/);
    box.run("eject", "--write", "src/sorted.js", "src/kept.js");
    assert.deepEqual([box.read("src/sorted.js"), box.read("src/kept.js").slice(0, 8)], [text, "import z"]);
  });

  it("ESLint keeps a finding about a source that has a fix, without the fix", () => {
    const box = setUp(["eslint", "eslint-plugin-import"], {
      ".bulkrc.json": { x: [["path", ["join"]]] },
      "eslint.config.js":
        'import plugin from "eslint-plugin-import";\nexport default [{ plugins: { import: plugin }, rules: { "import/enforce-node-protocol-usage": [2, "always"] } }];',
      "src/a.js": 'import "bulk/x";\njoin();',
    });
    assert.match(
      box.node(["node_modules/eslint/bin/eslint.js", "--fix", "src/a.js"]).output,
      /1:1 .*enforce-node-protocol-usage/,
    );
    assert.equal(box.read("src/a.js"), 'import "bulk/x";\njoin();');
  });

  for (const [framework, rules, component] of [
    [
      "vue",
      { "vue/no-undef-components": 2, "vue/no-undef-properties": 2 },
      (head) =>
        `<script setup>\n${head}\nconst own = one + nothing;\n</script>\n<template><Tag>{{ own }} {{ one }} {{ lost }}<Lost /></Tag></template>`,
    ],
    [
      "svelte",
      {},
      (head) => `<script>\n${head}\nconst own = one + nothing;\n</script>\n<Tag>{own} {$one} {lost}<Lost /></Tag>`,
    ],
  ]) {
    it(`eslint-plugin-${framework} reports in a component what it reports in the twin`, () => {
      const box = setUp(["eslint", `eslint-plugin-${framework}`], {
        "package.json": { ...FILES["package.json"], dependencies: { [framework]: "*" } },
        "eslint.config.js": `import plugin from "eslint-plugin-${framework}";
          export default [...plugin.configs["flat/base"], { files: ["**/*.${framework}"], rules: ${JSON.stringify({ "no-undef": 2, "no-unused-vars": 2, ...rules })} }];`,
        [`src/Ours.${framework}`]: component('import "bulk/x";'),
        [`src/Twin.${framework}`]: component('import { Tag, one } from "./lib.jsx";'),
      }).install([framework], frameworks);
      const { stdout } = box.node(["node_modules/eslint/bin/eslint.js", "-f", "json", `src/*.${framework}`]);
      const [ours, twin] = JSON.parse(stdout).map(({ messages }) => messages.map(({ message }) => message));
      assert.equal(twin.length, 3, stdout);
      assert.deepEqual(ours, twin);
    });
  }

  it("eject gives imports Biome's order", () => {
    const box = setUp(["@biomejs/biome"], {
      "biome.json": {},
      ".bulkrc.json": { x: ["import b from 'b'", "import a from 'a'"] },
      "src/a.js": 'import "bulk/x";\n\na(b);\n',
    });
    box.run("eject", "--write", "src/a.js");
    assert.equal(box.read("src/a.js"), 'import a from "a";\nimport b from "b";\n\na(b);\n');
  });

  it("oxlint reports only what nothing provides", () => {
    const box = setUp(["oxlint"], {
      ".oxlintrc.json": {
        plugins: ["react"],
        env: { browser: true },
        rules: { "no-undef": "error", "react/jsx-no-undef": "error" },
      },
    });
    const undefinedNames = () =>
      box
        .node(["node_modules/oxlint/bin/oxlint", "-f", "unix", "src", "bulk-types"])
        .stdout.match(/(?<=: ')\w+|\[\w+\/(?!eslint\(no-undef).*/g);
    assert.deepEqual(undefinedNames(), ["nothing"]);
    box.write({ "src/lib.jsx": "export const Tag = 1, nothing = 1;" }).run("types");
    assert.deepEqual(undefinedNames(), ["one"]);
  });

  it("Biome reports only what nothing provides, and its formatting holds through eject", () => {
    const settings = {
      files: { includes: ["src/**", "bulk-types/**"] },
      formatter: { indentStyle: "space", lineWidth: 40 },
      linter: { rules: { correctness: { noUndeclaredVariables: "error" } } },
    };
    const box = setUp(["@biomejs/biome"], { "biome.json": settings });
    const findings = () =>
      box
        .node([
          "node_modules/@biomejs/biome/bin/biome",
          "check",
          "--assist-enabled=false",
          "--reporter=github",
          "src",
          "bulk-types",
        ])
        .stdout.match(/(?<=\d::).*/g);
    assert.deepEqual(findings(), ["The nothing variable is undeclared."]);
    box.write({ "src/index.jsx": 'import "bulk/x";\n\nconsole.log(one, <Tag />, unused);\n' }).run("eject", "--write");
    assert.deepEqual([box.read("src/index.jsx").split("\n")[0], findings()], ["import {", null]);
  });

  for (const [form, files] of Object.entries({
    JSON: { "knip.json": { ignoreDependencies: ["none"] } },
    code: { "knip.config.js": "export default {};" },
  })) {
    it(`knip, with a config in ${form}, finds just the unused export`, () => {
      const { issues } = JSON.parse(
        setUp(["knip"], files).node(["node_modules/knip/bin/knip.js", "--reporter", "json"]).stdout,
      );
      const names = issues.flatMap((issue) =>
        Object.values(issue).flatMap((list) => (Array.isArray(list) ? list.map(({ name }) => name) : [])),
      );
      assert.deepEqual(names, ["unused"]);
    });
  }

  it("dependency-cruiser follows bulk imports through Babel", () => {
    const box = setUp([], {
      ...snippets("docs/linting.md", ".dependency-cruiser.json"),
      "babel.config.json": { presets: ["@babel/preset-react"] },
    }).install(["@babel/core", "@babel/preset-react"], hosts);
    const bin = join(linters, "node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
    assert.match(
      box.node([bin, "src", "-T", "text"], { env: { NODE_PATH: box.path("node_modules") } }).output,
      /^src\/index.jsx → src\/lib.jsx$/m,
    );
  });
});
