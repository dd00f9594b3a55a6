const assert = require("node:assert/strict");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { graphOf } = require("./graphs");

const RUNS = Number(process.env.RUNS ?? 150);
const FIRST = Number(process.env.SEED ?? 0);
const BATCH = 150;

/** Loads each file in turn, and prints what each logged and made. */
const RUNNER = `import { readFileSync } from "node:fs";
  const outcomes = [];
  for (const file of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
    Object.assign(globalThis, { log: [], result: undefined });
    const error = await import(file).then(() => undefined, String);
    outcomes.push({ log, result, error });
  }
  console.log(JSON.stringify(outcomes));
  process.exit();`;

/** As a React Native web build resolves, with no pruning of its own. */
const BUNDLER = `require(${JSON.stringify(require.resolve("webpack", { paths: [root] }))})({
    mode: "none",
    entry: require("./entries.json"),
    output: { filename: "[name].cjs" },
    optimization: { sideEffects: false, emitOnErrors: true },
    resolve: { extensions: [".web.js", ".js"], conditionNames: ["react-native", "browser", "..."], mainFields: ["react-native", "browser", "module", "main"] },
    module: { rules: [{ test: /\\.js$/, resolve: { fullySpecified: false } }] },
  }, (error) => { if (error) throw error; });`;

function outcomesOf(box, files, flags = []) {
  const { stdout, stderr } = box.write({ "files.json": files }).node([...flags, "run.mjs", "files.json"]);
  assert.ok(stdout, stderr);
  return JSON.parse(stdout);
}

/** Writes a case and compiles it. Returns nothing where the build stops. */
function built(box, seed) {
  const { files, links, direct } = graphOf(seed);
  const inCase = (entries) => Object.fromEntries(entries.map(([name, content]) => [`${seed}/${name}`, content]));
  box.write(inCase(Object.entries(files)));
  for (const [name, target] of Object.entries(links)) box.link(`${seed}/${name}`, box.path(`${seed}/${target}`));
  const compiled = (name, caller) => box.compile(files[name], name, { cwd: box.path(`${seed}`), caller });
  try {
    const outputs = Object.keys(files)
      .filter((name) => `${files[name]}`.includes('"bulk/x"'))
      .map((name) => [name, compiled(name)]);
    box.write(
      inCase([
        ...outputs,
        ["src/bundled.js", compiled("src/bulk.js", { name: "babel-loader", bulkImporterTracked: "" })],
      ]),
    );
  } catch (error) {
    if (!/^BULK_/.test(error.code)) throw error;
    return undefined;
  }
  return { seed, direct, skips: direct && !/"(kit|..\/lib\/index.js)"/.test(box.read(`${seed}/src/bulk.js`)) };
}

/** `direct` may leave modules out, but all that it loads come in the twin's order. */
function agrees(hand, bulk, direct) {
  const expected = { ...hand, log: direct ? hand.log.filter((id) => bulk.log.includes(id)) : hand.log };
  return JSON.stringify(bulk) === JSON.stringify(expected);
}

function compareBatch(seeds, totals, differences) {
  const box = new Sandbox({ "run.mjs": RUNNER, "bundle.cjs": BUNDLER });
  const cases = seeds.flatMap((seed) => built(box, seed) ?? []);
  totals.stopped += seeds.length - cases.length;
  totals.skipped += cases.filter(({ skips }) => skips).length;
  const entries = cases.flatMap(({ seed }) =>
    ["hand", "bundled"].map((name) => [`${seed}-${name}`, `./${seed}/src/${name}.js`]),
  );
  assert.equal(box.write({ "entries.json": Object.fromEntries(entries) }).node(["bundle.cjs"]).output, "");

  const underNode = (flags) =>
    ["hand", "bulk"].map((name) =>
      outcomesOf(
        box,
        cases.map(({ seed }) => `./${seed}/src/${name}.js`),
        flags,
      ),
    );
  const tools = {
    Node: underNode([]),
    "Node in development": underNode(["--conditions=development"]),
    webpack: ["hand", "bundled"].map((name) =>
      outcomesOf(
        box,
        cases.map(({ seed }) => `./dist/${seed}-${name}.cjs`),
      ),
    ),
  };
  for (const [tool, [hand, bulk]] of Object.entries(tools)) {
    cases.forEach(({ seed, direct }, index) => {
      // A twin that does not run sets no standard.
      if (hand[index].error) return;
      totals.compared++;
      if (!agrees(hand[index], bulk[index], direct))
        differences.push({ seed, tool, hand: hand[index], bulk: bulk[index] });
    });
  }
  box.remove();
}

describe("generated module graphs", () => {
  it("give the twin's values and load order under Node and webpack, or stop the build", function () {
    this.timeout(0);
    const totals = { compared: 0, stopped: 0, skipped: 0 };
    const differences = [];
    for (let done = 0; done < RUNS; done += BATCH) {
      compareBatch(
        Array.from({ length: Math.min(BATCH, RUNS - done) }, (_, index) => FIRST + done + index),
        totals,
        differences,
      );
    }
    if (process.env.RUNS) console.log(totals, `${new Set(differences.map(({ seed }) => seed)).size} graphs differ`);
    assert.equal(
      differences
        .slice(0, 10)
        .map((each) => JSON.stringify(each))
        .join("\n"),
      "",
    );
    // Stopping always, or never skipping a barrel, would also agree.
    assert.ok(
      totals.compared > RUNS * 1.5 && totals.stopped < RUNS / 5 && totals.skipped > RUNS / 8,
      JSON.stringify(totals),
    );
  });
});
