const assert = require("node:assert/strict");
const { Scenario } = require("./scenario");

/** `change` may alter `config` and `loader`, which start as the manual has them. */
function scenarioFor(bundler, change, glob = true) {
  const [tool, file] = bundler === "webpack" ? ["webpack", "webpack.config.js"] : ["@rspack/core", "rspack.config.js"];
  const script = `
    const config = { ...require("./${file}"), entry: "./src/main.js", mode: "development", devtool: false, target: "node" };
    const loader = config.module.rules[0].options;
    ${change};
    const compiler = require("${tool}")(config);
    const report = (error, stats) => console.log(error ?? stats.toString("errors-only"));
    if (process.argv[2]) compiler.watch({}, report);
    else compiler.run((error, stats) => compiler.close(() => report(error, stats)));`;
  return new Scenario({ docs: [file], tools: [tool, "babel-loader"], files: { "build.js": script }, glob });
}

const builder = (box) => () => box.node(["build.js"]).output.trim() || box.resultOf("dist/main.js");
const watch = (box, options) =>
  box.staysFreshWhileRunning(["build.js", "watch"], () => box.resultOf("dist/main.js"), options);

describe("webpack", () => {
  const caches = {
    cacheDirectory: "loader.cacheDirectory = true",
    "the filesystem cache": 'config.cache = { type: "filesystem" }',
  };
  for (const [cache, setting] of Object.entries(caches)) {
    it(`keeps ${cache} fresh`, () => {
      const box = scenarioFor("webpack", setting);
      return box.staysFreshBetweenRuns(builder(box));
    });

    it(`keeps ${cache} fresh after edits with only the plugin listed`, () => {
      const box = scenarioFor("webpack", `${setting}; delete loader.customize`, false);
      return box.staysFreshBetweenRuns(builder(box));
    });
  }

  it("keeps watch mode fresh, and recovers from a broken config", () => {
    const box = scenarioFor("webpack", "loader.cacheDirectory = true");
    return watch(box, { then: (reaches) => box.recovers(reaches, "1 2 number undefined number") });
  });

  it("keeps watch mode fresh after edits with only the plugin listed", () =>
    watch(scenarioFor("webpack", "delete loader.customize", false)));

  it("warns once about a glob without the customize module, with the line to add", () => {
    const { output } = scenarioFor("webpack", "delete loader.customize").node(["build.js"]);
    assert.equal(output.split('customize: require.resolve("babel-plugin-bulk-importer/webpack")').length, 2);
  });

  it("shows a mistake without a stack trace", () => {
    const { output } = scenarioFor("webpack", "").write({ "src/main.js": 'import "bulk/y";' }).node(["build.js"]);
    assert.match(output, /BULK_UNKNOWN_EXPORTER/);
    assert.doesNotMatch(output, /^\s+at /m);
  });
});

describe("Rspack", () => {
  it("keeps watch mode fresh, and recovers from a broken config", () => {
    const box = scenarioFor("rspack", "");
    return watch(box, {
      skip: ["packages"],
      then: (reaches) => box.recovers(reaches, "1 2 number undefined undefined"),
    });
  });

  it("keeps its persistent cache fresh", () => {
    const box = scenarioFor("rspack", 'config.cache = { type: "persistent" }');
    return box.staysFreshBetweenRuns(builder(box));
  });
});
