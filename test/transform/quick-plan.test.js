const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const fc = require("fast-check");
const { Snapshot } = require("../../dist/catalog/snapshot");
const { useHostBabel } = require("../../dist/host-babel");
const { jsxFactories } = require("../../dist/transform/jsx-factories");
const { planFile } = require("../../dist/transform/plan");
const { planQuickly } = require("../../dist/transform/quick/plan");
const { languageOf } = require("../../dist/transform/source-file");
const { babel, optionsFor, root } = require("../support/babel");
const { sourcesOf } = require("../support/corpus");
const { Sandbox } = require("../support/sandbox");
const { programs } = require("./programs");

function parse(text, filename) {
  const options = optionsFor(filename, text);
  options.parserOpts.allowUndeclaredExports = true;
  const { program, comments } = babel.parseSync(text, options);
  const language = languageOf(options.parserOpts.plugins);
  return { program, filename, text, language, jsxFactories: () => jsxFactories(comments, undefined) };
}

function editsOf({ replacements, rewrites, references, problems = [] }) {
  const wayTo = (site) => (site ? `${wayTo(site.parent)}/${site.key}${site.index}` : "");
  return {
    problems,
    rewrites,
    emitted: replacements.map(({ bulk, emitted }) => [bulk.node.start, emitted]),
    references: [...references].map(([name, list]) => [name, list.map(({ site }) => wayTo(site)).sort()]).sort(),
  };
}

/** Returns whether there was a quick plan. */
function compare(file, snapshot, label) {
  const quick = planQuickly(file, snapshot.catalog);
  if (quick) assert.deepEqual({ label, ...editsOf(quick) }, { label, ...editsOf(planFile(file, snapshot)) });
  return quick !== undefined;
}

const offering = (names) => new Snapshot({ folder: root, config: { all: [["offered", names]] } });

describe(`the quick plan on Babel ${babel.version}`, () => {
  before(() => useHostBabel(babel));

  const CONFIGS = {
    "one offer for each name": { x: [["m", ["a", "B", "c", ["default", "D"]]]], y: [["n", [["*", "v"]]]] },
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
  for (const [title, config] of Object.entries(CONFIGS)) {
    for (const extension of ["jsx", "tsx"]) {
      it(`is the full plan or none, for generated .${extension} files and ${title}`, () => {
        const { folder } = new Sandbox({ "kinds.ts": "export const a = 1, c = 2; export class B {}" });
        const snapshot = new Snapshot({ folder, config });
        const runs = Number(process.env.RUNS ?? 2500);
        let answered = 0;
        for (const text of fc.sample(programs(extension === "tsx"), { seed: 7, numRuns: runs })) {
          let file;
          try {
            file = parse(text, `${folder}/input.${extension}`);
          } catch {
            // Such as a name that is declared twice.
            continue;
          }
          if (compare(file, snapshot, text)) answered++;
        }
        assert.ok(answered > runs / 10, `only ${answered} quick plans`);
      });
    }
  }

  it("is the full plan or none in corners that chance seldom reaches", () => {
    const corners = [
      "class K { constructor(@a private p) {} }",
      "class K { m(@a p = 1) {} }",
      "class K { m(@a { p }) {} }",
      "class K { @a m(a) {} }",
      "class K { m(@a a) {} }",
      "({ [a](a) {} });",
      "({ @a p: 1 });",
      "function f(p = a) { var a; }",
      "switch (a) { case 1: let a; }",
      'declare module "m" { import a from "n"; } a;',
      "type T = { [a in string]: a };",
      'enum E { "a", b = a }',
      "<a.B />; <a />;",
    ];
    for (const code of corners) compare(parse(`import "bulk/all"; ${code}`, "/input.tsx"), offering(["a"]), code);
  });

  for (const name of ["rxjs", "ra-core"]) {
    it(`is the full plan for nine in ten files of ${name}, and never another`, () => {
      const files = sourcesOf(name);
      let answered = 0;
      for (const path of files) {
        const text = readFileSync(path, "utf8");
        const file = parse(`${text}\nimport "bulk/all";`, path);
        const { body } = file.program;
        const imported = body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
        file.program.body = body.filter((node) => node.type !== "ImportDeclaration" || node === body.at(-1));
        const canOffer = (word) => babel.types.isValidIdentifier(word) && !/^(_|eval|arguments)$/.test(word);
        if (compare(file, offering(["unused", ...imported.map(({ local }) => local.name).filter(canOffer)]), path))
          answered++;

        const words = [...new Set(["unused", ...(text.match(/[a-z_$][\w$]*/gi) ?? [])])].filter(canOffer);
        for (const some of fc.sample(fc.subarray(words, { minLength: 1, maxLength: Math.min(4, words.length) }), {
          seed: 7,
          numRuns: 4,
        }))
          compare(file, offering(some), `${path}: ${some}`);
      }
      assert.ok(answered > files.length * 0.9, `only ${answered} of ${files.length}`);
    });
  }

  it("leaves a file to the full plan where it uses a doubtful name as a value", () => {
    const isAnswered = (code) =>
      planQuickly(parse(`import "bulk/all"; ${code}`, "/input.ts"), offering(["a"]).catalog, new Set(["B"])) !==
      undefined;
    assert.deepEqual(["a(B)", "B = a", "a<B>()", "a.B", "(B) => a(B)"].map(isAnswered), [
      false,
      false,
      true,
      true,
      true,
    ]);
  });
});
