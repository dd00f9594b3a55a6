const assert = require("node:assert/strict");
const { parse } = require("@babel/parser");
const fc = require("fast-check");
const { expand } = require("babel-plugin-bulk-importer/api");
const { babel, compile, optionsFor } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { programs } = require("./programs");

const CONFIGS = {
  "one offer for each name": { x: [["m", ["a", "B", "D", ["default", "c"]]]], y: [["n", [["*", "v"]]]] },
  "masks, clashes, types and side effects": {
    x: [["effect", []], ["./kinds.ts", ["_"]], ["globalThis", [["v", "_"]]], "import type { D } from 'm'"],
    y: [
      ["effect", []],
      ["globalThis.Math", [["abs", "x1"]]],
      ["n", ["c"]],
      ["./kinds.ts", ["a"]],
    ],
  },
};

function outcomeOf(action) {
  try {
    return action().replace(/[\s()]+/g, "");
  } catch (error) {
    if (error.name !== "BulkImportError") throw error;
    return error.code;
  }
}

function parses(text, filename) {
  const options = optionsFor(filename, text);
  try {
    parse(text, { sourceType: "module", allowUndeclaredExports: true, plugins: options.parserOpts.plugins });
    const printed = (code) =>
      babel.transformSync(code, {
        ...options,
        parserOpts: { ...options.parserOpts, allowUndeclaredExports: true },
      }).code;
    // An old Babel cannot always read what it has printed.
    return printed(printed(text)) !== undefined;
  } catch {
    // Such as a name that is declared twice.
    return false;
  }
}

describe(`the tree of Babel ${babel.version}, against that of the bare parser`, () => {
  for (const [title, config] of Object.entries(CONFIGS)) {
    for (const filename of ["input.jsx", "input.tsx"]) {
      it(`gives one result for each generated ${filename}, with ${title}`, () => {
        const { folder: cwd } = new Sandbox({ "kinds.ts": "export const a = 1, c = 2; export class B {}" });
        const numRuns = Number(process.env.RUNS ?? 500);
        const texts = fc
          .sample(programs(filename.endsWith(".tsx")), { seed: 7, numRuns })
          .filter((text) => parses(text, filename));
        const reprinted = (text) => compile(text, { $prefix: "none" }, { filename, comments: false });
        for (const text of texts) {
          const ofTree = outcomeOf(() => reprinted(compile(text, config, { cwd, filename })));
          assert.equal(
            outcomeOf(() => reprinted(expand(text, { cwd, filename, config }).code)),
            ofTree,
            text,
          );
        }
        assert.ok(texts.length > numRuns / 2, `only ${texts.length} parse`);
      });
    }
  }
});
