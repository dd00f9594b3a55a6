const assert = require("node:assert/strict");
const { Sandbox, within } = require("../support/sandbox");

const thrice = (text, folder = "src", extension = "js") =>
  Object.fromEntries(["a", "b", "c"].map((name) => [`${folder}/${name}.${extension}`, text]));
const USER = 'import { getOne } from "./one.js";\nexport default getOne;\n';
const SOURCES = { "src/one.js": "export const getOne = 1;\n", ...thrice(USER) };
const adopted = (files, ...flags) => {
  const box = new Sandbox(files).install(["prettier"].filter(() => files[".prettierrc"]));
  const { status, output } = box.run("adopt", "--write", ...flags);
  assert.equal(status, 0, output);
  return Object.assign(box, { output });
};
const configOf = (box) =>
  Object.fromEntries(Object.entries(JSON.parse(box.read(".bulkrc.json"))).filter(([key]) => !key.startsWith("$")));

describe("adopt breaks nothing that is shipped", () => {
  it("gives each file a spelling that works where it stands", () => {
    const tests = {
      ...thrice(USER.replace("./one.js", "../src/one"), "test"),
      "test/d.js": USER.replace("./one.js", "../src/one"),
    };
    const box = adopted({ ...SOURCES, ...tests });
    assert.deepEqual(
      [box.read("src/a.js"), box.read("test/a.js")].map((text) => text.split("\n")[0]),
      Array(2).fill('import "bulk/app";'),
    );
    box.run("eject", "--write");
    assert.equal(box.read("src/a.js"), USER);

    const typed = {
      "src/one.ts": SOURCES["src/one.js"],
      ...thrice(USER, "src", "ts"),
      "test/a.ts": tests["test/a.js"],
    };
    assert.match(adopted(typed).output, /spells src\/one.ts another way[^]*test\/a.ts: getOne/);
  });

  for (const [tool, manifest, advice, files] of [
    ["builder-bob", { scripts: { prepare: "bob build" } }, /configFile: true/],
    ["tsup with no config", { scripts: { build: "tsup src/a.js" } }, /esbuildPlugins/],
    [
      "tsup's declarations",
      { scripts: { build: "tsup" } },
      /emit declarations with `bulk-importer tsc`/,
      { "tsup.config.js": "export default { dts: true };" },
    ],
    [
      "a build script",
      { scripts: { build: "node build.js" } },
      /runs esbuild itself/,
      { "build.js": 'require("esbuild");' },
    ],
    [
      "a build that only copies",
      { scripts: { build: "npm run copy", copy: "cp -r src dist" } },
      /runs no tool that is known/,
    ],
    ["esbuild behind npx", { scripts: { build: "npx -y esbuild src/a.js" } }, /would not expand/],
    [
      "Babel without its config",
      { scripts: { build: "babel --no-babelrc src -d out" } },
      /--plugins bulk-importer/,
      { ".babelrc": "{}" },
    ],
    [
      "an ESLint config of an unknown shape",
      { scripts: { lint: "eslint ." } },
      /configs.recommended/,
      { "eslint.config.mjs": 'export default config("react");' },
    ],
    ["an eslintrc", { scripts: { lint: "eslint ." } }, /flat config/, { ".eslintrc.json": "{}" }],
  ]) {
    it(`leaves the files to ${tool}, and says what to add`, () => {
      const all = { ...SOURCES, ...files, "package.json": manifest };
      const box = adopted(all);
      assert.match(box.output, advice);
      assert.equal(box.read("src/a.js"), USER);
      assert.match(adopted(all, "--anyway").read("src/a.js"), /bulk/);
    });
  }

  it("converts for a tool that init can set up, and says so", () =>
    assert.match(
      adopted({ ...SOURCES, "package.json": { scripts: { build: "tsc" } } }).output,
      /Changed 3 files[^]*init --write/,
    ));

  it("leaves the sources that a package's entry fields lead to", () => {
    const files = {
      ...SOURCES,
      ...thrice(USER.replace("./", "../src/"), "test"),
      "src/index.js": 'export { default } from "./a.js";',
    };
    const changed = (manifest) =>
      ["src/a.js", "test/a.js"].map((name) =>
        adopted({ ...files, "package.json": { name: "kit", ...manifest } })
          .read(name)
          .includes("bulk"),
      );
    assert.deepEqual(changed({ main: "lib/index.js", "react-native": "src/index" }), [false, true]);
    assert.deepEqual(changed({ main: "lib/index.js", source: "src/index.js", files: ["lib"] }), [true, true]);
    assert.deepEqual(changed({ main: "src/index.js", private: true }), [true, true]);
  });

  it("leaves nested projects, and gives a monorepo's packages exporters of their own", () => {
    const box = adopted({
      "package.json": { private: true, workspaces: ["packages/*", "example"] },
      ...within("packages/core", { ...SOURCES, "package.json": { name: "core" } }),
      ...within("packages/dom", { ...thrice(USER.replace("./one.js", "core")), "package.json": { name: "dom" } }),
      ...within("example", { ...SOURCES, "package.json": { name: "example" } }),
      ...within("site", { ...SOURCES, "docusaurus.config.js": "" }),
    });
    assert.deepEqual(configOf(box), {
      core: [["./packages/core/src/one.js", ["getOne"]]],
      "dom.packages": [["core", ["getOne"]]],
    });
    assert.match(box.output, /example has a build of its own[^]*site has a build of its own/);
  });

  it("leaves examples that nothing builds, and what Playwright or tsx compiles", () => {
    const user = USER.replace("./", "../src/");
    const box = adopted({
      ...SOURCES,
      "package.json": { scripts: { seed: "tsx tools/seed.js" }, devDependencies: { "@playwright/test": "*" } },
      "examples/a.js": user,
      "tools/seed.js": user,
      "e2e/a.spec.js": `import "./page.js";\nimport { test } from "@playwright/test";`,
      "e2e/page.js": user,
    });
    assert.deepEqual(
      ["src/a.js", "examples/a.js", "tools/seed.js", "e2e/page.js"].map((name) => box.read(name).includes("bulk")),
      [true, false, false, false],
    );
  });

  for (const start of ["node .", "node -r ./env.cjs main.js", "tsx watch main.js", "nodemon --ext js main"]) {
    it(`leaves what ${start} runs, also through import()`, () => {
      const box = adopted({
        ...SOURCES,
        ...thrice(USER.replace("./", "../src/"), "test"),
        "main.js": 'import("./src/a.js");',
        "package.json": { main: "main.js", scripts: { start } },
      });
      assert.deepEqual(
        ["src/a.js", "src/b.js"].map((name) => box.read(name).includes("bulk")),
        [false, true],
      );
    });
  }

  it("keeps the order after a module that writes to an import", () => {
    const text = 'import { info } from "./setup.js";\nimport { url } from "./users.js";\nf(info, url);';
    const box = adopted({
      ".bulkrc.json": {
        x: [
          ["./users.js", ["url"]],
          ["./setup.js", ["info"]],
        ],
      },
      "setup.js": 'import http from "http-kit"; http.defaults.base = "/api"; export const info = 1;',
      "users.js": 'import http from "http-kit"; export const url = http.defaults.base;',
      "a.js": text,
    });
    box.run("eject", "--write");
    assert.equal(box.read("a.js"), text);
  });

  it("keeps an import of types that TypeScript is told to keep, where its module acts", () => {
    const outcome = (more) =>
      adopted({
        ".bulkrc.json": { x: [["./plug", ["Options"]]] },
        "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true } },
        "plug.ts": `export type Options = 1; ${more}`,
        "a.ts": 'import { type Options } from "./plug";\nexport let a: Options;',
      })
        .read("a.ts")
        .split("\n")[0];
    assert.deepEqual(["", "register();"].map(outcome), ['import "bulk/x";', 'import { type Options } from "./plug";']);
  });

  it("leaves an import where a linter is turned off for it", () => {
    const kept =
      '/* eslint-disable no-restricted-imports */\nimport { b } from "b";\n/* eslint-enable no-restricted-imports */\n';
    const box = adopted({
      ".bulkrc.json": { x: ["a", "b", "c"].map((name) => [name, [name]]) },
      "f.js": `import { a } from "a";\n${kept}import { c } from "c";\nf(a, b, c);`,
    });
    assert.equal(box.read("f.js"), `import "bulk/x";\n${kept}f(a, b, c);`);
  });

  it("names the import and the module that make the order matter", () => {
    const { output } = adopted({
      ".bulkrc.json": {
        x: [
          ["./one.js", ["one"]],
          ["./two.js", ["two"]],
        ],
      },
      "one.js": "export const one = 1;",
      "two.js": 'import { log } from "./log.js"; export const two = log;',
      "log.js": "console.log(); export const log = 1;",
      "a.js": 'import { two } from "./two.js";\nimport { one } from "./one.js";\ntwo(one);',
    });
    assert.match(output, /one.js would load before two.js, .*: log.js runs code as it loads:\n {2}a.js: one/);
  });
});

