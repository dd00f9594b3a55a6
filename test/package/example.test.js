const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { command } = require("../support/sandbox");

const cwd = join(root, "examples/app");
const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });

describe("the example app", () => {
  it("builds with webpack, shows an expansion, and runs", () => {
    assert.match(
      node("start.js"),
      /import "bulk\/math"[^]*import sum from "lodash-es\/sum.js"[^]*the square root of 529 is 23/,
    );
  });

  it("passes check, and tsc with its declarations", () => {
    assert.match(node(command, "check"), /0 errors, 0 warnings/);
    node(command, "types");
    assert.equal(node(require.resolve("typescript/bin/tsc")), "");
  });
});
