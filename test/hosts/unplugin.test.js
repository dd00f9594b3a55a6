const assert = require("node:assert/strict");
const { SourceMap } = require("node:module");
const { join } = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { eventually } = require("../support/sandbox");
const { withPage } = require("./browser");
const { Scenario, frameworks, resultIn } = require("./scenario");

const HEAD =
  'import bulkImporter from "babel-plugin-bulk-importer/unplugin";\nconst watch = process.argv[2] === "watch";\n';
const webpackLike = (tool, call, cache) => (jsx, entry) => `${HEAD}import ${call} from "${tool}";
  const compiler = ${call}({ mode: watch ? "development" : "production", target: "node", devtool: "source-map", entry: "./${entry}", optimization: { minimize: false },
    plugins: [bulkImporter.${call}()], ${cache},
    module: { rules: [{ test: /jsx$/, loader: "${call === "rspack" ? "builtin:" : ""}swc-loader", options: { jsc: { parser: { syntax: "ecmascript", jsx: true }, transform: { react: { pragma: "${jsx}" } } } } },
      { test: /main.js$/, loader: "./count.cjs" }] } });
  const done = (error, stats) => (error || stats.hasErrors()) && console.log(error ?? stats.toString("errors-only"));
  if (watch) compiler.watch({}, done); else compiler.run((...result) => (done(...result), compiler.close(() => {})));`;
const rollupLike = (tool, option) => (jsx, entry) => `${HEAD}import * as tool from "${tool}";
  const options = { input: "${entry}", external: ["kit"], ${option(jsx)}, plugins: [bulkImporter.${tool}()], output: { file: "dist/main.js", format: "cjs", sourcemap: true } };
  if (watch) tool.watch(options).on("event", ({ error }) => error && console.log(error.message));
  else await (await tool.${tool}(options)).write(options.output);`;

/** Each tool's build script, given a JSX factory and an entry file. */
const TOOLS = {
  vite: {
    tools: ["vite"],
    script: (jsx, entry) => `${HEAD}import { build } from "vite";
      await build({ logLevel: "error", plugins: [bulkImporter.vite()], oxc: { jsx: { runtime: "classic", pragma: "${jsx}" } },
        build: { ssr: "${entry}", sourcemap: true, rolldownOptions: { output: { format: "cjs", entryFileNames: "main.js" } } } });`,
  },
  rollup: {
    tools: ["rollup"],
    script: rollupLike("rollup", (jsx) => `jsx: { mode: "classic", factory: "${jsx}", importSource: "./wild.js" }`),
  },
  rolldown: {
    tools: ["rolldown"],
    watches: [],
    script: rollupLike("rolldown", (jsx) => `transform: { jsx: { runtime: "classic", pragma: "${jsx}" } }`),
  },
  esbuild: {
    tools: ["esbuild"],
    watches: [],
    script: (jsx, entry) => `${HEAD}import { context } from "esbuild";
      const run = await context({ entryPoints: ["${entry}"], bundle: true, platform: "node", sourcemap: true, outfile: "dist/main.js", jsxFactory: "${jsx}", logLevel: "error", plugins: [bulkImporter.esbuild()] });
      if (watch) await run.watch(); else await run.rebuild().catch(() => {}).finally(run.dispose);`,
  },
  webpack: {
    tools: ["webpack", "swc-loader", "@swc/core"],
    watches: [],
    hasCache: true,
    script: webpackLike("webpack", "webpack", 'cache: { type: "filesystem" }'),
  },
  rspack: {
    tools: ["@rspack/core"],
    watches: ["packages"],
    hasCache: true,
    script: webpackLike("@rspack/core", "rspack", 'cache: { type: "persistent" }'),
  },
};

