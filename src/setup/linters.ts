import { join } from "node:path";
import { DEFAULT_FOLDER } from "../declarations/header";
import { GLOBALS_FILES } from "../declarations/linter-globals";
import { lineEndOf } from "../emit/text/text-editor";
import { PACKAGE } from "../paths/exporter-names";
import { quote } from "../problems/phrases";
import { Unsafe } from "./code-config";
import { withItem } from "./json-config";
import type { PackageSetup } from "./package-setup";

const COMPILERS =
  'compilers: Object.fromEntries(["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"].map((kind) => [kind, (text, filename) => expand(text, { filename }).code]))';

/** Tells whether the package's tools need generated files, and so comes before the bundlers. */
export function setUpLinters(setup: PackageSetup): void {
  setUpEslint(setup);
  setUpKnip(setup);
  for (const { configs, file: generated } of GLOBALS_FILES) {
    const [own] = setup.configsOf(configs);
    if (!own) continue;
    setup.needsGenerated = true;
    const path = setup.generated(own, generated).replace(/^(?!\.)/, "./");
    setup.edit({ file: own, advice: `Add ${quote(path)} to "extends".`, isBlocking: false }, generated, (text) =>
      withItem(text, ["extends"], path),
    );
  }
  for (const file of setup
    .configsOf(/^\.dependency-cruiser\./)
    .filter((each) => !setup.textOf(each).includes("babelConfig")))
    setup.advise(
      'To follow bulk imports it needs Babel: set options.babelConfig.fileName to a config that lists "bulk-importer".',
      false,
      file,
    );
}

/** Generated files are not the formatter's to judge. */
export function spareGenerated(setup: PackageSetup): void {
  const file = join(setup.root, ".prettierignore");
  const text = setup.textOf(file);
  if (setup.has("prettier") && !text.includes(DEFAULT_FOLDER))
    setup.set(file, `${text}${/[^\n]$/.test(text) ? "\n" : ""}${DEFAULT_FOLDER}${lineEndOf(text, 0)}`);
}

function setUpEslint(setup: PackageSetup): void {
  const [file] = setup.configsOf(/^eslint\.config\.[cm]?[jt]s$/);
  const advice = `Import bulkImporter from "${PACKAGE}/eslint", and put bulkImporter.configs.recommended first in the list.`;
  if (file)
    return setup.editCode({ file, advice, isBlocking: false }, `${PACKAGE}/eslint`, (config) => {
      if (config.valueOf(config.exported).type === "ObjectExpression") throw new Unsafe();
      config.addImport("bulkImporter", `${PACKAGE}/eslint`);
      config.prepend(config.exported, "bulkImporter.configs.recommended");
      if (setup.has("vue") || setup.has("svelte")) config.prepend(config.exported, "bulkImporter.configs.components");
    });
  const [old] = setup.configsOf(/^\.eslintrc/);
  if (old ?? "eslintConfig" in setup.manifest)
    setup.advise(
      "ESLint would report the names of bulk imports, since the plugin needs a flat config. Move to eslint.config.js, and run init again.",
      setup.has("eslint") || setup.runsOf("eslint").length > 0,
      old,
    );
}

function setUpKnip(setup: PackageSetup): void {
  const [code] = setup.configsOf(/^knip(\.config)?\.[jt]s$/);
  const [json] = setup.configsOf(/^\.?knip\.jsonc?$/);
  if (!code && !json && !setup.has("knip")) return;
  const file = code ?? join(setup.root, "knip.config.js");
  // Only a config that is code can hold a function.
  if (!code)
    setup.set(
      file,
      `${setup.manifest.type === "module" ? "export default" : "module.exports ="} ${json ? setup.textOf(json).trim() : "{}"};\n`,
    );
  if (!code && json) setup.set(json, undefined);
  const compilers = file.endsWith(".ts")
    ? COMPILERS.replace("text, filename", "text: string, filename: string")
    : COMPILERS;
  setup.editCode(
    { file, advice: `Import { expand } from "${PACKAGE}/api", and add: ${compilers}`, isBlocking: false },
    PACKAGE + "/api",
    (config) => {
      config.addImport("{ expand }", `${PACKAGE}/api`);
      for (const object of config.objects()) {
        if (config.propertyOf(object, "compilers")) throw new Unsafe();
        config.prepend(object, compilers);
      }
    },
  );
}
