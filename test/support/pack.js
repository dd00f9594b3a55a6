const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { root } = require("./babel");
const { Sandbox } = require("./sandbox");

/** Packs the present build, and returns the tarball's path. */
function pack() {
  const { folder } = new Sandbox();
  const args = ["pack", "--json", "--ignore-scripts", "--pack-destination", folder];
  return join(
    folder,
    JSON.parse(execFileSync("npm", args, { cwd: root, encoding: "utf8", stdio: "pipe" }))[0].filename,
  );
}

module.exports = { pack };