for (const [name, { tools, script, watches, hasCache = false }] of Object.entries(TOOLS)) {
  describe(`/unplugin in ${name}`, () => {
    const count = 'module.exports = (code) => (require("fs").appendFileSync(__dirname + "/compiled.log", "x"), code);';
    const project = (files, entry = "src/main.js") =>
      new Scenario({
        hasBabel: false,
        tools,
        files: { "build.mjs": script("h", entry), "count.cjs": count, ...files },
      });
    const withJsx = (code) =>
      project(
        { "src/main.jsx": code, "src/wild.js": "export const h = (tag) => `<${tag}>`, React = 1;" },
        "src/main.jsx",
      );
    const build = (box) => box.node(["build.mjs"]).output.trim() || box.resultOf("dist/main.js");

    it("calls the tool's JSX factory, and maps the text as written", () => {
      const code = 'import "bulk/x"; console.log("result:", <b />, fromConfig, "here".at(0));';
      const box = withJsx(code);
      assert.equal(build(box), "<b> 1 h");
      const lines = box.read("dist/main.js").split("\n");
      const line = lines.findIndex((each) => each.includes("console.log("));
      const map = JSON.parse(box.read("dist/main.js.map"));
      const { originalLine, originalColumn } = new SourceMap(map).findEntry(line, lines[line].indexOf("console.log("));
      assert.deepEqual([originalLine, originalColumn], [0, code.indexOf("console")]);
      assert.ok(map.sourcesContent.includes(code));
    });

    it("stops with the frame", () => {
      const output = build(withJsx('\nimport { fromConfg } from "bulk/x";\nconsole.log(fromConfg);'));
      for (const part of [
        /BULK_UNKNOWN_NAME/,
        /main.jsx:2:(9|10)/,
        /2 [|│] import { fromConfg }/,
        /Did you mean "fromConfig"/,
      ])
        assert.match(output, part);
    });

    if (!watches) return;
    it("stays fresh between runs", () => {
      const box = project();
      return box.staysFreshBetweenRuns(() => build(box), { hasCache });
    });

    if (hasCache)
      it("sees a new config that is nearer to a file, through its cache", () => {
        const box = project({ "src/main.js": 'import "bulk/x"; console.log("result:", fromConfig);' });
        assert.equal(build(box), "1");
        box.write({ "src/.bulkrc.json": { x: [["./values.js", [["two", "fromConfig"]]]] } });
        assert.equal(build(box), "2");
      });

    it("stays fresh in watch mode, and recovers from a broken config", () => {
      const box = project();
      return box.staysFreshWhileRunning(["build.mjs", "watch"], () => box.resultOf("dist/main.js"), {
        skip: watches,
        async then(reaches) {
          const last = watches.length > 0 ? "undefined" : "number";
          const compiled = box.read("compiled.log");
          box.write({ "src/parts/old.js": "export const old = 2;" });
          await sleep(1000);
          assert.equal(box.read("compiled.log"), compiled, "an edit to a source's body spares other files");
          await box.recovers(reaches, `1 2 number undefined ${last}`);
          // Rolldown watches no missing file, and sees the config at its next build.
          await box.takesNearerConfig(reaches, "src", name === "rolldown" ? { "src/wild.js": "" } : {});
        },
      });
    });
  });
}

