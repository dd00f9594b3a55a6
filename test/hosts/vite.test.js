const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");
const { eventually } = require("../support/sandbox");
const { withPage } = require("./browser");
const { Scenario, resultIn } = require("./scenario");

const page = { "index.html": '<script type="module" src="/src/main.js"></script>' };
const building = (watch) => `import { build } from "vite";
  await build({ logLevel: "error", build: { watch: ${watch}, lib: { entry: "src/main.js", formats: ["cjs"], fileName: () => "main.js" } } });`;
const serving = `import { createServer } from "vite";
  const server = await (await createServer({ server: { host: "127.0.0.1", port: 0 } })).listen();
  console.log("url:", server.resolvedUrls.local[0]);`;

for (const hasBabel of [true, false])
  describe(`Vite ${hasBabel ? "with" : "without"} Babel`, () => {
    const tools = ["vite", ...(hasBabel ? ["@rolldown/plugin-babel"] : [])];
    const vite = (files) => new Scenario({ docs: ["vite.config.mjs"], tools, hasBabel, files: { ...page, ...files } });

    it("builds a web worker", () => {
      const box = vite({
        "build.mjs":
          'import { build } from "vite"; await build({ logLevel: "error", worker: { rolldownOptions: { output: { entryFileNames: "worker.js" } } } });',
        "index.html":
          '<script type="module">new Worker(new URL("./src/main.js", import.meta.url), { type: "module" });</script>',
      });
      assert.equal(
        box.node(["build.mjs"]).output.trim() || box.resultOf("dist/worker.js"),
        "1 1 undefined undefined undefined",
      );
    });

    it("builds fresh", () => {
      const box = vite({ "build.mjs": building("null") });
      return box.staysFreshBetweenRuns(() => box.node(["build.mjs"]).output.trim() || box.resultOf("dist/main.js"), {
        hasCache: false,
      });
    });

    it("stays fresh in build --watch", () => {
      const box = vite({ "build.mjs": building("{}") });
      return box.staysFreshWhileRunning(["build.mjs"], () => box.resultOf("dist/main.js"), { skip: ["packages"] });
    });

    it("reloads an open page from the dev server, and recovers from a broken config", () =>
      withPage(async (tab) => {
        const box = vite({ "serve.mjs": serving });
        let result;
        tab.on("console", (message) => message.text().startsWith("result:") && (result = resultIn(message.text())));
        const current = async () => {
          const url = /url: (\S+)/.exec(box.log)?.[1];
          if (url && tab.url() === "about:blank") await tab.goto(url);
          return result;
        };
        await box.staysFreshWhileRunning(["serve.mjs"], current, {
          skip: ["packages"],
          then: (reaches) => box.recovers(reaches, "1 2 number undefined undefined"),
        });
      }));

    it("scans the packages behind bulk imports, and behind the files that they lead to", async () => {
      const script = `${serving}
      await server.environments.client.depsOptimizer.scanProcessing;
      const { optimized, discovered } = server.environments.client.depsOptimizer.metadata;
      console.log("found:", Object.keys({ ...optimized, ...discovered }).sort().join());
      process.exit();`;
      const box = vite({
        "serve.mjs": script,
        "bulk.config.js":
          'module.exports = { x: [["kit", ["always"]], ["unused", ["_"]], ["date-fns", ["_"], { direct: true }], ["./src/parts/*.js", ["_"]]] };',
        "node_modules/unused/package.json": { name: "unused" },
        "node_modules/unused/index.js": 'exports.query = require("./binding.node");',
        "src/main.js": 'import "bulk/x"; console.log(always, addDays, old);',
        "src/parts/old.js": 'import chunk from "lodash-es/chunk.js"; export const old = chunk;',
      }).install(["date-fns", "lodash-es"]);
      const { output } = box.node(["serve.mjs"]);
      assert.match(output, /found: date-fns\/addDays,kit,lodash-es\/chunk.js\n/);
      assert.doesNotMatch(output, /could not be resolved|Failed/);
    });
  });

for (const hasBabel of [true, false])
  describe(`Rollup ${hasBabel ? "with" : "without"} Babel`, () => {
    const options = `import config from "./rollup.config.mjs";
    const options = { ...config, input: "src/main.js", external: ["kit"], output: { file: "dist/main.js", format: "cjs" } };`;
    const rollup = (script) =>
      new Scenario({
        docs: ["rollup.config.mjs"],
        tools: ["rollup", "@rollup/plugin-babel"],
        hasBabel,
        files: { "build.mjs": options + script },
      });

    it("stays fresh with a cache that is kept between runs", () => {
      const box = rollup(`import fs from "node:fs"; import { rollup } from "rollup";
      const bundle = await rollup({ ...options, cache: fs.existsSync("cache.json") ? JSON.parse(fs.readFileSync("cache.json")) : undefined });
      await bundle.write(options.output);
      fs.writeFileSync("cache.json", JSON.stringify(bundle.cache));`);
      return box.staysFreshBetweenRuns(() => box.node(["build.mjs"]).output.trim() || box.resultOf("dist/main.js"), {
        hasCache: hasBabel,
      });
    });

    it("stays fresh in watch mode, and recovers from a broken config", async () => {
      const box = rollup(
        'import { watch } from "rollup"; watch(options).on("event", ({ error }) => error && console.log(error.message));',
      );
      await box.staysFreshWhileRunning(["build.mjs"], () => box.resultOf("dist/main.js"), {
        async then(reaches) {
          await box.recovers(reaches, "1 2 number undefined number");
          if (hasBabel) return;
          box.write({ "src/parts": null });
          await eventually(
            () => box.log.includes("There is no folder"),
            () => box.log,
          );
          await sleep(400);
          box.write({ "src/parts/back.js": "export const fromGlob = 1;" });
          await reaches("1 2 number number number", "after the glob's folder is back");
        },
      });
    });
  });

describe("Rollup, where the plugin cannot see all", () => {
  const build = (files, options) =>
    new Scenario({
      tools: ["rollup", "@rollup/plugin-babel", "@babel/preset-react"],
      hasBabel: false,
      files: {
        "build.mjs": `import { rollup } from "rollup"; import { babel } from "@rollup/plugin-babel"; import bulk from "babel-plugin-bulk-importer/unplugin";
          await rollup({ ${options} }).catch(({ message }) => console.log(message));`,
        ...files,
      },
    }).node(["build.mjs"]).output;

  it("stops at a JSX factory that only another plugin's options name", () =>
    assert.match(
      build(
        { "src/wild.js": "export const h = 1;", "a.jsx": 'import "bulk/x"; <a />;' },
        'input: "a.jsx", plugins: [bulk.rollup(), babel({ babelHelpers: "bundled", presets: [["@babel/preset-react", { pragma: "h" }]] })]',
      ),
      /BULK_UNBOUND_NAME[^]*import { h } from "bulk\/x"/,
    ));

  it("stops at a bulk import that `external` would let through", () =>
    assert.match(
      build(
        { "a.es6": 'import "bulk/x";' },
        'input: "a.es6", external: (id) => !id.endsWith("es6"), plugins: [bulk.rollup()]',
      ),
      /BULK_NOT_EXPANDED/,
    ));
});
