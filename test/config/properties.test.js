const assert = require("node:assert/strict");
const Ajv = require("ajv");
const fc = require("fast-check");
const { loadConfig } = require("../../dist/config/load");
const { renderProblems } = require("../../dist/problems/render");
const { Inputs } = require("../../dist/inputs/inputs");
const { Sandbox } = require("../support/sandbox");

const valid = {
  $prefix: "bulk",
  "a.b": [["lib", ["a", ["b", "c"], "_"], { direct: true }], "import d from 'd'"],
  e: [["bulk/a/b", ["_"]]],
};

describe("the config reader", () => {
  const box = new Sandbox();

  function givesConfigOrProblems(config) {
    const loaded = loadConfig({ folder: box.folder, config }, new Inputs());
    if (loaded.config) return assert.ok(loaded.config.exporters instanceof Map);
    assert.ok(loaded.problems.length > 0);
    assert.match(renderProblems(loaded.problems, false), /^error BULK_\w+[^]*\nFix: \S/);
  }

  it("never crashes on damaged text", () => {
    const texts = [
      JSON.stringify(valid, null, 1),
      require("yaml").stringify(valid),
      "a: &x [[lib, [a]]]\nb: *x\n<<: { c: *x }",
    ];
    const damage = fc.array(
      fc.tuple(
        fc.nat(200),
        fc.nat(3),
        fc.string({ unit: fc.constantFrom(..."[]{},:\"'*&!|>?-#/\\\n\0 _a\ufeff"), maxLength: 3 }),
      ),
      { maxLength: 4 },
    );
    const property = fc.property(
      fc.constantFrom(...texts),
      damage,
      fc.constantFrom("c.json", "c.yaml", "c"),
      (text, edits, name) => {
        box.write({
          [name]: edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
        });
        givesConfigOrProblems(name);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  it("never crashes on any bytes", () => {
    const property = fc.property(fc.uint8Array(), (bytes) => {
      box.write({ bytes: Buffer.from(bytes) });
      givesConfigOrProblems("bytes");
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it("never crashes on any value", () => {
    const anything = fc.anything({
      withBigInt: true,
      withMap: true,
      withSparseArray: true,
      withNullPrototype: true,
      maxDepth: 3,
    });
    const entry = fc.oneof(anything, fc.tuple(fc.oneof(fc.string(), anything), fc.array(anything), anything));
    const key = fc.oneof(fc.string(), fc.constantFrom("$import", "$prefix"));
    fc.assert(fc.property(fc.dictionary(key, fc.oneof(anything, fc.array(entry))), givesConfigOrProblems), {
      seed: 3,
      numRuns: 300,
    });
  });
});

describe("schema.json", () => {
  const matchesSchema = new Ajv({ strict: false }).compile(require("../../schema.json"));
  const isValid = (config) => loadConfig({ folder: __dirname, config }, new Inputs()).config !== undefined;
  const mostly = (good, bad) =>
    fc.oneof({ weight: 12, arbitrary: good }, { weight: 1, arbitrary: fc.constantFrom(...bad) });

  it("agrees with the validator on the shape of a config", () => {
    const selector = mostly(
      fc.constantFrom("a", "_", "$é", ["a", "b"], ["a", "_"], ["default", "D"], ["*", "NS"], ["a-b", "c"]),
      ["default", "*", "", "a-b", ["a"], ["a", "b", "c"], ["a", "1"], ["", "a"], 1, null],
    );
    const options = mostly(fc.constantFrom({}, { direct: true }, { direct: "p/{name}" }, { type: false }), [
      { direct: "p" },
      { type: 1 },
      { other: true },
      [],
      "x",
    ]);
    const source = mostly(fc.constantFrom("lib", "./file", "node:fs"), ["", 1]);
    const selectors = mostly(fc.array(selector, { maxLength: 3 }), ["a", {}]);
    const entry = mostly(
      fc.oneof(fc.tuple(source, selectors), fc.tuple(source, selectors, options), fc.constant("import a from 'a'")),
      ["lib", [], ["lib"], ["lib", [], {}, 1], {}],
    );
    const exporters = fc.dictionary(
      mostly(fc.constantFrom("a", "b.c", "d/e"), ["", "a..b", "/a", "a.", "$other"]),
      mostly(fc.array(entry, { maxLength: 2 }), ["a", {}]),
      { maxKeys: 2 },
    );
    const settings = fc.record(
      {
        $schema: fc.string(),
        $prefix: mostly(fc.constantFrom("b", "@a/b", "~"), ["", "a/", "./a", "a b", 1]),
        $import: mostly(fc.constant([]), [1, [1]]),
      },
      { requiredKeys: [] },
    );
    const outcomes = { true: 0, false: 0 };
    const property = fc.property(exporters, settings, (first, second) => {
      const config = { ...first, ...second };
      outcomes[isValid(config)]++;
      assert.equal(matchesSchema(config), isValid(config));
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
    assert.ok(outcomes.true > 500 && outcomes.false > 500, JSON.stringify(outcomes));
  });

  it("accepts the example's config", () => assert.ok(matchesSchema(require("../../examples/app/.bulkrc.json"))));
});
