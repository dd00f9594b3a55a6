const assert = require("node:assert/strict");
const { statSync } = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");
const { expand } = require("../dist/entries/api");
const { babel, plugin, tools } = require("../test/support/babel");
const { Sandbox } = require("../test/support/sandbox");
const { loadCorpus } = require("./corpus");
const { printTable } = require("./measure");
const { race } = require("./race");

const presets = [
  tools.resolve("@babel/preset-typescript"),
  [tools.resolve("@babel/preset-react"), { runtime: "automatic" }],
];

const padded = (names, length) => Array.from({ length }, (_, index) => names[index] ?? `decoy${index}`);
/** Three names to a module, about as the corpus has them. */
const moduleOf = (index) => `module${Math.floor(index / 3)}`;

function scenarios(names) {
  const listed = (length) => ({
    ".bulkrc.json": { all: padded(names, length).map((name, index) => [moduleOf(index), [name]]) },
  });
  const parts = padded(names, 1000).map((name, index) => [`parts/part${index}.ts`, `export class ${name} {}`]);
  const globbed = { ".bulkrc.json": { all: [["./parts/*.ts", ["_"]]] }, ...Object.fromEntries(parts) };
  return {
    "300 names": { files: listed(300), offered: names },
    "10,000 names": { files: listed(10_000), offered: padded(names, 10_000) },
    "a glob of 1,000 files": { files: globbed },
    "the glob, called as Jest does": { files: globbed, caller: { name: "babel-jest" } },
  };
}

/** Like any host, it reads the file and then compiles it. `variant` is the folder that holds that version of the file. */
function transformer(box, variant, plugins, caller) {
  return (filename) =>
    babel.transformSync(box.read(`${variant}/${filename}`), {
      cwd: box.folder,
      // To the plugin, a file that comes twice is a rebuild.
      filename: filename.replace("file", variant),
      configFile: false,
      babelrc: false,
      presets,
      plugins,
      caller,
    }).code;
}

async function peersFor(offered, box) {
  const plain = transformer(box, "cut", []);
  const { createUnimport } = await import("unimport");
  const imports = offered.map((name, index) => ({ name, from: moduleOf(index) }));
  const autoImport = transformer(box, "cut", [
    [
      require.resolve("babel-plugin-auto-import"),
      { declarations: imports.map(({ name, from }) => ({ members: [name], path: from })) },
    ],
  ]);
  // unimport runs on Babel's output, as unplugin-auto-import places it.
  const unimport = (options) => {
    const context = createUnimport({ imports, ...options });
    return async (name) => (await context.injectImports(plain(name), name)).code;
  };
  return {
    "babel-plugin-auto-import": autoImport,
    "unimport, regex": unimport({}),
    "unimport, AST": unimport({ parser: "acorn" }),
  };
}

/** The least that any plugin costs which runs before the others and checks its config before each file. */
function floor(box) {
  const config = box.path(".bulkrc.json");
  return () => ({ pre: () => void statSync(config) });
}

module.exports = async function run() {
  const corpus = loadCorpus();
  const columns = [];
  for (const [title, { files: setUp, offered, caller }] of Object.entries(scenarios(corpus.names))) {
    const box = new Sandbox({ "package.json": {}, ...setUp });
    await sleep(50);
    const using = (variant, ...plugins) => transformer(box, variant, plugins, caller);
    const contenders = {
      "hand-written imports": using("hand"),
      "the same again (noise)": using("hand"),
      "the floor: a `pre` hook and one `stat`": using("hand", floor(box)),
      "this plugin, with a bulk import": using("bulk", plugin),
      "this plugin, with none": using("hand", plugin),
      ...(offered && (await peersFor(offered, box))),
    };
    const [baseline, , , ours] = Object.values(contenders);
    const files = corpus.files.map(({ name, body }) => {
      const bulk = `import "bulk/all";\n${body}`;
      const byHand = expand(bulk, { filename: name, cwd: box.folder }).code;
      box.write({ [`cut/${name}`]: body, [`bulk/${name}`]: bulk, [`hand/${name}`]: byHand });

      const imported = (code) =>
        code
          .match(/^import .*/gm)
          ?.join("\n")
          .replaceAll("'", '"');
      assert.equal(imported(ours(name)), imported(baseline(name)));
      return name;
    });
    columns.push({ title, ...(await race(contenders, files)) });
  }
  const rows = [...columns[0].ratios.keys()].map((name) => [
    name,
    ...columns.map(({ ratios }) => ratios.get(name) ?? "n/a"),
  ]);
  const title = `Transform time, ${corpus.files.length} files at ${columns[0].perFile.toFixed(1)} ms each`;
  printTable(title, ["", ...columns.map((column) => column.title)], rows);
};
