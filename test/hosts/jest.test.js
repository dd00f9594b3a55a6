const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const { join } = require("node:path");
const { Scenario, frameworks, hosts, resultIn } = require("./scenario");

const jest = join(hosts, "node_modules/jest/bin/jest.js");

function scenario(docs = [], files = {}) {
  const test = 'test("runs", () => { require("./main.js"); });';
  const box = new Scenario({
    docs,
    tools: ["@babel/plugin-transform-modules-commonjs"],
    files: { "src/app.test.js": test, ...files },
  });
  return box.write({ ".babelrc": { plugins: ["./count.js", "@babel/plugin-transform-modules-commonjs"] } });
}
const run = (box, args = [], cwd = ".") =>
  box.node([jest, "--cacheDirectory", box.path(".git/jest"), ...args], { cwd });

describe("Jest", () => {
  it("stays fresh with only the plugin listed", () => {
    const box = scenario();
    return box.staysFreshBetweenRuns(() => resultIn(run(box).output));
  });

  it("stays fresh with the plugin's config option", () => {
    const box = scenario([], {
      ".bulkrc": "{}",
      "babel.config.js": 'module.exports = { plugins: [["bulk-importer", { config: "./bulk.config.js" }]] };',
    });
    return box.staysFreshBetweenRuns(() => resultIn(run(box).output));
  });

  it("stays fresh from another folder with the manual's line", () => {
    const box = scenario(["jest.config.js"], { "elsewhere/.git/HEAD": "" });
    return box.staysFreshBetweenRuns(() => resultIn(run(box, ["--config", "../jest.config.js"], "elsewhere").output));
  });

  const presets = { plugins: ["@babel/plugin-transform-modules-commonjs"] };
  const listed = [["bulk-importer", { config: "./tools/bulk.json" }]];
  for (const [place, babel, options] of [
    ["babel-jest's options", presets, { plugins: listed }],
    ["an override", { ...presets, overrides: [{ test: "./src", plugins: listed }] }, {}],
  ]) {
    it(`stops where the plugin is listed in ${place}, and is fresh with the line that it names`, () => {
      const config = (name) => ({ "tools/bulk.json": { x: [["../src/values.js", [[name, "value"]]]] } });
      const jestConfig = (line) =>
        `module.exports = { transform: { js$: [${JSON.stringify(require.resolve("babel-jest", { paths: [hosts] }))}, ${JSON.stringify(options)}] }, ${line} };`;
      const box = scenario([], {
        ...config("one"),
        "babel.config.js": `module.exports = ${JSON.stringify(babel)};`,
        "jest.config.js": jestConfig(""),
        "src/main.js": 'import "bulk/x"; console.log("result:", value);',
        "src/other.test.js": 'test("runs", () => {});',
      });
      const [, line] = /BULK_STALE_CACHE[^]*?(globals: .*)/.exec(run(box).output);
      assert.equal(resultIn(run(box.write({ "jest.config.js": jestConfig(line) }), ["--maxWorkers=2"]).output), "1");
      assert.equal(resultIn(run(box.write(config("two"))).output), "2");
    });
  }

  describe("with the wrapper", () => {
    const other = { "src/other.test.js": 'test("other", () => {});' };
    const related = (box, file) =>
      run(box, ["--listTests", "--findRelatedTests", file])
        .output.match(/\w+\.test\.js/g)
        ?.join() ?? "";
    const commit = (box) =>
      execSync("git init -q && git add src *.*js && git -c user.name=a -c user.email=a@example.com commit -qm a", {
        cwd: box.folder,
      });

    it("finds the tests that are related through a bulk import, as the config changes", () => {
      const box = scenario(["jest.config.cjs"], other);
      assert.deepEqual(
        ["src/values.js", "src/wild.js", "helper.js"].map((file) => related(box, file)),
        ["app.test.js", "", "app.test.js"],
      );
      assert.equal(
        related(box.write({ "src/wild.js": "export const fromWildcard = 1;" }), "src/wild.js"),
        "app.test.js",
      );
      commit(box);
      assert.match(
        run(box.write({ "src/values.js": "export const one = 5;" }), ["--onlyChanged"]).output,
        /result: 5 5[^]*Suites: 1 passed, 1 total/,
      );
    });

    for (const flags of [
      ["--watch", "--runInBand"],
      ["--watch", "--maxWorkers=2"],
    ]) {
      it(`stays fresh in ${flags.join(" ")}`, () => {
        const box = scenario(["jest.config.cjs"], {
          ...other,
          "src/second.test.js": 'test("runs", () => { require("./main.js"); });',
          ".gitignore": "node_modules\n*.log",
        });
        commit(box);
        box.write({ "src/values.js": "export const one = 1, two = 2, three = 3;" });
        return box.staysFreshWhileRunning(
          [jest, "--cacheDirectory", box.path(".git/jest"), ...flags],
          () => box.log.match(/(?<=result: ).*/g)?.at(-1),
          {
            skip: ["packages"],
            async then(reaches) {
              // Nothing that src/main.js imported at the start differs from the last commit.
              commit(box);
              box.write({ "src/parts/new.js": "export const fromGlob = '';" });
              await reaches("2 2 number string undefined", "a new source");
              assert.doesNotMatch(box.log, /other\.test/);
            },
          },
        );
      });
    }

    it("follows a YAML config, from any folder", () => {
      const box = scenario([], {
        ".bulkrc.yaml": "x: [[./src/values.js, [[one, fromConfig]]]]",
        "resolver.js": "module.exports = (path, options) => options.defaultResolver(path, options);",
        "jest.config.js":
          'module.exports = require("babel-plugin-bulk-importer/jest")({ resolver: "<rootDir>/resolver.js" });',
      });
      assert.match(
        run(box, ["--listTests", "--findRelatedTests", "../.bulkrc.yaml"], "src").output,
        /^\S+app.test.js\n$/,
      );
    });

    it("stops where it would pick too few tests of a project that is not wrapped", () => {
      const box = scenario([], {
        "src/package.json": {},
        "jest.config.js":
          'module.exports = require("babel-plugin-bulk-importer/jest")({ projects: ["<rootDir>/s*"] });',
      });
      assert.match(
        run(box, ["--listTests", "--findRelatedTests", "src/values.js"]).output,
        /cannot follow the bulk imports in src/,
      );
    });

    it("shows ts-jest the twins, and SWC its JSX factory", () => {
      const wrap = (config) =>
        `module.exports = require("babel-plugin-bulk-importer/jest")(${JSON.stringify({ testRegex: "own.test", ...config })});`;
      const box = scenario([], {
        "babel.config.js": "throw 1;",
        ".bulkrc.json": { x: [["./src/kit", ["_"]]] },
        "tsconfig.json": {
          compilerOptions: { module: "commonjs", strict: true, types: [], lib: ["es2022"], skipLibCheck: true },
        },
        "src/kit.ts": 'export const one = 1, h = (tag: string) => "h" + tag;',
        "src/two.ts": 'import "bulk/x"; export const two = one + one;',
        "src/own.test.ts":
          'import "bulk/x"; import { two } from "./two"; declare const test: any, console: any; test("a", () => console.log("result:", one + two));',
        "jest.config.js": wrap({ preset: "ts-jest" }),
      })
        .install(["ts-jest"], hosts)
        .install(["@swc/jest"], frameworks);
      assert.equal(resultIn(run(box).output), "3");
      box.write({
        ".swcrc": { jsc: { parser: { syntax: "typescript", tsx: true }, transform: { react: { pragma: "h" } } } },
        "src/own.test.ts": null,
        "src/own.test.tsx": 'import "bulk/x"; test("a", () => console.log("result:", <b />));',
        "jest.config.js": wrap({ transform: { "tsx?$": "@swc/jest" } }),
      });
      assert.equal(resultIn(run(box).output), "hb");
    });

    it("keeps the project's resolver, and expands for a transformer that is not Babel", () => {
      const box = scenario([], {
        "babel.config.js": "throw 1;",
        "resolver.js":
          'module.exports = (path, options) => options.defaultResolver(path.replace("#main", "./main.js"), options);',
        "src/app.test.js": 'test("runs", () => { require("#main"); });',
        "jest.config.js":
          'module.exports = require("babel-plugin-bulk-importer/jest")({ projects: [{ resolver: "<rootDir>/resolver.js", transform: { js$: "@swc/jest" } }] });',
      }).install(["@swc/jest"], frameworks);
      return box.staysFreshBetweenRuns(() => resultIn(run(box).output), { hasCache: false });
    });
  });

  it("mocks a real source, and measures coverage", () => {
    const box = scenario([], {
      "src/pick.js": 'import "bulk/x";\nexport const pick = (first) =>\n  first ? fromConfig : 0;',
      "src/app.test.js": `import { pick } from "./pick.js";
        jest.mock("./values.js", () => ({ one: "mocked" }));
        test("mocked", () => expect(pick(true)).toBe("mocked"));`,
    });
    const { status, output } = run(box, ["--coverage", "--coverageReporters=json-summary"]);
    assert.equal(status, 0, output);
    const { statements, branches } = JSON.parse(box.read("coverage/coverage-summary.json"))[box.path("src/pick.js")];
    assert.deepEqual([statements.pct, branches.pct], [100, 50]);
  });
});
