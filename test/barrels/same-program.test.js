const assert = require("node:assert/strict");
const { fingerprint } = require("babel-plugin-bulk-importer/config");
const { Sandbox, within } = require("../support/sandbox");

const direct = (source, more) => ({ ".bulkrc.json": { x: [[source, ["_"], { direct: true, ...more }]] } });
const own = (files) =>
  new Sandbox({ ...direct("./ui/index.js"), "package.json": { type: "module" }, ...within("ui", files) });
const kit = (manifest, files) =>
  new Sandbox({
    ...direct("kit"),
    ...within("node_modules/kit", {
      "package.json": { name: "kit", ...manifest },
      "index.js": 'export { a } from "./a.js";',
      "a.js": "export const a = 1;",
      ...files,
    }),
  });
const sources = (box, names = "a", file = "src/main.js") => box.sourcesOf(`import "bulk/x"; [${names}];`, file);
const reasonOf = (box, name) =>
  JSON.parse(box.run("list", "--json").stdout).exporters[0].names.find((each) => each.name === name).staysOnBarrel;

describe("direct, where tools see different files", () => {
  const other = { "other.js": "export const a = 2;" };

  it("stays where the module has a platform twin, a rival extension or a replacement", () => {
    assert.deepEqual(sources(kit({}, { "index.js": 'export { a } from "./a";' })), ["kit/a.js"]);
    for (const twin of ["a.web.js", "a.ios.tsx", "a.mjs"])
      assert.deepEqual(
        sources(kit({}, { "index.js": 'export { a } from "./a";', [twin]: "export const a = 2;" })),
        ["kit"],
        twin,
      );
    for (const field of ["browser", "react-native"])
      assert.deepEqual(sources(kit({ [field]: { "./a.js": "./other.js" } }, other)), ["kit"]);
  });

  it("leaves the extension off a project's platform twins", () => {
    const box = own({
      "index.js": 'export * from "./a";',
      "a.ios.js": 'export * from "./deep.js";',
      "a.android.js": "export let a, b;",
      "deep.js": "export let a;",
    });
    assert.deepEqual(sources(box, "a, b"), ["../ui/a"]);
  });

  for (const condition of ["react-native", "development", "module-sync", "worker", "their-own"]) {
    it(`follows the condition ${condition}`, () => {
      const split = { [condition]: "./other.js", default: "./index.js" };
      assert.match(
        reasonOf(kit({ exports: { ".": split, "./a": "./a.js" } }, other), "a"),
        new RegExp(`second copy.*${condition}`),
      );
      assert.deepEqual(
        sources(kit({ exports: { ".": "./index.js", "./a": { ...split, default: "./a.js" } } }, other)),
        ["kit"],
      );
      assert.deepEqual(
        sources(kit({ exports: { ".": { node: split, default: "./index.js" }, "./a": "./a.js" } }, other)),
        ["kit"],
      );
      const inner = {
        imports: { "#a": { ...split, default: "./a.js" } },
        exports: { ".": "./index.js", "./a": "./a.js" },
      };
      assert.deepEqual(sources(kit(inner, { ...other, "index.js": 'export { a } from "#a";' })), ["kit"]);
      assert.deepEqual(sources(kit({ exports: { ".": split, "./a": { ...split, default: "./a.js" } } }, other)), [
        "kit/a",
      ]);
    });
  }

  it("follows each entry field", () => {
    for (const field of ["react-native", "jsnext:main", "es2015"])
      assert.deepEqual(sources(kit({ [field]: "other.js" }, other)), ["kit"]);
    assert.deepEqual(
      sources(kit({ "react-native": "other.js", exports: { ".": "./index.js", "./a": "./a.js" } }, other)),
      ["kit"],
    );
  });

  it("follows the entry fields of a folder", () => {
    const withFields = (fields) =>
      kit(
        {},
        {
          "index.js": 'export { a } from "./b";',
          "b/package.json": fields,
          "b/main.js": "export let a;",
          "b/web.js": "export let a;",
        },
      );
    assert.deepEqual(sources(withFields({ main: "main.js" })), ["kit/b/main.js"]);
    for (const field of ["browser", "module", "react-native"])
      assert.deepEqual(sources(withFields({ main: "main.js", [field]: "web.js" })), ["kit"], field);
    const sub = kit({}, { ...other, "sub/package.json": { main: "../index.js", "react-native": "../other.js" } });
    assert.deepEqual(sources(sub.write(direct("kit/sub"))), ["kit/sub"]);
    const ours = own({
      ...other,
      "package.json": { main: "index.js", browser: "other.js" },
      "index.js": 'export * from "./a.js";',
      "a.js": "export let a;",
    });
    assert.deepEqual(sources(ours.write(direct("./ui"))), ["../ui"]);
  });

  it("stays where a twin stands beside a folder, or is for a platform of any name", () => {
    const files = { "index.js": 'export { a } from "./b";', "b/index.js": "export let a;" };
    assert.deepEqual(sources(kit({}, { ...files, "b/index.styles.js": "export let styles;" })), ["kit/b/index.js"]);
    for (const twin of ["b.web.js", "b.harmony.js", "b/index.electron.js"])
      assert.deepEqual(sources(kit({}, { ...files, [twin]: "export let a;" })), ["kit"], twin);
    const ours = own({ ...files, "index.mjs": "export let a;" });
    assert.deepEqual(sources(ours.write(direct("./ui"))), ["../ui"]);
  });

  it("lists and proves the copy that the importing file sees", () => {
    const near = {
      "package.json": { name: "kit" },
      "index.js": 'export * from "./moved.js";',
      "moved.js": "export let a, b;",
    };
    const box = kit({}).write(within("src/node_modules/kit", near));
    assert.deepEqual([sources(box, "a, b"), sources(box, "a", "main.js")], [["kit/moved.js"], ["kit/a.js"]]);
  });

  it("does not start a linked barrel's imports at the link", () => {
    const box = own({ "a.js": "export const a = 1;" }).write({
      "real/index.js": 'export * from "./a.js";',
      "real/a.js": "export let a, b;",
    });
    assert.deepEqual(sources(box.link("ui/index.js", box.path("real/index.js")), "a, b"), ["../ui/index.js"]);
  });

  it("writes the extension that the entry asks for", () => {
    const box = own({ "index.js": 'export * from "./a";', "a/index.ts": "export let a;" }).write(
      direct("./ui/index.js", { extension: ".js" }),
    );
    assert.deepEqual(sources(box), ["../ui/a/index.js"]);
  });
});

