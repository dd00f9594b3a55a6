const assert = require("node:assert/strict");
const { babel, errorOf, plugin } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const CODE = 'import "bulk/x";\na();';
const OUTPUT = 'import { a } from "lib";\na();';
const json = '{ "x": [["lib", ["a"]]] }';
const yaml = "x:\n  - [lib, [a]]\n";
const commonjs = `module.exports = ${json};`;
const esm = `export default ${json};`;
const typescript = `const config: object = ${json};\nexport default config;`;

describe("finding the config", () => {
  const places = [
    ["package.json", `{ "bulk": ${json} }`],
    [".bulkrc", json],
    [".bulkrc", yaml],
    [".bulkrc", "{x: [[lib, [a]]]}"],
    [".bulkrc.json", json],
    [".bulkrc.yaml", yaml],
    [".bulkrc.yml", yaml],
    [".bulkrc.js", commonjs],
    [".bulkrc.mjs", esm],
    [".config/bulkrc.json", json],
    ["bulk.config.json", json],
    ["bulk.config.js", commonjs],
    ["bulk.config.js", esm],
    ["bulk.config.cjs", commonjs],
    ["bulk.config.mjs", esm],
    ["bulk.config.ts", typescript],
    ["bulk.config.mts", typescript],
    ["bulk.config.cts", `const config: object = ${json};\nexport = config;`],
    ["bulk/exports.json", json],
  ];
  const savings = {
    "as it is": (text) => text,
    "with a byte-order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`,
    "as UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "as UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  };
  for (const [name, text] of places) {
    it(`reads ${name} holding ${JSON.stringify(text.slice(0, 14))}, however it is saved`, () => {
      for (const [how, save] of Object.entries(savings)) {
        const box = new Sandbox({ [name]: save(text) });
        const plugins = [plugin];
        assert.equal(
          babel.transformSync(CODE, { cwd: box.folder, configFile: false, babelrc: false, plugins }).code,
          OUTPUT,
          how,
        );
      }
    });
  }

  it("reads an ES config in a package of type module, with defineConfig", () => {
    const config = `import { defineConfig } from "babel-plugin-bulk-importer/config";\nexport default defineConfig(${json});`;
    assert.equal(
      new Sandbox({ "package.json": { type: "module" }, "bulk.config.js": config }).install().compile(CODE),
      OUTPUT,
    );
  });

  it("reads comments and trailing commas in JSON", () => {
    const text = '// why\n{\n  /* how */ "x": [["lib", ["a",],],], // what\n}';
    for (const name of [".bulkrc", ".bulkrc.json"]) assert.equal(new Sandbox({ [name]: text }).compile(CODE), OUTPUT);
  });

  it("refuses a legacy code page rather than guess", () => {
    const box = new Sandbox({ ".bulkrc.json": Buffer.from('{\n"x": [["café", ["a"]]] }', "latin1") });
    assert.match(errorOf(() => box.compile(CODE)).message, /\.bulkrc\.json:2:12.*Save it as UTF-8/s);
  });

  it("refuses a key written twice, in every form", () => {
    const twice = '{ "x": [], "x": [] }';
    for (const files of [
      { ".bulkrc": twice },
      { ".bulkrc.yaml": "x: []\nx: []" },
      { "bulk.config.js": `module.exports = ${twice}` },
      { "package.json": `{ "bulk": ${twice} }` },
    ]) {
      assert.equal(errorOf(() => new Sandbox(files).compile(CODE)).code, "BULK_CONFIG_DUPLICATE");
    }
  });

  it("starts at the Babel config, passes package.json files, and stops at the repository's root", () => {
    const box = new Sandbox({
      ".bulkrc": json,
      "app/package.json": {},
      "app/src/.bulkrc": '{ "x": [] }',
      "inner/.git/HEAD": "",
    });
    assert.equal(box.compile(CODE, "src/a.js", { cwd: box.path("app") }), OUTPUT);
    assert.equal(errorOf(() => box.compile(CODE, "a.js", { cwd: box.path("inner") })).code, "BULK_NO_CONFIG");
  });

  it("misses a config only for a file with a bulk import, and says where it looked", () => {
    const box = new Sandbox();
    assert.equal(box.compile("a();"), "a();");
    const { message } = errorOf(() => box.compile(CODE));
    for (const text of [box.folder.split("/").at(-1), ".bulkrc.json", "bulk/exports.json", "input.js:1:1"])
      assert.ok(message.includes(text), text);
  });

  it("takes the option's path, and an inline config's sources, from the Babel config's folder", () => {
    for (const config of ["./own.json", { x: [["./lib", ["a"]]] }]) {
      const box = new Sandbox({
        "tools/babel.json": { plugins: [["bulk-importer", { config }]] },
        "tools/own.json": { x: [["./lib", ["a"]]] },
      }).install();
      const { code } = babel.transformSync(CODE, {
        cwd: box.folder,
        filename: "src/a.js",
        configFile: "./tools/babel.json",
      });
      assert.match(code, /from "..\/tools\/lib"/);
    }
  });

  it("merges $import, and reports a missing file or a cycle", () => {
    const box = new Sandbox({
      ".bulkrc": '{ "$import": ["a.json", "b.mjs"], "x": [["own", ["c"]]] }',
      "a.json": { $prefix: "my", x: [["lib", ["a"]]] },
      "b.mjs": 'export default { $import: "a.json" }',
    });
    assert.equal(box.compile('import "my/x";\nc(a);'), 'import { a } from "lib";\nimport { c } from "own";\nc(a);');
    assert.match(
      errorOf(() => box.write({ "a.json": { $import: "b.mjs" } }).compile("")).message,
      /cycle: .*a\.json -> .*b\.mjs -> .*a\.json/,
    );
    assert.match(
      errorOf(() => box.write({ "a.json": null }).compile("")).message,
      /\.bulkrc:1:15\nThere is no config file/,
    );
  });

  it("reports a config that throws, exports nothing, or exports a function", () => {
    const codeOf = (text) => errorOf(() => new Sandbox({ "bulk.config.mjs": text }).compile(CODE)).code;
    assert.equal(codeOf('throw new Error("no"); export default {}'), "BULK_CONFIG_UNREADABLE");
    assert.equal(codeOf("export const x = [];"), "BULK_CONFIG_INVALID");
    assert.equal(codeOf("export default () => ({})"), "BULK_CONFIG_INVALID");
    assert.equal(codeOf("export default {"), "BULK_CONFIG_SYNTAX");
  });

  it("takes __proto__ and toString for names like any other", () => {
    for (const files of [
      { ".bulkrc.json": '{ "__proto__": [["lib", ["a"]]] }' },
      { ".bulkrc.yaml": "__proto__: [[lib, [a]]]" },
    ]) {
      const box = new Sandbox(files);
      assert.equal(box.compile('import "bulk/__proto__";\na();'), OUTPUT);
      assert.equal(errorOf(() => box.compile('import "bulk/toString";')).code, "BULK_UNKNOWN_EXPORTER");
    }
  });
});

describe("a config that is code", () => {
  it("can take the default export of CommonJS", () => {
    const box = new Sandbox({
      "bulk.config.mjs":
        'import path from "node:path"; import name from "./name.cjs"; export default { x: [[path.basename("a/kit"), [name]]] };',
      "name.cjs": 'module.exports = "a";',
    });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; a;'), ["kit"]);
  });
});
