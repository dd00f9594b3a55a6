const { execFileSync } = require("node:child_process");
const { chmodSync, rmSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");

const root = dirname(__dirname);
const dist = join(root, "dist");
const typescript = dirname(require.resolve("typescript/package.json"));

rmSync(dist, { recursive: true, force: true });
try {
  execFileSync(process.execPath, [join(typescript, "bin/tsc")], { cwd: root, stdio: "inherit" });
} catch {
  process.exit(1);
}
chmodSync(join(dist, "entries/bin.js"), 0o755);

// Shipped as data, so that `types` writes the same with any TypeScript installed, or none.
const { namesInLibraries } = require("../dist/globals/libraries");
writeFileSync(join(dist, "globals/libraries.json"), JSON.stringify(namesInLibraries(join(typescript, "lib"))));
