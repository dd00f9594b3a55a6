const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");
const { Snapshot } = require("../../dist/project/snapshot");
const { fingerprint } = require("babel-plugin-bulk-importer/config");
const { babel, errorOf, plugin } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

/** One options object for all calls, as a long-running host has. */
function session(files) {
  const box = new Sandbox(files);
  const plugins = [plugin];
  const transform = (code, filename = "main.js") =>
    babel.transformSync(code, { cwd: box.folder, filename, configFile: false, plugins });
  const sourceOf = (name = "a", filename) =>
    /from "(.*)"/.exec(transform(`import "bulk/x"; ${name}();`, filename).code)?.[1];
  return { box, transform, sourceOf };
}

const offering = (source, selector = "a") => ({ x: [[source, [selector]]] });

describe("freshness within one process", () => {
  it("sees edits of the same size, made within one tick of the clock", () => {
    const { box, sourceOf } = session({});
    for (let round = 0; round < 50; round++) {
      box.write({ ".bulkrc.json": offering(`v${round % 10}`) });
      assert.equal(sourceOf(), `v${round % 10}`);
    }
  });

  it("sees a config appear, be outranked, break, be mended and go", () => {
    const { box, sourceOf } = session({});
    assert.equal(errorOf(sourceOf).code, "BULK_NO_CONFIG");
    box.write({ "bulk/exports.json": offering("last") });
    assert.equal(sourceOf(), "last");
    box.write({ ".config/bulkrc": offering("first") });
    assert.equal(sourceOf(), "first");
    box.write({ ".config/bulkrc": "{ [" });
    assert.equal(errorOf(sourceOf).code, "BULK_CONFIG_SYNTAX");
    box.write({ ".config/bulkrc": null });
    assert.equal(sourceOf(), "last");
  });

  for (const [config, helper, exporting] of [
    ["bulk.config.cjs", "helper.cjs", "module.exports ="],
    ["bulk.config.cjs", "helper.json", ""],
    ["bulk.config.mjs", "helper.mjs", "export default"],
    ["bulk.config.ts", "helper.ts", "export default"],
  ]) {
    it(`sees an edit to ${helper}, which ${config} imports, also after it failed`, () => {
      const load = config.endsWith("cjs")
        ? `const source = require("./${helper}"); module.exports =`
        : `import source from "./${helper}"; export default`;
      const { box, sourceOf, transform } = session({
        [config]: `${load} { x: [[source, ["a"]]] };`,
        [helper]: `${exporting} "one"`,
      });
      if (helper.endsWith("cjs")) require(box.path(helper));
      assert.equal(sourceOf(), "one");
      assert.ok(transform("").externalDependencies.has(box.path(helper)));
      box.write({ [helper]: `${exporting} "broken` });
      assert.equal(errorOf(sourceOf).code, "BULK_CONFIG_UNREADABLE");
      box.write({ [helper]: `${exporting} "two"` });
      assert.equal(sourceOf(), "two");
    });
  }

  it("sees a missing file appear, that a config imports", () => {
    const { box, sourceOf } = session({ "bulk.config.js": 'module.exports = { x: [[require("./later"), ["a"]]] };' });
    assert.equal(errorOf(sourceOf).code, "BULK_CONFIG_UNREADABLE");
    box.write({ "later.js": 'module.exports = "lib";' });
    assert.equal(sourceOf(), "lib");
  });

  it("sees a package installed, and upgraded by a moved link", () => {
    const version = (number, name) => ({
      [`store/${number}/node_modules/kit/package.json`]: { version: number },
      [`store/${number}/node_modules/kit/index.js`]: `export let ${name};`,
    });
    const { box, sourceOf } = session({
      ".bulkrc.json": offering("kit", "_"),
      ...version("1", "old"),
      ...version("2", "a"),
    });
    assert.equal(errorOf(sourceOf).code, "BULK_SOURCE_MISSING");
    box.link("node_modules/kit", box.path("store/1/node_modules/kit"));
    assert.equal(sourceOf(), undefined);
    box.link("node_modules/kit", box.path("store/2/node_modules/kit"));
    assert.equal(sourceOf(), "kit");
  });

  it("declares to Babel the files that it read, all of which exist", () => {
    const { box, transform } = session({
      ".bulkrc.json": {
        $import: "more.json",
        x: [
          ["./index.js", ["_"]],
          ["./untouched.js", ["b"]],
        ],
      },
      "more.json": offering("kit", "_"),
      "index.js": 'export * from "./inner.js";',
      "inner.js": "export let c;",
      "untouched.js": "",
      "node_modules/kit/package.json": { dependencies: { inner: "1" } },
      "node_modules/kit/index.js": 'export * from "inner";',
      "node_modules/inner/package.json": {},
      "node_modules/inner/index.js": "export let d;",
    });
    const expected = [
      ".bulkrc.json",
      "more.json",
      "index.js",
      "inner.js",
      "node_modules/kit/package.json",
      "node_modules/inner/package.json",
    ];
    assert.deepEqual([...transform("").externalDependencies].sort(), expected.map((name) => box.path(name)).sort());
  });

  it("sees a file behind a barrel turn from a value into a type, and into a barrel", () => {
    const { box, transform, sourceOf } = session({
      ".bulkrc.json": { x: [["./ui/index.ts", ["_"], { direct: true }]] },
      "ui/index.ts": 'export { a } from "./a.ts";',
      "ui/a.ts": "export const a = 1;",
      "ui/deep.ts": "export const a = 1;",
    });
    assert.equal(sourceOf(), "./ui/a.ts");
    box.write({ "ui/a.ts": "export type a = 1;" });
    assert.equal(sourceOf(), undefined);
    box.write({ "ui/a.ts": '// export const a = 1;\nexport * from "./deep.ts";' });
    assert.equal(sourceOf(), "./ui/deep.ts");
    assert.ok(transform("").externalDependencies.has(box.path("ui/deep.ts")));
  });

  it("waits for no path below a file", () => {
    const box = new Sandbox({ ".bulkrc.json": offering("./lib.js", "_"), "lib.js": "export let a;" });
    const { absent } = new Snapshot({ folder: box.folder }).inputs;
    assert.ok(absent.includes(box.path("lib.d.ts")));
    assert.deepEqual(
      absent.filter((path) => path.startsWith(box.path("lib.js/"))),
      [],
    );
  });

  describe("with a large glob, where a burst of files skips the full check", () => {
    const parts = Object.fromEntries(
      Array.from({ length: 600 }, (_, index) => [`parts/p${index}.js`, `export let n${index};`]),
    );
    async function warmed() {
      const opened = session({ ".bulkrc.json": offering("./parts/*.js", "_"), ...parts });
      await sleep(50);
      for (const name of ["first.js", "second.js"]) opened.sourceOf("n1", name);
      return opened;
    }

    it("sees a name that moved, a new file, a removed file and a config edit at once", async () => {
      const { box, sourceOf } = await warmed();
      box.write({ "parts/p1.js": "", "parts/p2.js": "export let n1;" });
      assert.equal(sourceOf("n1", "a.js"), "./parts/p2.js");
      box.write({ "parts/new.js": "export let added;" });
      assert.equal(sourceOf("added", "b.js"), "./parts/new.js");
      box.write({ "parts/p3.js": null });
      assert.equal(sourceOf("n3", "c.js"), undefined);
      box.write({ ".bulkrc.json": offering("lib", "n4") });
      assert.equal(sourceOf("n4", "d.js"), "lib");
    });

    it("sees a new JSX factory at once", async () => {
      const { box } = await warmed();
      const compile = (code, name) => box.compile(`/** @jsx h */\nimport "bulk/x"; ${code}`, name);
      for (const name of ["a.jsx", "b.jsx"]) compile("n1();", name);
      box.write({ "parts/p9.js": "export let h;" });
      assert.match(compile("<p />;", "c.jsx"), /import \{ h \} from/);
    });

    it("needs no globals that a browser-like test environment lacks", () => {
      const box = new Sandbox({ ".bulkrc.json": offering("./parts/*.js", "_"), ...parts }).install(["@babel/core"]);
      const script = `globalThis.performance = { now: Date.now }; delete globalThis.TextDecoder;
        const options = { filename: "a.js", plugins: ["bulk-importer"] };
        for (const n of [1, 2]) console.log(require("@babel/core").transformSync('import "bulk/x"; n' + n, options).code);`;
      assert.match(box.node(["-e", script]).output, /import \{ n2 \} from/);
    });

    it("sees a new clash when a file is built again, or after a pause", async () => {
      const { box, sourceOf } = await warmed();
      box.write({ "parts/p7.js": "export let n1;" });
      assert.equal(errorOf(() => sourceOf("n1", "second.js")).code, "BULK_AMBIGUOUS_NAME");
      box.write({ "parts/p8.js": "export let n2;" });
      await sleep(200);
      assert.equal(errorOf(() => sourceOf("n2", "third.js")).code, "BULK_AMBIGUOUS_NAME");
    });
  });
});

