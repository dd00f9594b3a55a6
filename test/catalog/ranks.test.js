const assert = require("node:assert/strict");
const fc = require("fast-check");
const { compile } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const EXPORTS = { "./p.js": ["a", "b", "fetch"], "./q.js": ["b", "c"], "./r.js": ["a", "c", "d"] };
const NAMES = ["a", "b", "c", "d", "fetch"];

/** The rules as the manual gives them, written without the catalog. */
function expected(entries, name) {
  const named = new Set();
  const wildcard = new Set();
  for (const [source, selectors] of entries) {
    const pairs = selectors.filter((each) => each !== "_").map((each) => (Array.isArray(each) ? each : [each, each]));
    for (const [from, to] of pairs) if (to === name) named.add(`${from} ${source}`);
    const isLeftOut = pairs.some(([from]) => from === name);
    if (selectors.includes("_") && EXPORTS[source].includes(name) && !isLeftOut) wildcard.add(`${name} ${source}`);
  }
  const [winner, rival] = named.size > 0 ? named : wildcard;
  const clashesWithGlobal = named.size === 0 && winner && name === "fetch";
  return rival || clashesWithGlobal ? "BULK_AMBIGUOUS_NAME" : (winner ?? "global");
}

describe("selectors and ranks", () => {
  const box = new Sandbox(
    Object.fromEntries(Object.entries(EXPORTS).map(([file, names]) => [file, `export let ${names};`])),
  );
  const name = fc.constantFrom(...NAMES);
  const selector = fc.oneof(
    fc.constant("_"),
    fc.constant("_"),
    name,
    fc.tuple(name, name),
    fc.tuple(name, fc.constant("_")),
  );
  const entries = fc.array(
    fc.tuple(fc.constantFrom(...Object.keys(EXPORTS)), fc.array(selector, { minLength: 1, maxLength: 3 })),
    { maxLength: 3 },
  );

  function actual(config, code) {
    try {
      const [, imported, source] =
        /import { (\w+).* from "(.*)"/.exec(compile(code, config, { cwd: box.folder })) ?? [];
      return imported ? `${imported} ${source}` : "global";
    } catch (error) {
      return error.code;
    }
  }

  it("follow the rules, in one exporter, across two, and through nesting", () => {
    const property = fc.property(entries, entries, name, (first, second, used) => {
      const config = {
        first,
        second,
        flat: [...second, ...first],
        nested: [
          ["bulk/first", ["_"]],
          ["bulk/second", ["_"]],
        ],
      };
      for (const imports of [
        'import "bulk/flat";',
        'import "bulk/first"; import "bulk/second";',
        'import "bulk/nested";',
      ]) {
        assert.equal(actual(config, `${imports} ${used}();`), expected(config.flat, used), imports);
        assert.equal(actual(config, `${imports} (${used}) => ${used}();`), "global");
      }
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});
