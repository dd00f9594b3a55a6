const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("./babel");

/** The sources that a development dependency ships in its `src` folder. */
function sourcesOf(name) {
  const folder = join(root, "node_modules", name, "src");
  const files = readdirSync(folder, { recursive: true }).filter((file) => /(?<!\.d)\.(tsx?|js)$/.test(file));
  return files.sort().map((file) => join(folder, file));
}

module.exports = { sourcesOf };
