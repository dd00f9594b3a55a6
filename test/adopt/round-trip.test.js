const assert = require("node:assert/strict");
const fc = require("fast-check");
const { Sandbox } = require("../support/sandbox");
const { bindingsOf } = require("./bindings");

const EXPORTS = { one: ["a", "b", "c"], two: ["d", "e", "a"], "./three.js": ["f", "g"], four: ["h", "fetch"] };
const NAMES = [...new Set(Object.values(EXPORTS).flat())];

const declaration = fc.oneof(
  { weight: 1, arbitrary: fc.record({ effect: fc.constantFrom("polyfill", "./a.css", "./b.css") }) },
  {
    weight: 5,
    arbitrary: fc.constantFrom(...Object.keys(EXPORTS)).chain((source) =>
      fc.record({
        source: fc.constant(source),
        names: fc.shuffledSubarray(EXPORTS[source], { minLength: 1 }),
        renames: fc.boolean(),
        hasDefault: fc.boolean(),
        isTall: fc.boolean(),
        comment: fc.constantFrom("", " // note"),
      }),
    ),
  },
);
const fileModel = fc.record({
  declarations: fc.array(declaration, { maxLength: 6 }),
  used: fc.subarray([...NAMES, "renamed", "Main"], { minLength: 6 }),
  quote: fc.constantFrom('"', "'"),
  semicolon: fc.constantFrom(";", ""),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  mark: fc.constantFrom("", "\ufeff"),
  usesGlobals: fc.boolean(),
});

function print({ declarations, used, quote, semicolon, lineEnd, mark, usesGlobals }) {
  const bound = new Set();
  const isNew = (local) => !bound.has(local) && bound.add(local);
  const lines = declarations.flatMap(({ effect, source, names, renames, hasDefault, isTall, comment }) => {
    if (effect) return `import ${quote}${effect}${quote}${semicolon}`;
    const list = names.flatMap((name, index) =>
      renames && index === 1 && isNew("renamed") ? `${name} as renamed` : isNew(name) ? name : [],
    );
    const braces = isTall ? `{${lineEnd}  ${list.join(`,${lineEnd}  `)},${lineEnd}}` : `{ ${list.join(", ")} }`;
    return list.length === 0
      ? []
      : `import ${hasDefault && isNew("Main") ? "Main, " : ""}${braces} from ${quote}${source}${quote}${semicolon}${comment}`;
  });
  const body = `${lineEnd}export  const all = [${used.filter((name) => usesGlobals || bound.has(name))}]${semicolon} /* end */${lineEnd}`;
  return {
    text: `${mark}// head${lineEnd}${lines.map((line) => line + lineEnd).join("")}${body}`,
    head: `${mark}// head${lineEnd}`,
    body,
  };
}

/** For each side-effect import, the modules that are loaded before it. */
function barriers(text) {
  const loads = [...text.matchAll(/(import|from) ["'](.*?)["']/g)].map(([, word, source]) => ({
    source,
    isEffect: word === "import",
  }));
  const before = (source) =>
    [
      ...new Set(
        loads
          .slice(
            0,
            loads.findIndex((load) => load.source === source),
          )
          .map((load) => load.source),
      ),
    ].sort();
  const effects = [...new Set(loads.filter(({ isEffect }) => isEffect).map(({ source }) => source))];
  return { effects, beforePolyfill: effects.includes("polyfill") ? before("polyfill") : [] };
}

describe("adopt, then eject", () => {
  it("restores the same bindings, side effects and text", () => {
    let adopted = 0;
    const property = fc.property(
      fc.array(fileModel, { minLength: 40, maxLength: 40 }),
      fc.boolean(),
      (models, named) => {
        const files = models.map(print);
        const x = [
          ["four", EXPORTS.four],
          ["one", [...EXPORTS.one, ["default", "Main"]]],
        ];
        const y = [
          ["./three.js", EXPORTS["./three.js"]],
          ["two", EXPORTS.two],
        ];
        const box = new Sandbox({
          ".bulkrc.json": { x, y },
          ...Object.fromEntries(files.map(({ text }, index) => [`${index}.js`, text])),
        });
        const flags = named ? ["--write", "--named"] : ["--write"];
        assert.equal(box.run("adopt", ...flags).status, 0);
        assert.match(box.run("adopt", ...flags).stdout, /Changed 0 files/);
        adopted += files.filter((_, index) => box.read(`${index}.js`).includes("bulk/")).length;
        assert.equal(box.run("eject", "--write").status, 0);

        files.forEach(({ text, head, body }, index) => {
          const [path, back] = [box.path(`${index}.js`), box.read(`${index}.js`)];
          assert.deepEqual(bindingsOf(back, path), bindingsOf(text, path));
          assert.deepEqual(barriers(back), barriers(text));
          assert.ok(back.startsWith(head) && back.endsWith(body), back);
          assert.equal(back.split("// note").length, text.split("// note").length);
          assert.equal(/(?<!\r)\n/.test(back), /(?<!\r)\n/.test(text));
        });
      },
    );
    fc.assert(property, { seed: 6, numRuns: 6, endOnFailure: true });
    assert.ok(adopted > 80, `only ${adopted} files were adopted`);
  });
});
