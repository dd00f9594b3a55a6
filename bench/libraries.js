const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("../test/support/babel");
const { Sandbox } = require("../test/support/sandbox");
const { hosts } = require("../test/hosts/scenario");
const { PACKAGES, compareTools, webpack } = require("./gains");

const barrels = join(root, "test/toolchains/barrels");
/** Each feature takes two components of antd, and an icon. */
const FEATURES = [
  ["Button", "Affix", "House"],
  ["Alert", "Card", "Search"],
  ["Switch", "Avatar", "Bell"],
  ["Divider", "Tooltip", "Star"],
];

const fromBarrels = ([a, b, icon]) => `import { ${a}, ${b} } from "antd";\nimport { ${icon} } from "lucide-react";`;
/** For `require`, lucide-react has no deep import. */
const deep = ([a, b, icon], isJest) =>
  [a, b].map((name) => `import ${name} from "antd/${isJest ? "lib" : "es"}/${name.toLowerCase()}";\n`).join("") +
  (isJest
    ? `import { ${icon} } from "lucide-react";`
    : `import ${icon} from "lucide-react/icons/${icon.toLowerCase()}";`);
const importPlugin = (isJest) => {
  const plugin = join(barrels, "node_modules/babel-plugin-import");
  const icons = [plugin, { libraryName: "lucide-react", libraryDirectory: "icons" }, "icons"];
  return [[plugin, { libraryName: "antd", libraryDirectory: isJest ? "lib" : "es" }], ...(isJest ? [] : [icons])];
};

const VARIANTS = {
  "hand-written deep imports": { imports: deep },
  barrels: { imports: fromBarrels },
  '`direct: "per-host"`': { imports: () => 'import "bulk/ui";', plugins: () => ["bulk-importer"] },
  "babel-plugin-import": { imports: fromBarrels, plugins: importPlugin },
  "babel-plugin-transform-barrels": {
    imports: fromBarrels,
    plugins: (isJest) => [
      [require.resolve("babel-plugin-transform-barrels"), { executorName: isJest ? "jest" : "webpack" }],
    ],
  },
};

function appFor({ imports, plugins = () => [] }, isJest) {
  const listed = plugins(isJest);
  const features = FEATURES.flatMap((names, index) => [
    [`src/feature${index}.ts`, `${imports(names, isJest)}\nexport default [${names}];`],
    [
      `src/feature${index}.test.ts`,
      `import all from "./feature${index}";\ntest("has all", () => expect(all.filter(Boolean)).toHaveLength(3));`,
    ],
  ]);
  return new Sandbox({
    "package.json": { name: "app" },
    "babel.config.json": { plugins: [...listed, ...(isJest ? ["@babel/plugin-transform-modules-commonjs"] : [])] },
    ".bulkrc.json": { ui: ["antd", "lucide-react"].map((source) => [source, ["_"], { direct: "per-host" }]) },
    "build.js": webpack({ plugin: listed[0] }),
    "src/index.ts": FEATURES.map(
      (_, index) => `import f${index} from "./feature${index}"; console.log(f${index});`,
    ).join("\n"),
    ...Object.fromEntries(features),
  })
    .install(
      readdirSync(join(barrels, "node_modules"))
        .filter((name) => !/^(\.|@babel$)/.test(name))
        .concat("@babel/runtime"),
      barrels,
    )
    .install(PACKAGES, hosts);
}

module.exports = function run() {
  const apps = Object.entries(VARIANTS).map(([name, variant]) => [
    name,
    (task) => appFor(variant, task.startsWith("Jest")),
  ]);
  compareTools("antd and lucide-react", Object.fromEntries(apps));
};