describe("adopt and eject leave a clean diff", () => {
  const config = {
    ".bulkrc.json": {
      x: [
        ["a", ["a1", "a3"]],
        ["b", ["b1"]],
      ],
    },
  };
  const body = "\nexport default [a1, a2, a3, b1];\n";

  it("with no formatter", () => {
    const box = adopted({
      ...config,
      "a.js": `import {\n  a1,\n  a2,\n  a3,\n} from "a";\n\nimport { b1 } from "b";\n${body}`,
    });
    assert.equal(box.read("a.js"), `import "bulk/x";\nimport { a2 } from "a";\n${body}`);
    box.run("eject", "--write");
    assert.equal(box.read("a.js"), `import { a1, a2, a3 } from "a";\nimport { b1 } from "b";\n${body}`);
  });

  it("with Prettier, in the files that it has formatted", () => {
    const names = ["a1", "a2", "anotherNameThatIsAlmostAsLongAsThat", "aVeryLongNameThatFillsTheLineUpToItsEnd"];
    const text = `import {\n${names.map((name) => `\t${name},\n`).join("")}} from 'a'\n\n${names.map((name) => `${name}()\n`).join("")}`;
    const box = adopted({
      ".bulkrc.json": { x: [["a", names.filter((name) => name !== "a2")]] },
      ".prettierrc": { useTabs: true, semi: false, singleQuote: true },
      "a.js": text,
      "ugly.js": `${text}  ;`,
    });
    assert.match(box.read("a.js"), /^import 'bulk\/x'\nimport { a2 } from 'a'\n\na1/);
    box.run("eject", "--write");
    assert.equal(box.read("a.js"), text);
    assert.ok(box.read("ugly.js").endsWith("  ;"));
  });
});

