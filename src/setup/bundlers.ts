import { basename, join, resolve } from "node:path";
import type * as t from "@babel/types";
import { statOf } from "../inputs/probe";
import { entriesIn } from "../inputs/walk";
import { PACKAGE } from "../paths/exporter-names";
import { setUpBabelLoader } from "./babel";
import type { CodeConfig } from "./code-config";
import type { PackageSetup } from "./package-setup";
import { argumentsOf } from "./scripts";

const configNamed = (tool: string): RegExp => new RegExp(`^${tool}\\.([\\w.-]+\\.)?config(\\.[\\w-]+)?\\.[cm]?[jt]s$`);

/** The tools that take a plugin of /unplugin: their configs, their commands, and the key of the list. */
const TOOLS = [
  { files: configNamed("vite(st)?"), program: "vite|vitest", call: "vite()" },
  { files: configNamed("rollup"), program: "rollup", call: "rollup()" },
  { files: configNamed("(rolldown|tsdown)"), program: "rolldown|tsdown", call: "rolldown()" },
  { files: configNamed("tsup"), program: "tsup", call: "esbuild()", key: "esbuildPlugins" },
  { files: configNamed("rspack"), program: "rspack", call: "rspack()" },
  { files: /^webpack(\.[\w-]+)+\.[cm]?[jt]s$/, program: "webpack|webpack-cli|webpack-dev-server", call: "webpack()" },
];

export function setUpBundlers(setup: PackageSetup): void {
  const options = setup.needsGenerated ? "{ types: true }" : "";
  for (const { files, program, call, key = "plugins" } of TOOLS) {
    const tool = call.replace("()", "");
    const configs = configsFor(setup, files, program);
    const plugin = `bulkImporter.${tool}(${options})`;
    const advice = `Import bulkImporter from "${PACKAGE}/unplugin", and put ${plugin} first in \`${key}\`.`;
    const isRun = setup.runsOf(program).length > 0;
    if (isRun && configs.length === 0 && /^(vite|webpack|rspack)$/.test(tool)) {
      const name = tool === "vite" && setup.runsOf("vite").length === 0 ? "vitest" : tool;
      setup.set(
        join(viteRootsOf(setup)[0] ?? setup.root, `${name}.config.mjs`),
        `import bulkImporter from "${PACKAGE}/unplugin";\n\nexport default { plugins: [${plugin}] };\n`,
      );
    } else if (isRun && configs.length === 0) setup.advise(`Give ${program.split("|")[0]} a config file. ${advice}`);
    setup.hasCompiler ||= isRun || configs.length > 0;

    for (const file of configs.filter((each) => !takesPluginsOfAnother(each, configs, setup))) {
      const text = setup.textOf(file);
      const hasOnlyBabel = text.includes("babel-loader") && !/\b(ts|swc|esbuild)-loader/.test(text);
      if (/^(webpack|rspack)$/.test(tool) && hasOnlyBabel) setUpBabelLoader(setup, file);
      else
        setup.editCode({ file, advice, isBlocking: isRun || setup.has(tool) }, "bulk-importer", (config) => {
          config.addImport("bulkImporter", `${PACKAGE}/unplugin`);
          for (const object of config.objects().flatMap((each) => [each, ...inlineProjectsOf(each, config)]))
            config.addToList(object, key, plugin);
        });
    }
  }
  setUpNext(setup, options);
  if (setup.has("svelte")) setUpSvelte(setup);
}

/** Without the files that only hold a part, such as webpack.rules.js or webpack.paths.js. */
function configsFor(setup: PackageSetup, files: RegExp, program: string): string[] {
  const inRoots = (program.startsWith("vite") ? viteRootsOf(setup) : []).flatMap((root) =>
    entriesIn(root).flatMap(({ name }) => (files.test(name) ? join(root, name) : [])),
  );
  const isWhole = (file: string): boolean =>
    !files.test(basename(file)) ||
    /\.(config|common|base|dev|prod|development|production)\./.test(basename(file)) ||
    setup.commands.some((command) => command.includes(basename(file))) ||
    /\b(entry|mode|devtool)\s*:/.test(setup.textOf(file));
  return [...setup.configsOf(files, program).filter(isWhole), ...inRoots];
}

