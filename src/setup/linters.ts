import { basename, join } from "node:path";
import { DEFAULT_FOLDER } from "../declarations/header";
import { GLOBALS_FILES } from "../declarations/linter-globals";
import { lineEndOf } from "../emit/text/text-editor";
import { PACKAGE } from "../paths/exporter-names";
import { quote } from "../problems/phrases";
import { Unsafe } from "./code-config";
import { withItem } from "./json-config";
import type { PackageSetup } from "./package-setup";
import { flagIn } from "./scripts";

const COMPILERS =
  'compilers: Object.fromEntries(["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"].map((kind) => [kind, (text, filename) => expand(text, { filename }).code]))';

/** Tells whether the package's tools need generated files, and so comes before the bundlers. */
export function setUpLinters(setup: PackageSetup): void {
  setUpEslint(setup);
  setUpKnip(setup);
  const oxlintrc = join(setup.root, ".oxlintrc.json");
  if (setup.runsOf("oxlint").some((command) => command.includes("undef")) && setup.configsOf(/^\.?oxlint/).length === 0)
    setup.set(oxlintrc, "{}\n");
  if (
    /no-unassigned-import|"import"[^]*"suspicious"|"suspicious"[^]*"import"/.test(setup.textOf(oxlintrc)) &&
    !setup.textOf(oxlintrc).includes('/**"')
  )
    setup.advise(
      'For bare bulk imports, give the rule import/no-unassigned-import the option { "allow": ["bulk/**"] }.',
      false,
      oxlintrc,
    );
  for (const { configs, file: generated } of GLOBALS_FILES) {
    const own = setup.configsOf(configs)[0] ?? [...setup.changes.keys()].find((file) => configs.test(basename(file)));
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
  const isBlocking = setup.has("eslint") || setup.runsOf("eslint").length > 0;
  if (file)
    return setup.editCode({ file, advice, isBlocking }, `${PACKAGE}/eslint`, (config) => {
      const { exported } = config;
      const ours = ["recommended", ...(setup.has("vue") || setup.has("svelte") ? ["components"] : [])].map(
        (name) => `bulkImporter.configs.${name}`,
      );
      config.addImport("bulkImporter", `${PACKAGE}/eslint`);
      // One config, or a list that is imported.
      if (/^(ObjectExpression|Identifier)$/.test(config.valueOf(exported).type))
        config.wrap(`[${ours.join(", ")}].concat`);
      else for (const item of ours) config.prepend(exported, item);
    });
  const [old] = setup.configsOf(/^\.eslintrc/);
  if (old ?? "eslintConfig" in setup.manifest)
    setup.advise(
      "ESLint would report the names of bulk imports, since the plugin needs a flat config. Move to eslint.config.js, and run init again.",
      isBlocking,
      old,
    );
}

function setUpKnip(setup: PackageSetup): void {
  const [code] = setup.configsOf(/^knip(\.config)?\.[jt]s$/);
  const [json] = setup.configsOf(/^\.?knip\.jsonc?$/);
  if (!code && !json && !setup.has("knip")) return;
  const [naming] = setup.runsOf("knip").filter((command) => flagIn(command, "-c|--config")?.includes(".json"));
  if (naming)
    return setup.advise(
      `For knip to follow bulk imports, take --config out of \`${naming}\`, and run init again.`,
      false,
    );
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
