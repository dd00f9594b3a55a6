const assert = require("node:assert/strict");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { homeOf, hosts } = require("./scenario");

const barrels = join(root, "test/toolchains/barrels");
const SOURCES = ["antd", "@heroicons/react/24/solid", "recharts", "radix-ui", "lucide-react", "date-fns"];
const TOOLS = ["@babel/core", "@babel/plugin-transform-modules-commonjs", "babel-loader", "webpack", "vite", "esbuild"];

/** One file takes every value of each barrel through a bulk import, and another package takes the barrel by hand. */
function project(sources, files) {
  const box = new Sandbox({
    "package.json": { name: "app" },
    ".bulkrc.json": Object.fromEntries(
      sources.map((source, index) => [`p${index}`, [[source, ["_"], { direct: "per-host" }]]]),
    ),
    "node_modules/other/package.json": { name: "other" },
    "node_modules/other/index.js": sources
      .map((source, index) => `exports.p${index} = require("${source}");`)
      .join("\n"),
    "node_modules/other/index.mjs": sources
      .map((source, index) => `export * as p${index} from "${source}";`)
      .join("\n"),
    ...files,
  }).install(
    ["antd", "@heroicons/react", "recharts", "radix-ui", "@radix-ui", "lucide-react", "date-fns", "react"],
    barrels,
  );
  for (const tool of TOOLS) box.install([tool], homeOf(tool));
  const { exporters } = JSON.parse(box.run("list", "--json").stdout);
  box.names = exporters.map(({ names }) => names.filter(({ typeOnly }) => !typeOnly).map(({ name }) => name));
  return box;
}

/** A namespace is compared by its members, as files use it. */
function mainOf({ names }, sources, other) {
  const members = require(join(barrels, "node_modules/radix-ui"));
  const checks = names.flatMap((list, index) =>
    list.map((name) => {
      const path = `p${index}.${name}${sources[index] === "radix-ui" ? `.${Object.keys(members[name]).find((key) => key !== "default")}` : ""}`;
      return `${path} !== other.${path} && "${path}"`;
    }),
  );
  return `${names.map((_, index) => `import * as p${index} from "bulk/p${index}";`).join("\n")}
    import * as other from "${other}";
    console.log("differ:", JSON.stringify([${checks.join(",\n")}].filter(Boolean)));`;
}

const RECORDER = 'function (code) { require("fs").writeFileSync("expanded.js", code); return code; }';
const RUNS = {
  Jest(box) {
    box.write({
      "babel.config.js": `module.exports = { plugins: ["bulk-importer", () => ({ pre({ ast, opts }) {
        if (opts.filename.endsWith("main.js")) (${RECORDER})(ast.program.body.filter((node) => node.source).map((node) => 'import { ' + node.specifiers.map(({ local }) => local.name) + ' } from "' + node.source.value + '";').join("\\n"));
      } }), "@babel/plugin-transform-modules-commonjs"] };`,
      "main.test.js": 'test("runs", () => void require("./main.js"));',
    });
    return box.node([join(hosts, "node_modules/jest/bin/jest.js"), "--no-cache"]).output;
  },
  webpack(box, more = "") {
    box.write({
      "babel.config.js": 'module.exports = { plugins: ["bulk-importer"] };',
      "record.js": `module.exports = ${RECORDER};`,
      "build.js": `require("webpack")({ mode: "development", devtool: false, target: "node", entry: "./main.js", ${more}
        module: { rules: [{ test: /main.js$/, exclude: /node_modules/, use: ["./record.js", { loader: "babel-loader", options: { customize: require.resolve("babel-plugin-bulk-importer/webpack") } }] }] } },
        (error, stats) => (stats.hasErrors() ? console.log(stats.toString("errors-only")) : require("./dist/main.js")));`,
    });
    return box.node(["build.js"]).output;
  },
  Vite(box) {
    box.write({
      "build.mjs": `import { build } from "vite"; import bulk from "babel-plugin-bulk-importer/unplugin"; import { createRequire } from "node:module";
        const require = createRequire(import.meta.url);
        await build({ logLevel: "error", plugins: [bulk.vite(), { name: "record", enforce: "pre", transform: (code, id) => void (id === process.cwd() + "/main.js" && (${RECORDER})(code)) }],
          build: { minify: false, lib: { entry: "main.js", formats: ["cjs"], fileName: () => "main.js" } } });
        require("./dist/main.js");`,
    });
    return box.node(["build.mjs"]).output;
  },
};