describe("direct, and the order of loading", () => {
  const styled = {
    "index.js": 'export * from "./Panel.js"; export * from "./Alert.js"; export * from "./Card.js";',
    "Panel.js": 'import "./panel.css"; export let Panel;',
    "Alert.js": 'import "./alert.css"; export let Alert;',
    "Card.js": 'import "./card.css"; export let Card;',
    "panel.css": "",
    "alert.css": "",
    "card.css": "",
  };

  it("keeps the barrel's order", () =>
    assert.deepEqual(sources(own(styled), "Alert, Panel"), ["../ui/Panel.js", "../ui/Alert.js"]));

  it("keeps the barrel for a file whose names would load shared modules in another order", () => {
    const box = own({ ...styled, "Card.js": 'import "./panel.css"; export let Card;' });
    assert.deepEqual([sources(box, "Card"), sources(box, "Alert, Card")], [["../ui/Card.js"], ["../ui/index.js"]]);
  });

  it("keeps the barrel for a file that loads it later anyway", () =>
    assert.deepEqual(own(styled).sourcesOf('import "bulk/x"; import "./ui"; Alert;'), ["./ui/index.js", "./ui"]));

  it("does not mind the order of modules that only define things", () => {
    const component = (name, imports) =>
      `import { forwardRef } from "react"; ${imports} export const ${name} = forwardRef(() => 1); ${name}.displayName = "";`;
    const box = own({
      ...styled,
      "Panel.js": component("Panel", 'import "./shared.js";'),
      "Alert.js": component("Alert", ""),
      "Card.js": component("Card", 'import "./shared.js";'),
      "shared.js": "export const sizes = { a: [1] };",
    });
    assert.deepEqual(sources(box, "Alert, Card"), ["../ui/Alert.js", "../ui/Card.js"]);
  });

  const cyclic = {
    "index.js": 'export * from "./sub.js"; export * from "./base.js"; export * from "./a.js";',
    "sub.js": 'import { Base } from "./base.js"; export class Sub extends Base {}',
    "base.js": 'import { Sub } from "./sub.js"; export class Base { static make = () => new Sub(); }',
    "a.js": "export let a;",
  };

  it("enters no cycle at a new point", () => {
    const box = own(cyclic);
    assert.match(reasonOf(box, "Base"), /cycle would be entered at ui\/base.js/);
    assert.deepEqual(sources(box, "Sub, a"), ["../ui/sub.js", "../ui/a.js"]);
    assert.equal(
      box.write({ "main.js": box.compile('import "bulk/x"; console.log(Base.name);') }).node(["main.js"]).output,
      "Base\n",
    );
  });

  it("keeps the barrel for a file that goes on to enter a cycle behind it", () =>
    assert.deepEqual(own(cyclic).sourcesOf('import "bulk/x"; import "./ui/base.js"; a;'), [
      "./ui/index.js",
      "./ui/base.js",
    ]));

  it("sees a cycle through bulk imports, and none through types", () => {
    const viaBulk = own({
      ...cyclic,
      "base.js": 'import "bulk/x"; export class Base { static make = () => new Sub(); }',
    });
    assert.deepEqual(sources(viaBulk, "Base"), ["../ui/index.js"]);
    const viaTypes = own({
      ...cyclic,
      "index.js": 'export * from "./sub.js"; export * from "./kind.ts";',
      "base.js": 'export * from "./kind.ts";',
      "kind.ts": 'import { Sub } from "./sub.js"; export class Base { sub?: Sub }',
    });
    assert.deepEqual(sources(viaTypes, "Base"), ["../ui/kind.ts"]);
  });

  it("follows an edit that closes a cycle, and not one that leaves the order alone", () => {
    const box = own({ ...cyclic, "base.js": "export class Base {}" });
    const changes = (text) =>
      fingerprint({ cwd: box.folder }) !== fingerprint({ cwd: box.write({ "ui/base.js": text }).folder });
    assert.deepEqual(['import "./a.js"; export class Base { a() {} }', cyclic["base.js"]].map(changes), [false, true]);
  });
});

describe("check, on a mock of a barrel that direct skips", () => {
  const test = { "a.test.js": 'jest.mock("./ui");\nvi.mock(import("./ui/index.js"));\njest.mock("./ui/a.js");' };
  const box = () => own({ "index.js": 'export * from "./a.js";', "a.js": "export let a;" }).write(test);

  it("is an error where a file skips it, and else a warning", () => {
    assert.deepEqual(
      box().write({ "z.js": 'import "bulk/x"; a();' }).findings(),
      Array(2).fill("a.test.js BULK_MOCK_SKIPPED error"),
    );
    assert.deepEqual(box().findings(), Array(2).fill("a.test.js BULK_MOCK_SKIPPED warning"));
  });

  it("knows the runners by any name", () =>
    assert.equal(
      box().write({ "a.test.js": 'j.mock("./ui"); vitest.doMock("./ui"); t.mock.module("./ui");' }).findings().length,
      3,
    ));

  it("says nothing where the barrel is loaded", () =>
    assert.deepEqual(box().write({ "ui/index.js": "export let a;" }).findings(), []));
});
