import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { configFolderOf } from "../../config/find";
import { formatConfig } from "../../config/format";
import { DEFAULT_PREFIX } from "../../config/model";
import { DEFAULT_FOLDER } from "../../declarations/header";
import { GLOBALS_FILES } from "../../declarations/linter-globals";
import { updateDeclarations } from "../../declarations/write";
import { loadsInText } from "../../exports/loading";
import { Inputs } from "../../inputs/inputs";
import { statOf } from "../../inputs/probe";
import { exporterIn, PACKAGE } from "../../paths/exporter-names";
import { quote } from "../../problems/phrases";
import { learnResolvedNames } from "../../project/ask-resolvers";
import { projectAt } from "../../project/babel-settings";
import { collectFiles } from "../../project/collect-files";
import { Packages, type Package } from "../../resolve/packages";
import { keepFormatted } from "../../setup/formatter";
import { spareGenerated } from "../../setup/linters";
import { ownGlobalsOf } from "../../setup/own-globals";
import type { FileChanges } from "../../setup/package-setup";
import { packageAt, packagesToSetUp, setUpPackage } from "../../setup/set-up";
import { starterFor } from "../../setup/starter";
import { packageManagerOf } from "../../setup/workspaces";
import { applyChanges } from "../changes";
import { FINDINGS, FINE, UsageError, type Arguments, type Run } from "../command";
import { fromHere, printProblems } from "../output";
import { Workspace } from "../workspace";

export const run: Run = async (input) => {
  const write = input.flags.write === true;
  const root = packageAt(process.cwd());
  const configFile = await ensureConfig(input, root);
  const snapshot = (
    input.flags.config === undefined ? projectAt(root.root) : projectAt(root.root, configFile)
  ).refresh();
  const configFolder = snapshot.catalog?.config.folder ?? dirname(configFile);
  const hasBulkImports = (folder: string): boolean =>
    collectFiles(folder)!.some((file) =>
      loadsInText(readFileSync(file, "utf8")).some(
        ({ from }) => exporterIn(from, snapshot.prefix ?? DEFAULT_PREFIX) !== undefined,
      ),
    );

  const changes: FileChanges = new Map();
  const setups = packagesToSetUp(root, hasBulkImports).map((each) => setUpPackage(each, configFolder, changes));
  const needsGenerated = setups.some((setup) => setup.needsGenerated);
  if (needsGenerated) spareGenerated(setups[0]!);
  const steps = setups.flatMap(({ manual }) => manual).map(({ file, advice }) => `${fromHere(file)}: ${advice}`);
  let isPlainTscMisled = false;
  if (changes.size > 0 && !write) console.log("\nWith --write, init makes these edits:\n");
  const failed = await applyChanges(changes, write);
  if (write && needsGenerated && snapshot.catalog) {
    learnResolvedNames(snapshot);
    const linters = GLOBALS_FILES.filter(({ configs }) =>
      setups.some((setup) => setup.configsOf(configs).length > 0),
    ).map(({ file }) => file);
    const folder = join(configFolder, DEFAULT_FOLDER);
    const { outdated, missesBareNames, problems } = updateDeclarations(snapshot.catalog, folder, true, linters);
    isPlainTscMisled = !setups[0]!.textOf(resolve("package.json")).includes("bulk-importer tsc") && missesBareNames;
    printProblems(problems, process.stderr);
    if (outdated.length > 0) console.log(`Wrote ${fromHere(folder)}/.`);
  }

  const { install, run: runner } = packageManagerOf(root);
  const [example = "math"] = snapshot.catalog?.config.exporters.keys() ?? [];
  const texts = setups.flatMap((setup) => setup.configsOf(/\.config\./).map((file) => setup.textOf(file)));
  const next = [
    !setups[0]!.has(PACKAGE) &&
      !new Packages(new Inputs()).find(PACKAGE, root.root) &&
      `Install the plugin: ${install} ${PACKAGE}`,
    !setups.some(({ hasCompiler }) => hasCompiler) &&
      'No build tool was found. With Babel, list the plugin in its config: "plugins": ["bulk-importer"]',
    configFolderOf(root.root) !== configFolder &&
      `The config is in no usual place. Give each tool the option config: ${quote(`./${fromHere(configFile)}`)}`,
    ...new Set(steps),
    `Use an exporter in a file: import ${quote(`${snapshot.prefix ?? DEFAULT_PREFIX}/${example}`)}; \`${runner} bulk-importer list\` shows its names.`,
    isPlainTscMisled &&
      `Check types with \`${runner} bulk-importer tsc --noEmit\`: plain tsc takes some offered names for globals.`,
    needsGenerated &&
      !texts.some((text) => text.includes("types: true")) &&
      `Run \`${runner} bulk-importer types\` when the names on offer change.`,
  ].filter((step) => step !== false);
  console.log(`\nNext:\n${next.map((step, index) => `  ${index + 1}. ${step}`).join("\n")}`);
  return failed > 0 ? FINDINGS : FINE;
};

/** Writes a starter config where there is none, and returns the config's file. */
async function ensureConfig(input: Arguments, root: Package): Promise<string> {
  const file = resolve((input.flags.config as string | undefined) ?? ".bulkrc.json");
  const existing = statOf(file) ? file : new Workspace(input).project.latest.configFile;
  if (existing !== undefined && statOf(existing)) {
    console.log(`${fromHere(existing)} exists already, and is left as it is.`);
    return existing;
  }
  if (!file.endsWith(".json")) throw new UsageError("init writes JSON: name a file that ends in .json.");
  const exporters = starterFor(root, dirname(file));
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(
    file,
    await keepFormatted(
      file,
      undefined,
      formatConfig(exporters, dirname(file), ownGlobalsOf(collectFiles(root.root)!)),
    ),
    { flag: "wx" },
  );
  console.log(`Wrote ${fromHere(file)}, with the exporters ${[...exporters.keys()].join(", ")}.`);
  return file;
}
