const { rmSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("../test/support/babel");
const { Sandbox } = require("../test/support/sandbox");
const { median, milliseconds, printTable, samplesInTurns } = require("./measure");

const hosts = join(root, "test/toolchains/hosts");
const [COMPONENTS, ROUNDS] = [300, Number(process.env.ROUNDS ?? 9)];
const DATES = ["addDays", "isAfter", "startOfWeek", "differenceInDays"];
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** How each variant writes the imports of a feature. */
const VARIANTS = {
  "hand-written deep imports": {
    imports: (parts, date) =>
      `${parts.map((name) => `import { ${name} } from "./ui/${name}.js";`).join("\n")}\nimport { ${date} } from "date-fns/${date}";`,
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
  return `import { ${parts} } from "./ui/index.js";\nimport { ${date} } from "date-fns";`;
}

function appFor({ imports, plugin, hasStars }, features) {
  const component = (index) => [
    `src/ui/Part${index}.js`,
    `export function Part${index}(props) {\n${range(15, (line) => `  const v${line} = [props, ${line}].map((each) => ({ each }));`).join("\n")}\n  return v0.length;\n}`,
  ];
  const feature = (index) => {
    const [parts, date] = [range(3, (step) => `Part${index * 3 + step}`), DATES[index % DATES.length]];
    return [
      [
        `src/feature${index}.js`,
        `${imports(parts, date)}\nexport default () => [${parts.map((name) => `${name}()`)}, typeof ${date}];`,
      ],
      [
        `src/feature${index}.test.js`,
        `import feature from "./feature${index}.js";\ntest("works", () => expect(feature()).toEqual([2, 2, 2, "function"]));`,
      ],
    ];
  };
  return new Sandbox({
    "package.json": { name: "app" },
    "babel.config.js": `module.exports = (api) => ({ plugins: [...${JSON.stringify(plugin ? [plugin] : [])}, ...(api.env("test") ? ["@babel/plugin-transform-modules-commonjs"] : [])] });`,
    ".bulkrc.json": {
      app: [
        ["./src/ui/index.js", ["_"], { direct: true }],
        ["date-fns", ["_"], { direct: true }],
      ],
    },
    "src/ui/index.js": range(
      COMPONENTS,
      (index) => `export ${hasStars ? "*" : `{ Part${index} }`} from "./Part${index}.js";`,
    ).join("\n"),
    "src/index.js": range(
      features,
      (index) => `import f${index} from "./feature${index}.js"; console.log(f${index}());`,
    ).join("\n"),
    ...Object.fromEntries([...range(COMPONENTS, component), ...range(features, feature).flat()]),
  }).install(["@babel/core", "@babel/plugin-transform-modules-commonjs", "babel-loader", "webpack", "date-fns"], hosts);
}

const WEBPACK = `require("webpack")({ mode: "development", module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, loader: "babel-loader" }] } }, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
})`;

function compare(features, names) {
  const apps = names.map((name) => [name, appFor(VARIANTS[name], features)]);
  const jest = (box) => [join(hosts, "node_modules/jest/bin/jest.js"), "--cacheDirectory", box.path(".git/jest")];
  const tasks = {
    "Jest, cold": (box) => (rmSync(box.path(".git/jest"), { recursive: true, force: true }), jest(box)),
    "Jest, cached": jest,
    "webpack, cold": () => ["-e", WEBPACK],
  };
  const columns = Object.values(tasks).map((argumentsFor) => {
    const timeOf = (box) => {
      const args = argumentsFor(box);
      let result;
      const time = milliseconds(() => (result = box.node(args)));
      if (result.status !== 0) throw new Error(result.output);
      return time;
    };
    return Object.values(
      samplesInTurns(Object.fromEntries(apps.map(([name, box]) => [name, () => timeOf(box)])), ROUNDS),
    );
  });
  const cell = (times, baseline) =>
    `${(median(times) / 1000).toFixed(2)} s (${median(times.map((time, round) => time / baseline[round])).toFixed(2)})`;
  const rows = names.map((name, index) => [name, ...columns.map((samples) => cell(samples[index], samples[0]))]);
  printTable(`An app of ${features} features`, ["", ...Object.keys(tasks)], rows);
}

module.exports = function run() {
  compare(20, Object.keys(VARIANTS));
  compare(
    100,
    Object.keys(VARIANTS).filter((name) => !name.startsWith("barrels")),
  );
};
