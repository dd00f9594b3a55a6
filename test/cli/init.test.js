const assert = require("node:assert/strict");
const { existsSync } = require("node:fs");
const { Sandbox } = require("../support/sandbox");

const P = "babel-plugin-bulk-importer";
const project = (files, manifest) =>
  new Sandbox({ "package.json": { private: true, ...manifest }, ...files }).install();

/** A file after `init --write`, which a second run must leave as it is. */
function edited(name, text) {
  const box = project({ [name]: text });
  const { status, output } = box.run("init", "--write");
  assert.equal(status, 0, output);
  assert.doesNotMatch(box.run("init", "--write").stdout, /Wrote|Edited/);
  return box.read(name);
}

describe("init", () => {
  it("writes a config that works, and prints the steps", () => {
    const box = new Sandbox();
    assert.match(box.run("init").stdout, /Wrote \.bulkrc\.json[^]*"plugins": \["bulk-importer"\]/);
    assert.match(box.compile('import "bulk/math"; sqrt(4);'), /Math\.sqrt/);
    assert.match(new Sandbox({ "pnpm-lock.yaml": "" }).run("init").stdout, /pnpm add -D/);
  });

  it("overwrites no config, and does not outrank one of another form", () => {
    for (const name of [".bulkrc.json", "bulk.config.js"]) {
      const box = new Sandbox({ [name]: "broken {" });
      assert.match(box.run("init").stdout, /exists already/);
      assert.equal(box.read(name), "broken {");
      assert.equal(existsSync(box.path(".bulkrc.json")), name === ".bulkrc.json");
    }
  });

  it("proposes the project's folders and dependencies, with no clash", () => {
    const dependencies = { react: "*", "lodash-es": "*", ramda: "*", lodash: "*", absent: "*" };
    const files = {
      "src/hooks/a.ts": "export const useId = 1, useTwice = 1, useMine = __OWN__;",
      "src/hooks/b.tsx": "export const useTwice = 2;",
    };
    const box = project(files, { dependencies }).install(["react", "lodash-es", "ramda", "lodash"]);
    box.run("init");
    const { exporters } = JSON.parse(box.run("list", "--json").stdout);
    assert.deepEqual(exporters.map(({ exporter }) => exporter).sort(), ["hooks", "lodash-es", "ramda", "react"]);
    const names = exporters.flatMap((each) => each.names);
    assert.deepEqual(
      names.filter(({ clashes }) => clashes.length > 0),
      [],
    );
    assert.equal(new Set(names.map(({ name }) => name)).size, names.length);
    assert.deepEqual(JSON.parse(box.read(".bulkrc.json")).$globals, ["__OWN__"]);
    assert.deepEqual(box.findings(), []);
  });

  it("only prints the edits without --write", () => {
    const box = project({ "vite.config.js": "export default {};\n" });
    assert.match(box.run("init").stdout, /^\+export default { plugins: \[bulkImporter.vite\(\)\] };$/m);
    assert.equal(box.read("vite.config.js"), "export default {};\n");
  });

  for (const [name, before, after] of [
    [
      "vite.config.ts",
      "import { a } from 'a' // why\r\nimport z from 'z'\r\n\r\nexport default defineConfig(({ mode }) => {\r\n\tconst plugins = [ // mine\r\n\t\ta(),\r\n\t].filter(Boolean)\r\n\treturn { plugins }\r\n})\r\n",
      `import { a } from 'a' // why\r\nimport bulkImporter from '${P}/unplugin'\r\nimport z from 'z'\r\n\r\nexport default defineConfig(({ mode }) => {\r\n\tconst plugins = [ // mine\r\n\t\tbulkImporter.vite(),\r\n\t\ta(),\r\n\t].filter(Boolean)\r\n\treturn { plugins }\r\n})\r\n`,
    ],
    [
      "rollup.config.mjs",
      'export default [{ input: "a" }, { plugins: [b()] }];\n',
      `import bulkImporter from "${P}/unplugin";\n\nexport default [{ plugins: [bulkImporter.rollup()], input: "a" }, { plugins: [bulkImporter.rollup(), b()] }];\n`,
    ],
    [
      "next.config.js",
      "/** @type {1} */\nconst config = {};\nmodule.exports = config;\n",
      `const withBulkImporter = require("${P}/next");\n\n/** @type {1} */\nconst config = {};\nmodule.exports = withBulkImporter(config);\n`,
    ],
    [
      "webpack.config.js",
      'module.exports = { module: { rules: [{ use: ["babel-loader"] }, { loader: "babel-loader", options: { a: 1 } }] } };',
      `module.exports = { module: { rules: [{ use: [{ loader: "babel-loader", options: { CUSTOM } }] }, { loader: "babel-loader", options: { CUSTOM, a: 1 } }] } };`.replaceAll(
        "CUSTOM",
        `customize: require.resolve("${P}/webpack")`,
      ),
    ],
    [
      "babel.config.js",
      "module.exports = function (api) {\n  api.cache(() => { return 1 });\n  return {\n    presets: ['a'],\n  };\n};\n",
      "module.exports = function (api) {\n  api.cache(() => { return 1 });\n  return {\n    plugins: ['bulk-importer'],\n    presets: ['a'],\n  };\n};\n",
    ],
    [
      "rspack.config.js",
      "// Try bulk-importer.\nconst a = require('a'); module.exports = {\n  entry: a,\n};",
      `// Try bulk-importer.\nconst a = require('a');\nconst bulkImporter = require('${P}/unplugin'); module.exports = {\n  plugins: [bulkImporter.rspack()],\n  entry: a,\n};`,
    ],
    [
      "vitest.config.js",
      'export default { test: { projects: ["a/*", { test: {} }, { extends: true }] } };',
      `import bulkImporter from "${P}/unplugin";\n\nexport default { plugins: [bulkImporter.vite()], test: { projects: ["a/*", { plugins: [bulkImporter.vite()], test: {} }, { extends: true }] } };`,
    ],
    [
      "eslint.config.js",
      'import base from "@repo/lint";\nexport default base;',
      `import base from "@repo/lint";\nimport bulkImporter from "${P}/eslint";\nexport default [bulkImporter.configs.recommended].concat(base);`,
    ],
    [".babelrc", '{\n  "presets": [] // mine\n}\n', '{\n  "presets": [], // mine\n  "plugins": ["bulk-importer"]\n}\n'],
    [
      "tsconfig.json",
      '{\n  /* mine */\n  "compilerOptions": {\n    "strict": true,\n  },\n  "include": ["src"]\n}',
      `{\n  /* mine */\n  "compilerOptions": {\n    "strict": true,\n    "plugins": [{ "name": "${P}/typescript" }],\n  },\n  "include": ["src", "bulk-types"]\n}`,
    ],
    [
      "eslint.config.mjs",
      'import js from "@eslint/js";\nexport default defineConfig(js);',
      `import js from "@eslint/js";\nimport bulkImporter from "${P}/eslint";\nexport default defineConfig(bulkImporter.configs.recommended, js);`,
    ],
    [
      "jest.config.js",
      "module.exports = {};",
      `const withBulkImports = require("${P}/jest");\n\nmodule.exports = withBulkImports({});`,
    ],
  ]) {
    it(`edits ${name}, and keeps its comments and layout`, () => assert.equal(edited(name, before), after));
  }

  it("makes the scripts run TypeScript and Node on twins", () => {
    const scripts = {
      a: "tsc -b && vite build",
      b: "vue-tsc && echo tsc",
      c: "node --test",
      d: 'cross-env A=1 tsc && echo "tsc done"',
      e: 'concurrently -n "tsc" "tsc -w"',
    };
    assert.deepEqual(JSON.parse(edited("package.json", { scripts })).scripts, {
      ...scripts,
      a: "bulk-importer tsc -b && vite build",
      c: `node --import ${P}/register --test`,
      d: 'cross-env A=1 bulk-importer tsc && echo "tsc done"',
      e: 'concurrently -n "tsc" "bulk-importer tsc -w"',
    });
  });

  it("edits the configs that the tools run, and no part or base that is passed over", () => {
    const editedOf = (files, scripts) =>
      project(files, { scripts })
        .run("init", "--write")
        .stdout.match(/(?<=(Edited|Wrote) )(?!\.bulkrc)\S+(?=\.$)/gm);
    const common = { "webpack.common.js": "module.exports = { entry: 'a' };" };
    const prod = (body) => ({
      ...common,
      "webpack.prod.js": `const common = require("./webpack.common");\nmodule.exports = ${body};`,
    });
    assert.deepEqual(
      editedOf({
        "webpack.rules.js": "module.exports = [{ test: /a/ }];",
        "webpack.config.js": 'const rules = require("./webpack.rules");\nmodule.exports = { module: { rules } };',
      }),
      ["webpack.config.js"],
    );
    for (const body of [
      "merge(common, { plugins: [] })",
      "{ ...common, mode: 'production' }",
      "{ ...common, plugins: [...common.plugins] }",
    ])
      assert.deepEqual(editedOf(prod(body)), ["webpack.common.js"], body);
    assert.deepEqual(editedOf(prod("{ ...common, plugins: [] }")), ["webpack.common.js", "webpack.prod.js"]);
    assert.deepEqual(editedOf({ "web/vite.config.js": "export default {};" }, { a: "vite build web" }), [
      "web/vite.config.js",
    ]);
    assert.deepEqual(editedOf({}, { build: "webpack" }), ["webpack.config.mjs"]);
    assert.deepEqual(
      editedOf({ "build.json": "{}", "babel.config.json": "{}" }, { build: 'babel src --config-file "./build.json"' }),
      ["babel.config.json", "build.json"],
    );
    assert.equal(editedOf({ "knip.json": "{}" }, { a: "knip --config knip.json" }), null);
  });

  it("leaves a file that it cannot edit safely, and prints the edit", () => {
    for (const text of [
      "export default defineOurConfig({});",
      "export default { ...base };",
      "export default { plugins: all() };",
      "const all = {}; all.plugins = []; export default all;",
      "export default {",
    ]) {
      const box = project({ "vite.config.js": text });
      assert.match(
        box.run("init", "--write").stdout,
        /vite.config.js: Import bulkImporter from .*, and put bulkImporter.vite\(\) first/,
      );
      assert.equal(box.read("vite.config.js"), text);
    }
  });
});