describe("fingerprint()", () => {
  const files = {
    ".bulkrc.json": {
      x: [
        ["./parts/*.js", ["_"]],
        ["kit", ["_"]],
      ],
    },
    "parts/a.js": "export const a = 1;\n",
    "node_modules/kit/package.json": '{\n"version": "1"\n}',
  };

  it("is the same in another folder, and with other line ends", () => {
    const windows = {
      "parts/a.js": "export const a = 1;\r\n",
      "node_modules/kit/package.json": '{\r\n"version": "1"\r\n}',
    };
    assert.equal(
      fingerprint({ cwd: new Sandbox(files).folder }),
      fingerprint({ cwd: new Sandbox({ ...files, ...windows }).folder }),
    );
  });

  it("changes with what can change the output, and with nothing else", () => {
    const box = new Sandbox(files);
    const changes = (edit) => fingerprint({ cwd: box.folder }) !== fingerprint({ cwd: box.write(edit).folder });
    assert.ok(!changes({ "parts/a.js": "export const a = 2;" }));
    assert.ok(!changes({ "parts/a.test.js": "export let z;", "notes.txt": "" }));
    assert.ok(changes({ "parts/a.js": "export const b = 2;" }));
    assert.ok(changes({ "parts/b.js": "" }));
    assert.ok(changes({ "node_modules/kit/package.json": { version: "2" } }));
    assert.ok(changes({ ".bulkrc.json": { x: [] } }));
  });

  it("follows how a file behind a barrel declares its name, and not its body", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["./index.ts", ["_"], { direct: true }]] },
      "index.ts": 'export { a } from "./a";',
      "a.ts": "export const a = 1;",
    });
    const changes = (text) =>
      fingerprint({ cwd: box.folder }) !== fingerprint({ cwd: box.write({ "a.ts": text }).folder });
    const edits = [
      "export const a = 2;",
      "export type a = 2;",
      "const a = 1; export { a };",
      "const a = 2; export { a };",
    ];
    assert.deepEqual(edits.map(changes), [false, true, true, false]);
  });
});

