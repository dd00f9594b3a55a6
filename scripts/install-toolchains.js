const { execSync } = require("node:child_process");
const { readdirSync, statSync } = require("node:fs");
const { dirname, join } = require("node:path");

// Each has a folder of its own: their versions of Babel, Node and ESLint cannot share one node_modules.
const root = dirname(__dirname);
const toolchains = readdirSync(join(root, "test/toolchains")).map((name) => join(root, "test/toolchains", name));
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const cwd of [...toolchains, join(root, "bench")]) {
  const isCurrent = modified(join(cwd, "node_modules/.package-lock.json")) >= modified(join(cwd, "package-lock.json"));
  if (!isCurrent) execSync("npm ci", { cwd, stdio: "inherit" });
}
