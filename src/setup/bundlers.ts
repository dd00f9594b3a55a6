import { basename, join } from "node:path";
import { PACKAGE } from "../paths/exporter-names";
import { withoutExtension } from "../paths/file-kinds";
import { setUpBabelLoader } from "./babel";
import type { PackageSetup } from "./package-setup";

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
    const configs = setup.configsOf(files, program);
    const plugin = `bulkImporter.${call.replace("()", `(${options})`)}`;
    const advice = `Import bulkImporter from "${PACKAGE}/unplugin", and put ${plugin} first in \`${key}\`.`;
    const isRun = setup.runsOf(program).length > 0;
    if (isRun && configs.length === 0 && call === "vite()") {
      const name = setup.runsOf("vite").length > 0 ? "vite" : "vitest";
      setup.set(
        join(setup.root, `${name}.config.mjs`),
        `import bulkImporter from "${PACKAGE}/unplugin";\n\nexport default { plugins: [${plugin}] };\n`,
      );
    } else if (isRun && configs.length === 0) setup.advise(`Give ${program.split("|")[0]} a config file. ${advice}`);
    setup.hasCompiler ||= isRun || configs.length > 0;

    for (const file of configs) {
      const text = setup.textOf(file);
      // One that builds on another has that one's plugins.
      if (!text.includes("bulk-importer") && setup.wholeTextOf(file).includes("bulk-importer")) continue;
      if (
        configs.some(
          (other) =>
            other !== file && new RegExp(`["']\\./${basename(withoutExtension(other))}(\\.\\w+)?["']`).test(text),
        )
      )
        continue;
      if (/^(webpack|rspack)/.test(call) && text.includes("babel-loader")) setUpBabelLoader(setup, file);
      else
        setup.editCode(
          { file, advice, isBlocking: isRun || setup.has(call.replace("()", "")) },
          "bulk-importer",
          (config) => {
            config.addImport("bulkImporter", `${PACKAGE}/unplugin`);
            for (const object of config.objects()) config.addToList(object, key, plugin);
          },
        );
    }
  }
  setUpNext(setup, options);
  if (setup.has("svelte")) setUpSvelte(setup);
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
