const { join } = require("node:path");
const { root } = require("../support/babel");
const { hosts } = require("./scenario");

const COMPILERS = {
  5.9: join(hosts, "node_modules/typescript-5"),
  6: join(root, "node_modules/typescript"),
  7: join(hosts, "node_modules/typescript-7"),
};

module.exports = { COMPILERS };
