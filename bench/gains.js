const { rmSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("../test/support/babel");
const { Sandbox } = require("../test/support/sandbox");
const { printTable, range, timeRatios } = require("./measure");

const hosts = join(root, "test/toolchains/hosts");
const [COMPONENTS, FEATURES, ROUNDS] = [300, 20, Number(process.env.ROUNDS ?? 9)];
const DATES = ["addDays", "isAfter", "startOfWeek", "differenceInDays"];

/** How each variant writes the imports of a feature. */
const VARIANTS = {
  "hand-written deep imports": {
    imports: (parts, date) =>
      `${parts.map((name) => `import { ${name} } from "./ui/${name}";`).join("\n")}\nimport { ${date} } from "date-fns/${date}";`,
  },
  barrels: { imports: barrels },
  "a `direct` exporter": { imports: () => 'import "bulk/app";', plugin: "bulk-importer" },
  "the same, over a barrel of `export *`": {
    imports: () => 'import "bulk/app";',
    plugin: "bulk-importer",
    hasStars: true,
  },
  "barrels with babel-plugin-transform-barrels": {
    imports: barrels,
    plugin: require.resolve("babel-plugin-transform-barrels"),
  },
};

function barrels(parts, date) {
  return `import { ${parts} } from "./ui";\nimport { ${date} } from "date-fns";`;
}

function component(index) {
  const rows = range(5, (row) => `      <li key="${row}">{items.map((each: number) => each + ${row}).join(", ")}</li>`);
  return `export function Part${index}({ items = [] }: { items?: number[] }) {
  const total = items.reduce((sum, each) => sum + each, 0);
  return (
    <ul title={String(total)}>
${rows.join("\n")}
    </ul>
  );
}`;
}

function feature(index, imports) {
  const [parts, date] = [range(3, (step) => `Part${index * 3 + step}`), DATES[index % DATES.length]];
  return `${imports(parts, date)}
export default (): Array<unknown> => [${parts.map((name) => `<${name} />`).join(", ")}, typeof ${date}];`;
}

const testOf = (index) => `import feature from "./feature${index}";
test("works", () => {
  const [first, , , date] = feature() as [any, any, any, string];
  expect([first.type({}).type, date]).toEqual(["ul", "function"]);
});`;

const babelConfig = (plugin) => `module.exports = (api) => ({
  presets: ["@babel/preset-typescript", ["@babel/preset-react", { runtime: "automatic" }]],
  plugins: [...${JSON.stringify(plugin ? [plugin] : [])}, ...(api.env("test") ? ["@babel/plugin-transform-modules-commonjs"] : [])],
});`;

const PACKAGES = [
  "@babel/core",
  "@babel/preset-typescript",
  "@babel/preset-react",
  "@babel/plugin-transform-modules-commonjs",
  "babel-loader",
  "webpack",
  "react",
  "date-fns",
];

function appFor({ imports, plugin, hasStars }) {
  const reexport = (index) => `export ${hasStars ? "*" : `{ Part${index} }`} from "./Part${index}";`;
  return new Sandbox({
    "package.json": { name: "app" },
    "babel.config.js": babelConfig(plugin),
    ".bulkrc.json": {
      app: [
        ["./src/ui/index.ts", ["_"], { direct: true }],
        ["date-fns", ["_"], { direct: true }],
      ],
    },
    "src/ui/index.ts": range(COMPONENTS, reexport).join("\n"),
    "src/index.ts": range(
      FEATURES,
      (index) => `import f${index} from "./feature${index}"; console.log(f${index}());`,
    ).join("\n"),
    ...Object.fromEntries([
      ...range(COMPONENTS, (index) => [`src/ui/Part${index}.tsx`, component(index)]),
      ...range(FEATURES, (index) => [`src/feature${index}.tsx`, feature(index, imports)]),
      ...range(FEATURES, (index) => [`src/feature${index}.test.ts`, testOf(index)]),
    ]),
  }).install(PACKAGES, hosts);
}

/** The set-up of docs/hosts.md. */
const webpack = ({ plugin }) => `require("webpack")({
  mode: "development",
  resolve: { extensions: [".tsx", ".ts", ".js"] },
  module: {
    rules: [{
      test: /\\.tsx?$/,
      loader: "babel-loader",
      options: ${plugin === "bulk-importer" ? '{ customize: require.resolve("babel-plugin-bulk-importer/webpack") }' : "{}"},
    }],
  },
}, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
})`;

/** `apps` gives each variant's app for a tool. The first variant is the baseline. */
function compareTools(title, apps) {
  const jest = (box) => [join(hosts, "node_modules/jest/bin/jest.js"), "--cacheDirectory", box.path(".git/jest")];
  const tasks = {
    "Jest, cold": (box) => (rmSync(box.path(".git/jest"), { recursive: true, force: true }), jest(box)),
    "Jest, cached": jest,
    "webpack, cold": () => ["build.js"],
  };
  const columns = Object.entries(tasks).map(([task, argumentsFor]) => {
    const failed = new Set();
    const runs = Object.values(apps).map((appOf, index) => {
      const box = appOf(task);
      return () => {
        const { status, output } = failed.has(index) ? { status: 0 } : box.node(argumentsFor(box));
        if (status !== 0) console.error(`${Object.keys(apps)[index]}, ${task}:\n${output.slice(0, 400)}`);
        if (status !== 0) failed.add(index);
      };
    });
    // It fills the cache.
    if (task.endsWith("cached")) for (const each of runs) each();
    return timeRatios(runs, ROUNDS).map((cell, index) => (failed.has(index) ? "fails" : cell));
  });
  printTable(
    title,
    ["", ...Object.keys(tasks)],
    Object.keys(apps).map((name, index) => [name, ...columns.map((cells) => cells[index])]),
  );
}

module.exports = function run() {
  const apps = Object.entries(VARIANTS).map(([name, variant]) => {
    const box = appFor(variant).write({ "build.js": webpack(variant) });
    return [name, () => box];
  });
  compareTools("One app, five ways", Object.fromEntries(apps));
};

Object.assign(module.exports, { appFor, compareTools, webpack, PACKAGES, VARIANTS });
