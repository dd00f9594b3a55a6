const assert = require("node:assert/strict");
const { join } = require("node:path");
const { snippets } = require("../support/docs");
const { Scenario, hosts, resultIn } = require("./scenario");

const COMMONJS = "@babel/plugin-transform-modules-commonjs";

describe("Metro", () => {
  it("stays fresh through fingerprint()", () => {
    const script = `
      const Metro = require("metro");
      const { FileStore } = require(${JSON.stringify(join(hosts, "node_modules/metro-cache"))});
      (async () => {
        const loaded = await Metro.loadConfig({ cwd: __dirname });
        const config = Metro.mergeConfig(loaded, {
          watchFolders: [__dirname, ${JSON.stringify(join(hosts, "node_modules/metro-runtime"))}],
          resolver: { useWatchman: false },
          cacheStores: [new FileStore({ root: __dirname + "/.git/metro" })],
          fileMapCacheDirectory: __dirname + "/.git",
          reporter: { update() {} },
          maxWorkers: 1,
        });
        const { code } = await Metro.runBuild(config, { entry: "src/main.js", minify: false });
        require("vm").runInThisContext(code);
      })();`;
    const box = new Scenario({
      docs: ["metro.config.js"],
      tools: ["metro", "metro-runtime", COMMONJS],
      files: { "build.js": script, ".babelrc": { plugins: ["./count.js", COMMONJS] } },
    });
    return box.staysFreshBetweenRuns(() => resultIn(box.node(["build.js"]).output));
  });
});

describe("@babel/cli", () => {
  const [, ...args] = snippets("docs/hosts.md", "build.sh")["build.sh"].trim().split(" ");
  const command = [join(hosts, "node_modules/@babel/cli/bin/babel.js"), ...args];
  const scenario = () => new Scenario({ tools: [COMMONJS], files: { ".babelrc": { plugins: [COMMONJS] } } });

  it("builds fresh", () => {
    const box = scenario();
    return box.staysFreshBetweenRuns(() => (box.node(command).status === 0 ? box.resultOf("lib/main.js") : "failed"), {
      hasCache: false,
    });
  });

  it("sees edits to sources and package upgrades in --watch, and never writes over a config that is code", () => {
    const box = scenario();
    const edited = `${box.read("bulk.config.js")} // edited`;
    const then = async (reaches) => {
      box.write({ "bulk.config.js": edited, "src/wild.js": "export const other = 1;" });
      await reaches("1 1 undefined undefined number", "after a last edit");
      assert.equal(box.read("bulk.config.js"), edited);
      assert.equal(box.log.split("not told to watch them: bulk.config.js, helper.js").length, 2);
    };
    return box.staysFreshWhileRunning([...command, "--watch"], () => box.resultOf("lib/main.js"), {
      skip: ["config", "glob"],
      then,
    });
  });

  it("writes output that runs, from a glob of .ts and .jsx files", () => {
    const box = scenario()
      .install(["@babel/preset-typescript"], hosts)
      .write({
        ".babelrc": { presets: ["@babel/preset-typescript"] },
        "package.json": { type: "module" },
        "babel.config.js": null,
        "bulk.config.js": null,
        "babel.config.json": { plugins: ["bulk-importer"] },
        ".bulkrc.json": { x: [["./src/parts/*", ["_"]]] },
        "src/parts/a.ts": "export const a: number = 1;",
        "src/parts/b.jsx": "export const b = 2;",
        "src/main.js": 'import "bulk/x"; console.log("result:", a + b);',
      });
    assert.equal(box.node([...command, "--extensions", ".js,.jsx,.ts"]).stderr, "");
    assert.equal(box.resultOf("lib/main.js"), "3");
  });

  it("sees edits to a JSON config in --watch", () => {
    const config = (name) => ({
      ".bulkrc.json": {
        x: [
          [
            "./src/values.js",
            [
              [name, "fromConfig"],
              ["one", "fromHelper"],
            ],
          ],
        ],
      },
    });
    const box = scenario().write(config("one"));
    const then = (reaches) =>
      box.write(config("two")) && reaches("2 1 undefined undefined undefined", "after the edit");
    return box.staysFreshWhileRunning([...command, "--watch"], () => box.resultOf("lib/main.js"), {
      skip: ["config", "sources", "glob", "packages"],
      then,
    });
  });
});

describe("@babel/register", () => {
  it("keeps its cache fresh", () => {
    const box = new Scenario({ docs: ["register.js"], tools: ["@babel/register", COMMONJS] });
    const env = { BABEL_CACHE_PATH: box.path(".git/register.json") };
    return box.staysFreshBetweenRuns(() => resultIn(box.node(["-r", "./register.js", "src/main.js"], { env }).output));
  });
});
