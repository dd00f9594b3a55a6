const assert = require("node:assert/strict");
const { Snapshot } = require("../../dist/project/snapshot");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const PACKAGES = ["lodash-es", "date-fns", "rxjs", "react", "zod", "three", "ramda", "@mui/material", "lucide-react"];

// In a process of its own, so that Node's loaders decide and nothing else has loaded the packages.
const COMPARE = `
  import { readFileSync } from "node:fs";
  import { createRequire } from "node:module";
  const { barrel, targets } = JSON.parse(readFileSync("targets.json", "utf8"));
  const loaders = { import: (specifier) => import(specifier), require: createRequire(import.meta.url) };
  const different = [];
  for (const [how, load] of Object.entries(loaders)) {
    const whole = await load(barrel);
    for (const [name, specifier, imported] of targets) {
      const module = await load(specifier);
      const value = imported === "*" ? module : module[imported];
      if (!(name in whole) || !Object.is(value, whole[name])) different.push(how + " " + name);
    }
  }
  console.log(JSON.stringify({ names: Object.keys(await import(barrel)), different }));
`;

function catalogOf(name, options) {
  return new Snapshot({ folder: root, config: { x: [[name, ["_"], options]] } }).catalog;
}

function targetsOf(name) {
  const catalog = catalogOf(name, { direct: true });
  return [...catalog.exporter("x", false).offers].map(([each, [offer]]) => ({
    name: each,
    ...catalog.targetOf(offer),
  }));
}

describe("real packages", () => {
  for (const barrel of PACKAGES) {
    it(`${barrel}: lists what Node loads, and direct gives the identical values`, () => {
      const targets = targetsOf(barrel).map(({ name, origin }) => [name, origin.module.specifier, origin.imported]);
      const box = new Sandbox({ "compare.mjs": COMPARE, "targets.json": { barrel, targets } }).install([barrel]);
      const { stdout, stderr } = box.node(["compare.mjs"]);
      assert.ok(stdout, stderr);
      const { names, different } = JSON.parse(stdout);
      const listed = targets.map(([name]) => name);
      assert.deepEqual(
        listed.sort(),
        names.filter((name) => !["default", "__esModule", "module.exports"].includes(name)).sort(),
      );
      assert.deepEqual(different, []);
    });
  }

  it("takes every name of date-fns off the barrel, and of lodash-es all but those that need its wrapper", () => {
    const staying = (barrel) =>
      targetsOf(barrel)
        .filter(({ origin }) => origin.module.specifier === barrel)
        .map(({ name }) => name);
    assert.deepEqual(staying("date-fns"), []);
    assert.deepEqual(
      staying("lodash-es")
        .filter((name) => !name.startsWith("wrapper"))
        .join(" "),
      "bind bindKey chain commit curry curryRight lodash next partial partialRight plant template templateSettings toIterator toJSON value valueOf",
    );
  });

  it("keeps lodash-es's chain and template working", () => {
    const box = new Sandbox({ ".bulkrc.json": { x: [["lodash-es", ["_"], { direct: true }]] } }).install(["lodash-es"]);
    for (const code of ["chain([1]).map((n) => n + 1).value()[0]", 'template("<%= _.add(1, 1) %>")()'])
      assert.equal(
        box.write({ "a.mjs": box.compile(`import "bulk/x"; console.log(String(${code}));`, "a.mjs") }).node(["a.mjs"])
          .output,
        "2\n",
      );
  });

  it("finds MUI's and rxjs's public paths", () => {
    const specifierOf = (barrel, wanted) =>
      targetsOf(barrel).find(({ name }) => name === wanted).origin.module.specifier;
    assert.equal(specifierOf("@mui/material", "Button"), "@mui/material/Button");
    assert.equal(specifierOf("rxjs", "map"), "rxjs/internal/operators/map");
  });

  it("keeps ramda and lucide-react on the barrel, with the reason", () => {
    for (const barrel of ["ramda", "lucide-react"]) {
      const targets = targetsOf(barrel);
      assert.deepEqual(
        targets.filter(({ origin, reason }) => origin.module.specifier !== barrel || !reason),
        [],
      );
      assert.ok(targets.filter(({ reason }) => /second copy/.test(reason)).length > 250);
    }
  });

  it("offers types from declarations, and reads them only when asked", () => {
    const types = {
      react: "ReactNode",
      "lodash-es": "DebouncedFunc",
      "date-fns": "Locale",
      rxjs: "Observer",
      zod: "infer",
      "@mui/material": "ButtonProps",
    };
    for (const [barrel, type] of Object.entries(types)) {
      const catalog = catalogOf(barrel, {});
      assert.ok(!catalog.exporter("x", false).offers.has(type));
      assert.deepEqual(
        [...catalog.summaries.whole.keys()].filter((file) => /\.d\.[cm]?ts$/.test(file)),
        [],
      );
      assert.equal(catalog.exporter("x", true).offers.get(type)?.[0].typeOnly, true, barrel);
    }
  });

  it("refuses to list lodash, which is UMD", () => {
    assert.throws(() => catalogOf("lodash", {}).exporter("x", false), /cannot be listed/);
  });
});
