const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");
const { Snapshot } = require("../dist/catalog/snapshot");
const { parseFile } = require("../dist/files/parse-file");
const { applyToText } = require("../dist/transform/apply-to-text");
const { planFile } = require("../dist/transform/plan");
const { babel, plugin, tools } = require("../test/support/babel");
const { Sandbox } = require("../test/support/sandbox");
const { loadCorpus } = require("./corpus");
const { median, printTable } = require("./measure");

const ROUNDS = Number(process.env.ROUNDS ?? 7);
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
  return {
    "300 names": { files: listed(300), offered: names },
    "10,000 names": { files: listed(10_000), offered: padded(names, 10_000) },
    "a glob of 1,000 files": {
      files: { ".bulkrc.json": { all: [["./parts/*.ts", ["_"]]] }, ...Object.fromEntries(parts) },
    },
  };
}

/** Like any host, it reads the file and then compiles it. `variant` is the folder that holds that version of the file. */
function transformer(box, variant, plugins) {
  return (filename) =>
    babel.transformSync(box.read(`${variant}/${filename}`), {
      cwd: box.folder,
      filename,
      configFile: false,
      babelrc: false,
      presets,
      plugins,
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

/**
 * Each round runs every contender on every file, in a seeded random order: in any fixed order some
 * contender profits from the one before it. `typical` adds up each file's median time. `total` adds up
 * all of it, so it has garbage collection and the occasional full freshness check, and more noise.
 */
async function race(contenders, files) {
  const runs = Object.entries(contenders).map(([name, run]) => files.map((file) => ({ name, run, file, times: [] })));
  const all = runs.flat();
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647);
  for (let round = -2; round < ROUNDS; round++) {
    for (const each of all) each.turn = random();
    for (const { run, file, times } of all.sort((a, b) => a.turn - b.turn)) {
      const began = performance.now();
      await run(file);
      if (round >= 0) times.push(performance.now() - began);
    }
  }
  const sum = (values) => values.reduce((a, b) => a + b);
  const [typical, total] = [median, sum].map((summarise) =>
    runs.map((each) => sum(each.map(({ times }) => summarise(times)))),
  );
  const cells = runs.map(([{ name }], index) => [
    name,
    `${(typical[index] / typical[0]).toFixed(2)} (${(total[index] / total[0]).toFixed(2)})`,
  ]);
  return { perFile: typical[0] / files.length, ratios: new Map(cells) };
}

module.exports = async function run() {
  const corpus = loadCorpus();
  const columns = [];
  for (const [title, { files: setUp, offered }] of Object.entries(scenarios(corpus.names))) {
    const box = new Sandbox({ "package.json": {}, ...setUp });
    await sleep(50);
    const snapshot = new Snapshot({ folder: box.folder });
    const contenders = {
      "hand-written imports": transformer(box, "hand", []),
      "the same again (noise)": transformer(box, "hand", []),
      "this plugin, with a bulk import": transformer(box, "bulk", [plugin]),
      "this plugin, with none": transformer(box, "hand", [plugin]),
      ...(offered && (await peersFor(offered, box))),
    };
    const [baseline, , ours] = Object.values(contenders);
    const files = corpus.files.map(({ name, body }) => {
      const bulk = `import "bulk/all";\n${body}`;
      const byHand = applyToText(
        planFile(
          parseFile(box.path(name), bulk, () => ({})),
          snapshot,
        ),
        bulk,
      );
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
