import { rmSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { filesOutsideBabel } from "../../adopt/outside-babel";
import { withBareImport } from "../../adopt/peer/add-import";
import { peerUseIn, type PeerUse } from "../../adopt/peer/build-config";
import { entriesOfNames, namesInDeclarations } from "../../adopt/peer/read-declarations";
import { Surveyor } from "../../adopt/survey";
import { formatConfig, formatEntry, inline } from "../../config/format";
import type { BulkEntry } from "../../config/types";
import { DEFAULT_FOLDER } from "../../declarations/header";
import { updateDeclarations } from "../../declarations/write";
import { statOf } from "../../inputs/probe";
import { readText } from "../../inputs/read-text";
import { entriesIn } from "../../inputs/walk";
import { count, quote } from "../../problems/phrases";
import { fail, Failure, problemsOf, unlessBroken } from "../../problems/problem";
import { learnResolvedNames } from "../../project/ask-resolvers";
import { Snapshot } from "../../project/snapshot";
import { Unsafe } from "../../setup/code-config";
import { withItem } from "../../setup/json-config";
import { ownGlobalsOf } from "../../setup/own-globals";
import type { FileChanges } from "../../setup/package-setup";
import { packageAt, setUpPackage } from "../../setup/set-up";
import { applyChanges } from "../changes";
import { FINDINGS, FINE, UsageError, type Arguments } from "../command";
import { fromHere, printProblems, withProgress } from "../output";
import { Workspace } from "../workspace";

const EXPORTER = "auto";
/** What each peer's declarations have. */
const MARKS: Record<string, RegExp> = {
  "unplugin-auto-import": /unplugin-auto-import|declare global/,
  "unplugin-vue-components": /unplugin-vue-components|GlobalComponents \{\s*[\w'"]/,
};
const BUILD_CONFIG = /^(vite|vitest|rollup|rolldown|webpack|rspack|vue)\.config\.[cm]?[jt]s$/;

/** `adopt --from`: moves a project off unplugin-auto-import and unplugin-vue-components. */
export async function adoptFromPeer(input: Arguments): Promise<number> {
  const write = input.flags.write === true;
  const root = packageAt(process.cwd());
  const workspace = new Workspace(input);
  const changes: FileChanges = new Map();
  const steps: string[] = [];
  const uses = entriesIn(root.root)
    .filter(({ name }) => BUILD_CONFIG.test(name))
    .flatMap(({ name }) => takePeersOut(resolve(name), changes, steps));
  const declarations = declarationsFrom(input.flags.from as string, uses);
  const names = declarations.flatMap((file) => namesInDeclarations(file, root.root));
  for (const file of declarations) changes.set(file, { before: readText(file), after: undefined });
  const reachesTemplates = declarations.some((file) => readText(file).includes("ComponentCustomProperties"));
  if (names.length === 0 && uses.every(({ resolvers }) => resolvers.length === 0))
    throw new UsageError(`${fromHere(declarations[0]!)} declares no name in the way of unplugin-auto-import.`);
  if (uses.length === 0)
    steps.push(
      "Remove the peer's plugins from your build. If they have `resolvers`, list those in the config too: they bring styles that the declarations do not name.",
    );

  const all = workspace.files();
  const surveyor = new Surveyor();
  const outside = filesOutsideBabel(all, (path) =>
    unlessBroken(() => surveyor.survey(workspace.open(path).parse(), workspace.project.latest)),
  );
  const files = all.filter((path) => !outside.has(path));
  const globals = ownGlobalsOf(files).filter(
    (name) => !names.some(({ local }) => local.toLowerCase() === name.toLowerCase()),
  );
  const { file: configFile, before, textFor } = configFor(workspace, uses);

  // An asynchronous resolver is run from a file, so the config is tried under another name.
  const trial = join(dirname(configFile), `.trial-${process.pid}${extname(configFile)}`);
  let failed = 0;
  try {
    const load = (text: string): Snapshot => {
      writeFileSync(trial, text);
      const snapshot = new Snapshot({ folder: root.root, config: trial });
      if (!snapshot.catalog) throw new Failure(snapshot.problems);
      return snapshot;
    };
    const { catalog } = load(textFor([], []));
    const isResolved = (name: string, source?: string): boolean =>
      catalog!.resolved
        .of(catalog!.exporter(EXPORTER, false), name)
        .some(({ entry }) => source === undefined || entry.written === source);
    const text = textFor(
      entriesOfNames(names.filter(({ local, source }) => !isResolved(local, source))),
      globals.filter((name) => !isResolved(name)),
    );
    const snapshot = load(text);
    const edited: FileChanges = new Map([[configFile, { before, after: text }]]);
    for await (const path of withProgress("Adopting", files)) {
      try {
        const file = workspace.open(path);
        const after = withBareImport(
          file.text,
          `${snapshot.prefix}/${EXPORTER}`,
          file.parse,
          snapshot,
          reachesTemplates,
        );
        if (after !== undefined) edited.set(path, { before: file.text, after });
      } catch (error) {
        printProblems(problemsOf(error), process.stderr);
        failed++;
      }
    }
    // Half a move would leave files with neither the peer nor a bulk import.
    if (failed > 0) {
      console.log(
        `Nothing was changed: ${count(failed, "file")} would not build. Mend the errors above, and run it again.`,
      );
      return FINDINGS;
    }
    const setup = setUpPackage(root, dirname(configFile), changes);
    failed = await applyChanges(new Map([...edited, ...changes]), write, (file) => !files.includes(file));
    if (write && setup.needsGenerated) {
      learnResolvedNames(snapshot);
      updateDeclarations(snapshot.catalog!, join(dirname(configFile), DEFAULT_FOLDER), true);
    }
    console.log(
      `\n${write ? "Gave" : "Would give"} ${count(edited.size - 1, "file")} a bulk import.${write ? "" : " Run it with --write to apply this."}`,
    );
    for (const step of [...steps, ...setup.manual.map(({ file, advice }) => `${fromHere(file)}: ${advice}`)])
      console.log(step);
  } finally {
    rmSync(trial, { force: true });
  }
  return failed > 0 ? FINDINGS : FINE;
}

/** The file that was named, and the other peer's, where the build says or where it usually is. */
function declarationsFrom(path: string, uses: PeerUse[]): string[] {
  if (!statOf(resolve(path))?.isFile()) throw new UsageError(`There is no file ${quote(path)}.`);
  const others = ["auto-imports.d.ts", "components.d.ts"].flatMap(
    (name) =>
      [dirname(path), ".", "src", "types", "src/types"].map((folder) => resolve(folder, name)).find(statOf) ?? [],
  );
  const named = uses.flatMap((use) => use.declarations.map((file) => resolve(file))).filter(statOf);
  const files = [
    ...new Set([
      resolve(path),
      ...named,
      ...others.filter((file) => /unplugin-|GlobalComponents/.test(readText(file))),
    ]),
  ];
  const missing = uses
    .flatMap(({ peers }) => peers)
    .find((peer) => !files.some((file) => MARKS[peer]!.test(readText(file))));
  if (missing)
    throw new UsageError(
      `The build has ${missing}, but its declarations are not found, so its names would be lost. Give it { dts: true }, build once, and run this again.`,
    );
  return files;
}

function takePeersOut(file: string, changes: FileChanges, steps: string[]): PeerUse[] {
  const before = readText(file);
  if (!/unplugin-(auto-import|vue-components)/.test(before)) return [];
  try {
    const use = peerUseIn(before, file);
    if (use.rest === undefined) steps.push(`${fromHere(file)}: Remove the peer's plugins.`);
    else changes.set(file, { before, after: use.rest });
    return [use];
  } catch (error) {
    if (!(error instanceof Unsafe)) throw error;
    const fix = "For this run, write each plugin's options and `resolvers` in place, from imports alone.";
    return fail(
      "BULK_FILE_UNREADABLE",
      { file },
      "The peer's resolvers cannot be copied from this config, and their styles would be lost.",
      fix,
    );
  }
}

/** The config to write: JSON, or code where there are resolvers. */
function configFor(
  workspace: Workspace,
  uses: PeerUse[],
): { file: string; before?: string; textFor(entries: BulkEntry[], globals: string[]): string } {
  const resolvers = [...new Set(uses.flatMap((use) => use.resolvers))];
  const existing = workspace.project.latest.configFile;
  if (existing !== undefined) {
    if (
      resolvers.length > 0 ||
      !/(?<!package)\.json$/.test(existing) ||
      workspace.catalog().config.exporters.has(EXPORTER)
    )
      throw new UsageError(
        `${fromHere(existing)} cannot take the peer's names. Move it aside for this run, and merge the two afterwards.`,
      );
    const before = readText(existing);
    const withAll = (text: string, key: string, items: unknown[]): string =>
      items.reduce<string>((all, item) => withItem(all, [key], item), text);
    return {
      file: existing,
      before,
      textFor: (entries, globals) =>
        withAll(withAll(before, EXPORTER, entries.length > 0 ? entries : [["globalThis", ["_"]]]), "$globals", globals),
    };
  }
  const json = (entries: BulkEntry[], globals: string[]): string =>
    formatConfig(new Map([[EXPORTER, entries]]), process.cwd(), globals);
  if (resolvers.length === 0) return { file: resolve(".bulkrc.json"), textFor: json };
  const imports = [...new Set(uses.flatMap((use) => use.imports))].join("\n");
  const isModule = !/\brequire\(/.test(imports);
  return {
    file: resolve(`bulk.config.${isModule ? "m" : "c"}${statOf("tsconfig.json") ? "ts" : "js"}`),
    textFor: (entries, globals) =>
      `${imports}\n\n${isModule ? "export default" : "module.exports ="} {\n  $globals: ${inline(globals)},\n  ${EXPORTER}: [\n${[...entries.map(formatEntry), ...resolvers.map((each) => `    ${each}`)].map((line) => `${line},\n`).join("")}  ],\n};\n`,
  };
}