/** The `web` of `vite build web`. */
function viteRootsOf(setup: PackageSetup): string[] {
  const folders = setup.runsOf("vite").flatMap((command) => {
    const [first] = argumentsOf(command, "vite").filter((word) => !/^(build|dev|serve|preview)$/.test(word));
    return first === undefined ? [] : resolve(setup.root, first);
  });
  return [...new Set(folders)].filter((folder) => folder !== setup.root && statOf(folder)?.isDirectory());
}

/** Whether a config builds on another that has the plugin or will get it, and keeps that one's plugins. */
function takesPluginsOfAnother(file: string, configs: string[], setup: PackageSetup): boolean {
  const text = setup.textOf(file);
  const hasBase = setup.partsOf(file).some((part) => configs.includes(part) || setup.mentions(part, "bulk-importer"));
  const keepsPlugins = /\bmerge\w*\(|\.plugins\b|\bplugins\s*[,}]|\.\.\.\w*plugins/i.test(text);
  const spreads =
    /\.\.\.\s*[\w$]|(exports\s*=|export default)\s*[\w$[]/.test(text) &&
    !/\bplugins\s*:|(default|defineConfig\()\s*\{(?![^]*\.\.\.)/.test(text);
  return hasBase && !setup.mentions(file, "bulk-importer") && (keepsPlugins || spreads);
}

/** Vitest's projects take nothing from the config around them, unless they say `extends`. */
function inlineProjectsOf(object: t.ObjectExpression, config: CodeConfig): t.ObjectExpression[] {
  const test = /\bprojects\b/.test(config.textOf(object)) ? config.propertyOf(object, "test") : undefined;
  const projects = test?.type === "ObjectExpression" ? config.propertyOf(test, "projects") : undefined;
  return (projects?.type === "ArrayExpression" ? projects.elements : [])
    .flatMap((each) => (each && each.type !== "StringLiteral" ? config.objects(each) : []))
    .filter((project) => !config.propertyOf(project, "extends"));
}

function setUpSvelte(setup: PackageSetup): void {
  const [file] = setup.configsOf(/^svelte\.config\./);
  const plugin = "bulkImporter.svelte()";
  // SvelteKit can have its settings in Vite's config, and a new file would hide them.
  if (!file && setup.has("@sveltejs/kit"))
    return setup.advise(`For svelte-check, put ${plugin} first in Svelte's \`preprocess\`.`, false);
  if (!file)
    return setup.set(
      join(setup.root, "svelte.config.mjs"),
      `import bulkImporter from "${PACKAGE}/unplugin";\n\nexport default { preprocess: [${plugin}] };\n`,
    );
  const advice = `Import bulkImporter from "${PACKAGE}/unplugin", and put ${plugin} first in \`preprocess\`.`;
  setup.editCode({ file, advice, isBlocking: false }, "bulk-importer", (config) => {
    config.addImport("bulkImporter", `${PACKAGE}/unplugin`);
    for (const object of config.objects()) {
      const only = config.propertyOf(object, "preprocess");
      if (only?.type !== "CallExpression") config.addToList(object, "preprocess", plugin);
      else config.editor.replace(only, `[${plugin}, ${config.textOf(only)}]`);
    }
  });
}

function setUpNext(setup: PackageSetup, options: string): void {
  const [file] = setup.configsOf(/^next\.config\./);
  if (!file && setup.runsOf("next").length === 0) return;
  setup.hasCompiler = true;
  const more = options && `, ${options}`;
  if (!file)
    return setup.set(
      join(setup.root, "next.config.mjs"),
      `import withBulkImporter from "${PACKAGE}/next";\n\nexport default withBulkImporter({}${more});\n`,
    );
  const advice = `Import withBulkImporter from "${PACKAGE}/next", and export withBulkImporter(nextConfig${more}).`;
  setup.editCode({ file, advice, isBlocking: true }, `${PACKAGE}/next`, (config) => {
    config.addImport("withBulkImporter", `${PACKAGE}/next`);
    config.wrap("withBulkImporter", more);
  });
}
