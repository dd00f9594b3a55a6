const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { cpSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { devDependencies } = require("../../package.json");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { Sandbox } = require("../support/sandbox");

const run = (cwd, tool, ...args) => execFileSync(tool, args, { cwd, encoding: "utf8", stdio: "pipe" });
const TOOLS = [
  "@babel/core",
  "@babel/preset-typescript",
  "@babel/preset-react",
  "babel-loader",
  "webpack",
  "minimizer-webpack-plugin",
  "react",
  "react-dom",
  "lodash-es",
  "date-fns",
];

/** Runs the example as a project of its own, with the README's Babel config. */
function runsTheExample(source) {
  const presets = ["@babel/preset-typescript", ["@babel/preset-react", { runtime: "automatic" }]];
  const babelConfig = JSON.parse(snippets("README.md", "babel.config.json")["babel.config.json"]);
  const box = new Sandbox({ "package.json": { private: true }, "babel.config.json": { ...babelConfig, presets } });
  cpSync(join(root, "examples/app"), box.folder, { recursive: true, filter: (from) => !from.endsWith("dist") });
  run(
    box.folder,
    "npm",
    "install",
    "--prefer-offline",
    source,
    ...TOOLS.map((name) => `${name}@${devDependencies[name]}`),
  );
  assert.match(box.node(["start.js"]).output, /the square root of 529 is 23/);
  assert.match(run(box.folder, "npx", "--no", "bulk-importer", "check", "src"), /0 errors/);
  const entries = ["", "/config", "/webpack", "/vite", "/eslint", "/schema.json"].map(
    (entry) => `require("babel-plugin-bulk-importer${entry}")`,
  );
  assert.equal(box.node(["-e", entries.join()]).output, "");
}

describe("the package", () => {
  it("is clean under publint", () =>
    assert.match(run(root, "npx", "publint", "--strict", "--pack", "npm"), /All good/));

  it("runs the example from npm pack", () => {
    const { folder } = new Sandbox();
    const [{ filename }] = JSON.parse(
      run(root, "npm", "pack", "--json", "--ignore-scripts", "--pack-destination", folder),
    );
    runsTheExample(join(folder, filename));
  });

  it("runs the example from a git URL", () => runsTheExample(`git+${pathToFileURL(root)}`));
});
