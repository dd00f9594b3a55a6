const { cpSync } = require("node:fs");
const { join } = require("node:path");
const { COMPILERS } = require("../test/hosts/compilers");
const { Editor } = require("../test/hosts/tsserver");
const { root } = require("../test/support/babel");
const { Sandbox, command } = require("../test/support/sandbox");
const { median, printTable, range, timeRatios } = require("./measure");

const FILE = "src/internal/operators/timeout.ts";

/** The sources of rxjs, as published or after `adopt`. */
function rxjs(typescript, isBulk) {
  const plugins = isBulk ? [{ name: "babel-plugin-bulk-importer/typescript" }] : [];
  const compilerOptions = { plugins, strict: true, target: "es2022", module: "preserve", types: [], noEmit: true };
  const box = new Sandbox({ "package.json": {}, "tsconfig.json": { compilerOptions, include: ["src"] } });
  cpSync(join(root, "node_modules/rxjs/src"), box.install().link("node_modules/typescript", typescript).path("src"), {
    recursive: true,
  });
  if (isBulk) box.run("adopt", "--write");
  return box;
}

async function completionTimes(typescript, boxes) {
  const editors = boxes.map((box) => new Editor(typescript, box));
  const times = editors.map(() => []);
  for (const typed of range(150, (index) => `\nconst typed${index} = oper`)) {
    for (const [index, editor] of editors.entries()) {
      const start = performance.now();
      await editor.show(FILE, editor.box.read(FILE) + typed);
      await editor.at("completionInfo", FILE, `${typed}‸`);
      times[index].push(performance.now() - start);
    }
  }
  for (const editor of editors) editor.close();
  const [hand, bulk] = times.map((all) => median(all.slice(30)));
  return [`${hand.toFixed(0)} ms`, `${bulk.toFixed(0)} ms (${(bulk / hand).toFixed(2)})`];
}

module.exports = async function run() {
  const rows = [];
  for (const [version, typescript] of Object.entries(COMPILERS).sort()) {
    const [hand, bulk] = [false, true].map((isBulk) => rxjs(typescript, isBulk));
    const runs = [() => hand.node([join(typescript, "bin/tsc")]), () => bulk.node([command, "tsc"])];
    const [expected, found] = runs.map((each) => each().output.match(/TS\d+/g)?.join());
    if (expected !== found) throw new Error(`The twins differ: ${expected} and ${found}`);
    rows.push([`tsc ${version}`, ...timeRatios(runs)]);
    if (version < 7) rows.push([`completion, ${version}`, ...(await completionTimes(typescript, [hand, bulk]))]);
  }
  printTable("TypeScript on the sources of rxjs", ["", "by hand", "after `adopt`"], rows);
};
