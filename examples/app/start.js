const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const webpack = require("webpack");
const manifest = require("babel-plugin-bulk-importer/package.json");
const [terminal] = require("./webpack.config");

const command = join(
  dirname(require.resolve("babel-plugin-bulk-importer/package.json")),
  manifest.bin["bulk-importer"],
);
const node = (...args) => execFileSync(process.execPath, args, { cwd: __dirname, encoding: "utf8" });
const show = (title, text) => console.log(`── ${title} ${"─".repeat(60 - title.length)}\n${text}`);

webpack(terminal, (error, stats) => {
  if (error || stats.hasErrors()) {
    console.error(error ?? stats.toString("errors-only"));
    process.exit(1);
  }
  show("src/app.tsx, as written", readFileSync(join(__dirname, "src/app.tsx"), "utf8"));
  show("its expansion", node(command, "expand", "src/app.tsx"));
  show("the webpack bundle, run", node("dist/terminal.js"));
});
