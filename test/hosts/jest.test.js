const assert = require("node:assert/strict");
const { join } = require("node:path");
const { Scenario, hosts, resultIn } = require("./scenario");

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