describe("the config that adopt proposes", () => {
  it("follows folders and packages, with globs and wildcards where they are exact, and has no common word", () => {
    const imports = [
      'import { useA, useB, useC, map } from "kit";',
      'import clsx from "clsx";',
      'import { widget } from "rare";',
      'import { colorA, colorB, colorC } from "./theme/colors";',
      'import { sizeA, sizeB, sizeC, white, gold } from "./theme/sizes";',
      ...["One", "Two", "Three"].map((name) => `import ${name} from "./ui/${name}";`),
    ];
    const box = adopted({
      ...thrice(
        `${imports.join("\n")}\nf((widget) => widget, widget, useA, useB, useC, map, clsx, colorA, colorB, colorC, sizeA, sizeB, sizeC, white, gold, One, Two, Three);`,
      ),
      "src/theme/colors.js": "export let colorA, colorB, colorC;",
      "src/theme/sizes.js": "export let sizeA, sizeB, sizeC, white, gold;",
      ...Object.fromEntries(["One", "Two", "Three", "Four"].map((name) => [`src/ui/${name}.js`, "export default 1;"])),
    });
    assert.deepEqual(configOf(box), {
      kit: [["kit", ["useA", "useB", "useC"]]],
      packages: [["clsx", [["default", "clsx"]]]],
      theme: [
        ["./src/theme/colors", ["_"]],
        ["./src/theme/sizes", ["sizeA", "sizeB", "sizeC"]],
      ],
      ui: [["./src/ui/*.js", ["_"], { extension: "" }]],
      app: ["kit", "packages", "theme", "ui"].map((name) => [`bulk/${name}`, ["_"]]),
    });
    assert.match(
      box.read("src/a.js"),
      /^import "bulk\/app";\nimport { map } from "kit";\nimport { widget } from "rare";\nimport { white, gold } from ".\/theme\/sizes";\nf/,
    );
  });
});