/** How many names are still taken from a barrel. */
function namesOn(source, box) {
  const found = [...box.read("expanded.js").matchAll(/import {([^}]*)} from "(.*?)"/g)].filter(
    (match) => match[2] === source,
  );
  return found.flatMap((match) => match[1].split(",")).length;
}

describe('direct: "per-host"', () => {
  for (const [tool, run] of Object.entries(RUNS)) {
    it(`moves 95% of each package's names under ${tool}, to the barrel's own values`, function () {
      const box = project(SOURCES);
      const output = run(box.write({ "main.js": mainOf(box, SOURCES, tool === "Jest" ? "other" : "other/index.mjs") }));
      assert.match(output, /differ: \[\]/, output.slice(0, 2000));
      const shares = SOURCES.map((source, index) => [source, 1 - namesOn(source, box) / box.names[index].length]);
      this.test.title += `: ${shares.map(([source, share]) => `${source} ${Math.floor(share * 100)}%`).join(", ")}`;
      // For `require`, lucide-react is one file.
      assert.deepEqual(
        shares.filter(([, share]) => share < 0.95).map(([source]) => source),
        tool === "Jest" ? ["lucide-react"] : [],
        this.test.title,
      );
    });
  }

  it("follows webpack's own resolver, and its externals", () => {
    const box = project(["date-fns"]);
    box.write({ "main.js": mainOf(box, ["date-fns"], "other/index.mjs") });
    for (const more of ['resolve: { mainFields: ["main"] },', 'externals: { "date-fns": "commonjs date-fns" },']) {
      assert.match(RUNS.webpack(box, more), /differ: \[\]/);
      assert.doesNotMatch(box.read("expanded.js"), /date-fns\/esm/);
    }
  });

  it("keeps a barrel that the tool replaces", () => {
    const box = new Sandbox({
      "package.json": { name: "app" },
      ".bulkrc.json": { x: [["kit", ["a"], { direct: "per-host" }]] },
      "node_modules/kit/package.json": { name: "kit", sideEffects: false },
      "node_modules/kit/index.js": 'exports.a = require("./a.js").a;',
      "node_modules/kit/a.js": 'exports.a = "real";',
      "stand-in.js": 'exports.a = "stand-in";',
      "main.js": 'import "bulk/x"; console.log("result:", a);',
    });
    for (const tool of TOOLS) box.install([tool], homeOf(tool));
    const outcome = (output) => [/result: (\S+)/.exec(output)?.[1], /from "(.*?)"/.exec(box.read("expanded.js"))[1]];
    const mapping = (key) =>
      box.write({ "jest.config.js": `module.exports = { moduleNameMapper: { "${key}": "<rootDir>/stand-in.js" } };` });
    assert.deepEqual(outcome(RUNS.Jest(mapping("css$"))), ["real", "kit/a.js"]);
    assert.deepEqual(outcome(RUNS.Jest(mapping("^kit$"))), ["stand-in", "kit"]);
    assert.deepEqual(outcome(RUNS.Jest(mapping("^kit/"))), ["real", "kit"]);
    assert.deepEqual(outcome(RUNS.webpack(box)), ["real", "kit/a.js"]);
    assert.deepEqual(outcome(RUNS.webpack(box, 'resolve: { alias: { kit$: __dirname + "/stand-in.js" } },')), [
      "stand-in",
      "kit",
    ]);
    assert.deepEqual(outcome(RUNS.webpack(box, `externals: { kit: '({ a: "outside" })' },`)), ["outside", "kit"]);
    const replacing = 'plugins: [new (require("webpack").NormalModuleReplacementPlugin)(/^kit$/, "./stand-in.js")],';
    assert.deepEqual(outcome(RUNS.webpack(box, replacing)), ["stand-in", "kit"]);
    assert.deepEqual(box.write({ "__mocks__/kit.js": "" }).findings("main.js", "__mocks__"), [
      "__mocks__/kit.js BULK_MOCK_SKIPPED error",
    ]);
  });

  it("acts as true in a tool that it does not know, and is in list and check", () => {
    const box = project(["antd"], { "a.js": 'import "bulk/p0"; Button;', "a.test.js": 'jest.mock("antd");' });
    assert.deepEqual(box.sourcesOf(box.read("a.js")), ["antd"]);
    assert.match(
      box.run("list").stdout,
      /Button .*antd\/es\/button\/index.js in bundlers; antd\/lib\/button\/index.js in Jest/,
    );
    assert.deepEqual(box.findings(), ["a.test.js BULK_MOCK_SKIPPED error"]);
  });
});