describe("a monorepo", () => {
  const app = (name) => ({
    [`packages/${name}/package.json`]: {},
    [`packages/${name}/.babelrc`]: { plugins: ["bulk-importer"] },
    [`packages/${name}/.bulkrc.json`]: { $import: "../../shared/bulk.json", x: [["./src/own/*.js", ["_"]]] },
    [`packages/${name}/src/own/${name}.js`]: "export let own;",
    [`packages/${name}/src/main.js`]: 'import "bulk/x"; own(shared);',
  });

  it("builds the same from any working directory", () => {
    const box = new Sandbox({
      ...app("one"),
      ...app("two"),
      "shared/bulk.json": offering("./helpers.js", "_"),
      "shared/helpers.js": "export let shared;",
    }).install(["@babel/core"]);
    const script = `for (const name of ["one", "two"]) {
      const folder = ${JSON.stringify(box.path("packages"))} + "/" + name;
      console.log(require("@babel/core").transformFileSync(folder + "/src/main.js", { babelrcRoots: true }).code);
      console.log(require("babel-plugin-bulk-importer/config").fingerprint({ cwd: folder }));
    }`;
    const outputs = [".", "packages/one", "packages/two/src", "shared"].map(
      (cwd) => box.node(["-e", script], { cwd }).output,
    );
    assert.equal(new Set(outputs).size, 1);
    assert.match(
      outputs[0],
      /"..\/..\/..\/shared\/helpers.js";\nimport { own } from ".\/own\/one.js"[^]*".\/own\/two.js"/,
    );
  });
});
