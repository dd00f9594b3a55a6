const { Sandbox } = require("../test/support/sandbox");
const { inProcess, inTurns, printTable, range } = require("./measure");

/** Time, and the heap that is still held afterwards. */
const SCRIPT = (work) => `
  const babel = require("@babel/core"), fs = require("fs");
  const plugins = ["bulk-importer"];
  const transform = (code, filename = "a.js") => babel.transformSync(code, { filename, plugins, compact: false });
  for (let index = 0; index < 200; index++) babel.transformSync('import "bulk/x"; a(() => a);', { plugins: [["bulk-importer", { config: { x: [["lib", ["a"]]] } }]] });
  const heap = () => (gc(), process.memoryUsage().heapUsed / 1e6);
  const before = heap(), start = performance.now();
  ${work};
  console.log(JSON.stringify([performance.now() - start, heap() - before]));`;

const named = (length) => ({
  ".bulkrc.json": { x: range(length / 10, (entry) => [`lib${entry}`, range(10, (index) => `n${entry * 10 + index}`)]) },
});
const code = (lines) =>
  `import "bulk/x";\n${range(lines, (index) => `export const f${index} = (a) => n${index % 300}(a);`).join("\n")}`;
const globbed = (length) => ({
  ".bulkrc.json": { x: [["./parts/*.js", ["_"]]] },
  ...Object.fromEntries(range(length, (index) => [`parts/${index}.js`, `export let n${index};`])),
});
const ONE = 'transform(fs.readFileSync("a.js", "utf8"))';

const DIMENSIONS = {
  "lines in a file": [1000, (size) => [{ ...named(300), "a.js": code(size) }, ONE]],
  "files compiled": [
    300,
    (size) => [
      { ...named(300), "a.js": code(20) },
      `for (let index = 0; index < ${size}; index++) transform(fs.readFileSync("a.js", "utf8"), index + ".js")`,
    ],
  ],
  "names in the config": [10_000, (size) => [{ ...named(size), "a.js": code(20) }, ONE]],
  "files in a glob": [1000, (size) => [{ ...globbed(size), "a.js": code(20) }, ONE]],
  "edits in one watch session": [
    200,
    (size) => [
      { ...globbed(100), "a.js": code(20) },
      `for (let index = 0; index < ${size}; index++) { fs.writeFileSync("parts/99.js", "export let edit" + index); ${ONE}; }`,
    ],
  ],
};

module.exports = function run() {
  const rows = Object.entries(DIMENSIONS).map(([title, [usual, setUp]]) => {
    const cells = [usual, usual * 10].map((size) => {
      const [files, work] = setUp(size);
      const box = new Sandbox(files).install(["@babel/core"]);
      let held;
      const { time } = inTurns({ time: () => ([, held] = inProcess(box, SCRIPT(work), ["--expose-gc"]))[0] }, 3);
      return `${size.toLocaleString("en-US")}: ${time.toFixed(0)} ms, ${held.toFixed(1)} MB`;
    });
    return [title, ...cells];
  });
  printTable("Growth: time, and heap still held", ["", "usual", "ten times that"], rows);
};
