import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
import { readText } from "../../inputs/read-text";
import { exporterIn, PACKAGE } from "../../paths/exporter-names";
import { unexplained } from "../../plan/unbound";
import { quote } from "../../problems/phrases";
import { problemsOf } from "../../problems/problem";
import { projectAt } from "../../project/babel-settings";
import { parseFile } from "../../project/parse-file";
import { Packages, type Package } from "../../resolve/packages";
import { findBulkImports } from "../../scan/bulk-imports";
import { findUses } from "../../scan/find-uses";
import { keepFormatted } from "../../setup/formatter";
import { spareGenerated } from "../../setup/linters";
import type { FileChanges } from "../../setup/package-setup";
import { packageAt, packagesToSetUp, setUpPackage } from "../../setup/set-up";
import { starterFor } from "../../setup/starter";
import { packageManagerOf } from "../../setup/workspaces";
import { change } from "../changes";
import { collectFiles } from "../collect-files";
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
  let failed = 0;
  let isPlainTscMisled = false;
  if (changes.size > 0 && !write) console.log("\nWith --write, init makes these edits:\n");
  // A file is removed only once what takes its place is written.
  for (const [file, { before, after }] of [...changes].sort(([, a], [, b]) => Number(!a.after) - Number(!b.after))) {
    try {
      if (after !== undefined) change(file, before, await keepFormatted(file, before, after), write);
      else if (write && failed === 0) rmSync(file);
      if (write || after === undefined)
        console.log(
          `${after === undefined ? (write ? "Removed" : "Remove") : before === undefined ? "Wrote" : "Edited"} ${fromHere(file)}.`,
        );
    } catch (error) {
      printProblems(problemsOf(error), process.stderr);
      failed++;
    }
  }
  if (write && needsGenerated && snapshot.catalog) {
    const linters = GLOBALS_FILES.filter(({ configs }) =>
      setups.some((setup) => setup.configsOf(configs).length > 0),
    ).map(({ file }) => file);
    const folder = join(configFolder, DEFAULT_FOLDER);
    const { outdated, notes, problems } = updateDeclarations(snapshot.catalog, folder, true, linters);
    isPlainTscMisled =
      root.manifest.scripts?.build?.includes("bulk-importer tsc") !== true &&
      notes.some((note) => note.includes("is not declared for bare use"));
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
    await keepFormatted(file, undefined, formatConfig(exporters, dirname(file), ownGlobalsOf(root.root))),
    { flag: "wx" },
  );
  console.log(`Wrote ${fromHere(file)}, with the exporters ${[...exporters.keys()].join(", ")}.`);
  return file;
}

/** For `$globals`: the values that the project's files use, and that no host is known to have. */
function ownGlobalsOf(root: string): string[] {
  const names = collectFiles(root)!.flatMap((file) => {
    try {
      const parsed = parseFile(file, readText(file), () => ({}));
      return findBulkImports(parsed, DEFAULT_PREFIX).length > 0
        ? []
        : unexplained(findUses(parsed, DEFAULT_PREFIX, new Set()).uses, undefined).map(({ name }) => name);
    } catch (error) {
      return (problemsOf(error), []);
    }
  });
  return [...new Set(names)].sort();
}
