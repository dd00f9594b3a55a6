const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { cpSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { bin, devDependencies, exports: entryPoints, name } = require("../../package.json");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { pack } = require("../support/pack");
const { Sandbox } = require("../support/sandbox");
const { hosts } = require("./scenario");

const run = (cwd, tool, ...args) => execFileSync(tool, args, { cwd, encoding: "utf8", stdio: "pipe" });
const registry = run(root, "npm", "config", "get", "registry").trim();
const ENTRIES = Object.keys(entryPoints)
  .filter((entry) => !entry.endsWith(".json"))
  .map((entry) => name + entry.slice(1));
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
  assert.equal(box.node(["-e", `require("${name}/schema.json")`]).output, "");
}

const tool = (path) => [process.execPath, join(hosts, "node_modules", path)];
/** How each package manager adds packages, and how it runs Node. */
const MANAGERS = {
  npm: { add: ["npm", "install", "--prefer-offline"], node: [process.execPath] },
  pnpm: { add: [...tool("pnpm/bin/pnpm.cjs"), "add"], node: [process.execPath] },
  "Yarn 1": { add: [...tool("yarn/bin/yarn.js"), "add", "--registry", registry], node: [process.execPath] },
  "Yarn 4, with Plug'n'Play": {
    add: [...tool("@yarnpkg/cli-dist/bin/yarn.js"), "add"],
    node: [...tool("@yarnpkg/cli-dist/bin/yarn.js"), "node"],
    files: {
      "yarn.lock": "",
      ".yarnrc.yml": {
        npmRegistryServer: registry,
        unsafeHttpWhitelist: [new URL(registry).hostname],
        enableTelemetry: false,
        enableImmutableInstalls: false,
      },
    },
  },
};

describe("the package", () => {
  let tarball;
  before(() => (tarball = pack()));

  it("is clean under publint", () =>
    assert.match(run(root, "npx", "publint", "--strict", "--pack", "npm"), /All good/));

  it("has the right types for every entry point", () =>
    assert.match(
      run(root, ...tool("@arethetypeswrong/cli/dist/index.js"), tarball, "--no-definitely-typed"),
      /No problems found/,
    ));

  it("runs the example from npm pack", () => runsTheExample(tarball));

  it("runs the example from a git URL", () => runsTheExample(`git+${pathToFileURL(root)}`));

  for (const [manager, { add, node, files }] of Object.entries(MANAGERS)) {
    it(`runs under ${manager}: with no Babel, and then as a Babel plugin`, () => {
      const box = new Sandbox({
        ...files,
        "package.json": { private: true },
        "bulk.config.ts":
          'export default { x: [["date-fns", ["_"], { direct: true }], ["./lib/*.js", ["_"]]] as const };',
        "lib/own.js": "export const own = 1;",
        "a.js": 'import "bulk/x";\naddDays(own);\n',
        "use.mjs": `import { expand } from "${name}/api";
          import { createRequire } from "node:module";
          for (const entry of ${JSON.stringify(ENTRIES)}) createRequire(import.meta.url)(entry), await import(entry);
          console.log(expand('import "bulk/x";\\naddDays(own);', { filename: "a.js" }).code);`,
      });
      const inBox = (...command) => run(box.folder, ...command);
      inBox(...add, `${name}@file:${tarball}`, `date-fns@${devDependencies["date-fns"]}`);
      assert.throws(() => inBox(...node, "-e", 'require("@babel/core")'), /@babel\/core/);
      const expected =
        'import { addDays } from "date-fns/addDays";\nimport { own } from "./lib/own.js";\naddDays(own);\n';
      assert.equal(inBox(...node, "use.mjs"), expected);
      const command = inBox(
        ...node,
        "-p",
        `require("path").join(require.resolve("${name}/package.json"), "../${bin["bulk-importer"]}")`,
      ).trim();
      assert.equal(inBox(...node, command, "expand", "a.js"), expected);
      for (const args of [["check"], ["list"], ["types"], ["adopt"], ["eject"], ["init"]])
        assert.notEqual(inBox(...node, command, ...args), "");

      inBox(...add, `@babel/core@${devDependencies["@babel/core"]}`);
      assert.equal(
        inBox(...node, "-p", 'require("@babel/core").transformFileSync("a.js", { plugins: ["bulk-importer"] }).code'),
        expected,
      );
    });
  }
});
