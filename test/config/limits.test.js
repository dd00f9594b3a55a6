const assert = require("node:assert/strict");
const { linkSync } = require("node:fs");
const { compile, errorOf } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const CODE = 'import "bulk/e0"; a();';
const names = (length) => Array.from({ length }, (_, index) => `n${index}`);

function refuses(action, limit) {
  const { code, message } = errorOf(action);
  assert.equal(code, "BULK_LIMIT");
  assert.match(message, limit);
  assert.ok(message.length < 2000);
}

/** Each exporter includes the next `times` times. */
function chain(length, times = 1) {
  const entriesOf = (index) =>
    index === length - 1 ? [["lib", ["a"]]] : Array(times).fill([`bulk/e${index + 1}`, ["_"]]);
  return Object.fromEntries(Array.from({ length }, (_, index) => [`e${index}`, entriesOf(index)]));
}

describe("limits", () => {
  it("refuses 10 MB", () =>
    refuses(() => new Sandbox({ ".bulkrc.json": `{${" ".repeat(1e7)}}` }).compile(CODE), /10 MB/));

  it("refuses 200,000 selectors, and takes one fewer", () => {
    refuses(
      () => new Sandbox({ ".bulkrc.json": JSON.stringify({ e0: [["lib", names(200_000)]] }) }).compile(CODE),
      /200,000/,
    );
    assert.match(compile(CODE, { e0: [["lib", [...names(199_998), "a"]]] }), /import { a }/);
  });

  it("counts YAML aliases as if written out", () => {
    const wide = `e0:\n  - &entry [lib, [${names(1000)}]]\n${"  - *entry\n".repeat(200)}`;
    refuses(() => new Sandbox({ ".bulkrc.yaml": wide }).compile(CODE), /200,000/);
    const bomb = names(12).map((name, index) => `${name}: &${name} [${Array(9).fill(index ? `*n${index - 1}` : "x")}]`);
    refuses(() => new Sandbox({ ".bulkrc.yaml": bomb.join("\n") }).compile(CODE), /10 MB/);
  });

  it("refuses exporters nested 100 deep, however long the chain", () => {
    for (const length of [101, 20_000]) refuses(() => compile(CODE, chain(length)), /100 deep/);
  });

  it("does not multiply an exporter that is included by many ways", () => {
    assert.match(compile(CODE, chain(100, 2)), /import { a } from "lib"/);
  });

  it("refuses brackets nested beyond the stack", () => {
    for (const name of [".bulkrc.json", ".bulkrc.yaml"]) {
      assert.match(
        errorOf(() => new Sandbox({ [name]: "[".repeat(100_000) }).compile(CODE)).code,
        /BULK_LIMIT|BULK_CONFIG_SYNTAX/,
      );
    }
  });

  it("refuses a glob of 50,000 files", () => {
    const box = new Sandbox({ ".bulkrc.json": { e0: [["./many/*.js", ["_"]]] }, "many/seed.js": "" });
    for (const name of names(49_999)) linkSync(box.path("many/seed.js"), box.path(`many/${name}.js`));
    refuses(() => box.compile(CODE), /50,000/);
  });
});
