import { join, resolve } from "node:path";
import type * as t from "@babel/types";
import { inline } from "../config/format";
import { PACKAGE } from "../paths/exporter-names";
import { CODE_FILE } from "../paths/file-kinds";
import { findTool } from "../resolve/tools";
import { forEachNode } from "../syntax/children";
import { calleeName, isModuleSyntax } from "../syntax/nodes";
import { Unsafe } from "./code-config";
import { withItem } from "./json-config";
import type { PackageSetup } from "./package-setup";
import { flagIn } from "./scripts";

const BABEL_CONFIG = /^(babel\.config\.\w+|\.babelrc(\.\w+)?)$/;

/** Lists the plugin in the package's Babel config, which is made if need be. */
export function listPlugin(setup: PackageSetup, presets: string[] = []): void {
  setup.hasCompiler = true;
  const [own] = setup.configsOf(BABEL_CONFIG);
  const file = own ?? (setup.manifest.babel ? join(setup.root, "package.json") : undefined);
  if (!file) {
    const settings = { ...(presets.length > 0 && { presets }), plugins: ["bulk-importer"] };
    return setup.set(join(setup.root, "babel.config.json"), `${inline(settings)}\n`);
  }
  listPluginIn(file, setup);
}

function listPluginIn(file: string, setup: PackageSetup): void {
  const own = !file.endsWith("package.json");
  const step = { file, advice: 'List the plugin: "plugins": ["bulk-importer"]', isBlocking: true };
  if (CODE_FILE.test(file))
    setup.editCode(step, "bulk-importer", (config) =>
      config.objects().forEach((object) => config.addToList(object, "plugins", '"bulk-importer"')),
    );
  else
    setup.edit(step, own ? "bulk-importer" : '"bulk-importer"', (text) =>
      withItem(text, own ? ["plugins"] : ["babel", "plugins"], "bulk-importer"),
    );
}

export function setUpBabel(setup: PackageSetup): void {
  const isExpo = setup.has("expo");
  const hasMetro = isExpo || setup.configsOf(/^metro\.config\./).length > 0;
  const runsBabel = hasMetro || setup.runsOf("babel|babel-node").length > 0;
  if (runsBabel || setup.manifest.babel || setup.configsOf(BABEL_CONFIG).length > 0)
    listPlugin(setup, isExpo ? [expoPreset(setup.root)] : []);
  for (const command of setup.runsOf("babel|babel-node")) {
    const named = flagIn(command, "--config-file");
    if (named !== undefined) listPluginIn(resolve(setup.root, named), setup);
    else if (
      command.includes("--no-babelrc") &&
      !command.includes("bulk-importer") &&
      !setup.configsOf(/^babel\.config\./).length &&
      (setup.manifest.babel ?? setup.configsOf(BABEL_CONFIG)[0])
    )
      setup.advise(`\`${command}\` passes over the Babel config. Give it --plugins bulk-importer.`);
  }
  if (hasMetro) setUpMetro(setup);
}

/** The preset is a dependency of Expo's, and may lie within it. */
function expoPreset(root: string): string {
  return !findTool("babel-preset-expo", root) && findTool("expo/internal/babel-preset", root)
    ? "module:expo/internal/babel-preset"
    : "babel-preset-expo";
}

function setUpMetro(setup: PackageSetup): void {
  const [file] = setup.configsOf(/^metro\.config\.[cm]?[jt]s$/);
  const key = "cacheVersion: fingerprint({ cwd: __dirname })";
  if (!file)
    return setup.create(
      "metro.config",
      `const { fingerprint } = require("${PACKAGE}/config");\nconst { getDefaultConfig } = require("expo/metro-config");\n\nmodule.exports = { ...getDefaultConfig(__dirname), ${key} };\n`,
    );
  const advice = `Take fingerprint from "${PACKAGE}/config", and add to the config: ${key}`;
  setup.editCode({ file, advice, isBlocking: true }, "bulk-importer", (config) => {
    const { exported, program } = config;
    // Spreading would drop a version of its own, a promise or a function.
    const value = config.valueOf(exported);
    const isObject =
      value.type === "ObjectExpression" ||
      (value.type === "CallExpression" && /^(getDefaultConfig|mergeConfig|withNativeWind)$/.test(calleeName(value)));
    if (!isObject || program.body.some(isModuleSyntax) || /cacheVersion|async /.test(config.textOf(program)))
      throw new Unsafe();
    config.addImport("{ fingerprint }", `${PACKAGE}/config`);
    if (value.type === "ObjectExpression") return config.prepend(value, key);
    config.insert(exported.start!, "{ ...");
    config.insert(exported.end!, `, ${key} }`);
  });
}

export function setUpBabelLoader(setup: PackageSetup, file: string): void {
  if (!setup.mentions(file, "bulk-importer")) listPlugin(setup);
  const advice = `Add to babel-loader's options: customize: require.resolve("${PACKAGE}/webpack")`;
  setup.editCode({ file, advice, isBlocking: false }, "bulk-importer", (config) => {
    const isModule = config.program.body.some(isModuleSyntax);
    const option = `customize: ${isModule ? `"${PACKAGE}/webpack"` : `require.resolve("${PACKAGE}/webpack")`}`;
    const isLoader = (node: t.Node | null): boolean =>
      /^(require\.resolve\()?['"]babel-loader['"]\)?$/.test(node ? config.textOf(node) : "");
    const asObject = (node: t.Node): void => {
      config.insert(node.start!, "{ loader: ");
      config.insert(node.end!, config.styled(`, options: { ${option} } }`));
    };
    forEachNode(config.program, (node) => {
      if (node.type === "ArrayExpression") node.elements.filter(isLoader).forEach((each) => asObject(each!));
      if (node.type !== "ObjectExpression") return;
      for (const property of node.properties
        .filter((each) => each.type === "ObjectProperty")
        .filter(({ value }) => isLoader(value))) {
        const options = config.textOf(property.key).includes("loader")
          ? (config.propertyOf(node, "options") ?? null)
          : undefined;
        if (options === undefined) asObject(property.value);
        else if (options === null) config.insert(property.end!, config.styled(`, options: { ${option} }`));
        else if (/customize|(configFile|babelrc)\W+false/.test(config.textOf(options))) throw new Unsafe();
        else config.prepend(options, option);
      }
    });
    if (config.editor.edits.length === 0) throw new Unsafe();
  });
  if (/configFile\W+false|babelrc\W+false/.test(setup.textOf(file)) && !setup.textOf(file).includes("bulk-importer"))
    setup.advise('babel-loader passes over the Babel config here. Add "bulk-importer" to its `plugins`.', true, file);
}
