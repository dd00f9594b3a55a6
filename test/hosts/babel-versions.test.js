const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { join } = require("node:path");
const { root } = require("../support/babel");

const node24 = join(root, "test/toolchains/node-24/node_modules/node/bin/node");
const SUITES = [
  "test/fixtures/fixtures.test.js",
  "test/scan/generated.test.js",
  "test/entries/babel.test.js",
  "test/config/find.test.js",
  "test/project/freshness.test.js",
];

function passesOn(name, execPath, version) {
  assert.match(require(join(root, "test/toolchains", name, "node_modules/@babel/core/package.json")).version, version);
  const mocha = join(root, "node_modules/mocha/bin/mocha.js");
  const args = [mocha, "--no-package", "--timeout", "60000", "--reporter", "dot", ...SUITES];
  const { status, stdout, stderr } = spawnSync(execPath, args, {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, BULK_TOOLCHAIN: name },
  });
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /\d{3} passing/);
}

describe("other versions of Babel", () => {
  it("passes the fixtures on Babel 8 with Node 24", () => passesOn("babel-8", node24, /^8\./));
  it("passes the fixtures on the oldest Babel in the peer range", () =>
    passesOn("babel-oldest", process.execPath, /^7\.22\.0$/));
});
