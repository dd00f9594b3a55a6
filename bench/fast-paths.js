const { join } = require("node:path");
const { root } = require("../test/support/babel");
const { appFor, VARIANTS } = require("./gains");
const { inTurns, milliseconds, printTable } = require("./measure");

/** Each fast path gives up when it returns nothing. */
const without = (file, name, nothing) =>
  `require(${JSON.stringify(join(root, "dist", file))}).${name} = () => ${nothing};`;
const SWITCHES = {
  none: "",
  skim: without("exports/skim", "skim", "new Map()"),
  lexers: without("exports/summarize", "summarizeQuickly", "undefined"),
  "exact export": without("resolve/exact-export", "exactExport", "undefined"),
};

module.exports = function run() {
  const box = appFor(VARIANTS["a `direct` exporter"]).write({
    ".bulkrc.json": {
      app: [
        ["./src/ui/index.ts", ["_"]],
        ["date-fns", ["_"], { direct: true }],
      ],
    },
  });
  const timeOf = (before) =>
    milliseconds(() => {
      const { status, output } = box.node([
        "-e",
        `${before} require("@babel/core").transformFileSync("src/feature0.tsx")`,
      ]);
      if (status !== 0) throw new Error(output);
    });
  const times = inTurns(
    Object.fromEntries(Object.entries(SWITCHES).map(([name, code]) => [name, () => timeOf(code)])),
    15,
  );
  const rows = Object.entries(times).map(([name, time]) => [
    name,
    `${time.toFixed(0)} ms`,
    `${((1 - times.none / time) * 100).toFixed(0)}%`,
  ]);
  printTable("A process that compiles one file", ["switched off", "time", "the fast path saves"], rows);
};
