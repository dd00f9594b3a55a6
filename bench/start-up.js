const { Sandbox } = require("../test/support/sandbox");
const { inProcess, inTurns, printTable } = require("./measure");

const ROUNDS = 21;

/**
 * Milliseconds that `measured` takes in a new process, after `before`. The garbage of `before` is collected
 * first: otherwise that takes 20 ms of whatever comes next.
 */
const timed = (box, before, measured) => () =>
  inProcess(
    box,
    `(async () => { ${before}; gc(); const start = performance.now(); ${measured}; console.log(performance.now() - start); })()`,
    ["--expose-gc"],
  );

function loading() {
  const names = Array.from({ length: 300 }, (_, index) => `name${index}`);
  const box = new Sandbox({ "package.json": {}, ".bulkrc.json": { x: [["lib", names]] } }).install(["@babel/core"]);
  const transform = (code, plugins, count = 1) =>
    `for (let plugins = ${plugins}, left = ${count}; left-- > 0; ) require("@babel/core").transformSync(${JSON.stringify(code)}, { filename: "a.js", plugins })`;
  const [byHand, ours, empty] = ['import { name1 } from "lib"; name1();', '["bulk-importer"]', "[() => ({})]"];
  const warm = transform(byHand, empty);
  const with30 = (plugins) => timed(box, "", transform(byHand, plugins, 30))();
  return inTurns(
    {
      "loading Babel, and a first file": timed(box, "", warm),
      "then the plugin, a JSON config of 300 names, and a file with no bulk import": timed(
        box,
        warm,
        transform(byHand, ours),
      ),
      "the same, and a file with one": timed(box, warm, transform('import "bulk/x"; name1();', ours)),
      "`/api` and the same config": timed(
        box,
        "",
        `require("babel-plugin-bulk-importer/api").expand("", { filename: "a.js" })`,
      ),
      "the same, with the parser and a file to expand": timed(
        box,
        "",
        `require("babel-plugin-bulk-importer/api").expand('import "bulk/x"; name1();', { filename: "a.js" })`,
      ),
      "all that it adds to a process of 30 files": () => with30(ours) - with30(empty),
    },
    ROUNDS * 3,
  );
}

function listing() {
  const box = new Sandbox({ "package.json": {} }).install(["@babel/core", "date-fns", "lodash-es", "@mui/material"]);
  const transform = (source, selector, name, syntax = "") =>
    `require("@babel/core").transformSync('import "bulk/x"; ${name};', { filename: "a.js", parserOpts: { plugins: [${syntax}] }, plugins: [["bulk-importer", { config: { x: [["${source}", ["${selector}"]]] } }]] })`;
  const list = (source, name, more = "", syntax) => [
    `listing ${source} for a wildcard${more}`,
    timed(box, transform("lib", "a", "a", syntax), transform(source, "_", name, syntax)),
  ];
  const lists = [
    list("date-fns", "addDays"),
    list("date-fns", "addDays", ", with its types", '"typescript"'),
    list("date-fns", "unknown", ", with its other builds"),
    list("lodash-es", "chunk"),
    list("@mui/material", "Button"),
  ];
  return inTurns(Object.fromEntries(lists), ROUNDS);
}

function running() {
  const fromDateFns = (name) => `{ ${name} } from "date-fns/${name}"`;
  const cases = [
    ["date-fns", ["addDays", "isAfter", "startOfWeek"], fromDateFns],
    ["date-fns", ["addDays", "isAfter", "format"], fromDateFns],
    ["lodash-es", ["chunk", "debounce", "sum"], (name) => `${name} from "lodash-es/${name}.js"`],
  ];
  return cases.map(([source, names, deep]) => {
    const box = new Sandbox({ ".bulkrc.json": { x: [[source, ["_"], { direct: true }]] } }).install([source]);
    const use = `export default [${names}];`;
    box.write({
      "barrel.mjs": `import { ${names} } from "${source}"; ${use}`,
      "direct.mjs": box.compile(`import "bulk/x"; ${use}`, "direct.mjs"),
      "deep.mjs": names.map((name) => `import ${deep(name)};`).join("") + use,
    });
    const times = inTurns(
      Object.fromEntries(
        ["barrel", "direct", "deep"].map((name) => [name, timed(box, "", `await import("./${name}.mjs")`)]),
      ),
      ROUNDS,
    );
    return [
      `${source}: ${names.join(", ")}`,
      ...Object.values(times).map((time) => `${time.toFixed(0)} ms`),
      `${(times.barrel / times.direct).toFixed(1)} times`,
    ];
  });
}

module.exports = function run() {
  const rows = Object.entries({ ...loading(), ...listing() }).map(([name, time]) => [name, `${time.toFixed(0)} ms`]);
  printTable("Once per process", ["", "time"], rows);
  printTable(
    "Loading three functions in Node",
    ["", "barrel", "`direct`", "by hand", "`direct` is faster by"],
    running(),
  );
};