describe("/unplugin", () => {
  const project = (tools, files, docs) => new Scenario({ hasBabel: false, tools, files, docs });

  it("gives a later esbuild plugin its turn, and stops when an earlier one has taken the file", () => {
    const box = project(
      ["esbuild"],
      {
        "build.mjs": `import { build } from "esbuild"; import fs from "node:fs"; import options from "./esbuild.options.mjs";
        const other = { name: "other", setup: (it) => it.onLoad({ filter: /main/ }, ({ path }) => ({ contents: fs.readFileSync(path, "utf8").replace("fromHelper", "'other'") })) };
        options.plugins[process.argv[2]](other);
        await build({ ...options, entryPoints: ["src/main.js"], bundle: true, packages: "external", outdir: "dist", logLevel: "error" });`,
      },
      ["esbuild.options.mjs"],
    );
    assert.equal(
      box.node(["build.mjs", "push"]).output || box.resultOf("dist/main.js"),
      "1 other undefined undefined undefined",
    );
    assert.match(box.node(["build.mjs", "unshift"]).output, /BULK_NOT_EXPANDED[^]*List this plugin first/);
  });

  it("leaves code that is imported as text", () => {
    const box = project(
      ["@rspack/core"],
      {
        "src/text.js": 'import text from "./main.js" with { type: "text" }; console.log("result:", text.slice(0, 16));',
        "build.js": 'require("@rspack/core")({ ...require("./rspack.config"), entry: "./src/text.js" }, () => {});',
      },
      ["rspack.config.js"],
    );
    assert.equal(box.node(["build.js"]).output || box.resultOf("dist/main.js"), 'import "bulk/x";');
  });

  it("gives a file its nearest config", () => {
    const box = project(
      ["@rspack/core"],
      {
        "src/main.js": 'import "../other/a.js";',
        "other/.bulkrc.json": { $prefix: "own", x: [["../src/values.js", [["two", "fromConfig"]]]] },
        "other/a.js": 'import "own/x"; console.log("result:", fromConfig);',
        "build.js": 'require("@rspack/core")({ ...require("./rspack.config"), entry: "./src/main.js" }, () => {});',
      },
      ["rspack.config.js"],
    );
    assert.equal(box.node(["build.js"]).output || box.resultOf("dist/main.js"), "2");
  });

  it("updates only the files whose imports changed, and the declarations", () =>
    withPage(async (tab) => {
      const part = (name) => `import "bulk/x"; console.log("ran ${name}", ${name}); import.meta.hot.accept();`;
      const box = project(["vite"], {
        "index.html":
          '<script type="module">import "bulk/x"; import "./src/a.js"; import "./src/b.js"; console.log("ran page", old);</script>',
        "src/a.js": part("fromHelper"),
        "src/b.js": part("fromConfig"),
        "serve.mjs": `${HEAD}import { createServer } from "vite";
          const server = await createServer({ plugins: [bulkImporter.vite({ types: true })], server: { host: "127.0.0.1", port: 0 } });
          console.log("url:", (await server.listen()).resolvedUrls.local[0]);`,
      });
      const seen = [];
      tab.on("console", (message) => message.text().startsWith("ran") && seen.push(message.text()));
      await box.whileRunning(["serve.mjs"], async () => {
        await tab.goto(
          await eventually(
            () => /url: (\S+)/.exec(box.log)?.[1],
            () => box.log,
          ),
        );
        await eventually(
          () => seen.length === 3,
          () => seen + box.log,
        );
        box.write({ "src/parts/new.js": "export const added = 1;" });
        await eventually(() => box.read("bulk-types/globals.d.ts").includes("added"), "the declarations");
        box.write({ "helper.js": 'module.exports = "two";' });
        await eventually(
          () => seen.length > 3,
          () => box.log,
        );
        await tab.waitForTimeout(500);
        assert.deepEqual(seen, ["ran fromHelper 1", "ran fromConfig 1", "ran page 1", "ran fromHelper 2"]);
      });
    }));

  describe("in Vitest", () => {
    const vitest = join(frameworks, "node_modules/vitest/vitest.mjs");
    const test = (body) => ({
      "src/a.test.js": `import { test, vi } from "vitest"; test("runs", () => import("./main.js")); ${body}`,
    });

    it("stays fresh with the cache on the disk", () => {
      const box = project(["vitest"], test(""), ["vite.config.mjs"]);
      return box.staysFreshBetweenRuns(
        () => resultIn(box.node([vitest, "run", "--experimental.fsModuleCache"]).output),
        { hasCache: false },
      );
    });

    it("runs again in watch mode", () => {
      const box = project(["vitest"], test(""), ["vite.config.mjs"]);
      return box.staysFreshWhileRunning([vitest, "--watch"], () => box.log.match(/(?<=result: ).*/g)?.at(-1), {
        skip: ["packages"],
        then: (reaches) => box.takesNearerConfig(reaches, "src"),
      });
    });

    it("mocks a real source, and finds related tests", () => {
      const box = project(["vitest"], test('vi.mock("./values.js", () => ({ one: "mock" }));'), ["vite.config.mjs"]);
      assert.match(box.node([vitest, "related", "--run", "src/values.js"]).output, /result: mock mock/);
      assert.match(box.node([vitest, "related", "--run", "helper.js"]).output, /result: mock mock/);
    });
  });
});
