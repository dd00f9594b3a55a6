import { join, resolve } from "node:path";
import { PACKAGE } from "../paths/exporter-names";
import { listPlugin } from "./babel";
import type { PackageSetup } from "./package-setup";
import { commandsIn, runByNode, runPattern } from "./scripts";

const REGISTER = `--import ${PACKAGE}/register`;

export function setUpTestRunners(setup: PackageSetup): void {
  setup.editScripts((script) =>
    script.includes(REGISTER) ? script : script.replace(/\bnode(?=(\s+--\S+)*\s+--test(\s|$))/g, `node ${REGISTER}`),
  );
  setup.hasCompiler ||= setup.commands.some((command) => /\bnode\b.*\s--test\b/.test(command));
  const configs = setup.configsOf(/^jest\.config\.[cm]?[jt]s$/, "jest");
  const manifest = join(setup.root, "package.json");
  const json = setup.configsOf(/^jest\.config\.json$/)[0] ?? ("jest" in setup.manifest ? manifest : undefined);
  if (configs.length === 0 && !json && !setup.has("jest") && setup.runsOf("jest").length === 0) return;

  const texts =
    configs.map((file) => setup.textOf(file)).join() +
    (json === manifest ? JSON.stringify((setup.manifest as { jest?: object }).jest) : json ? setup.textOf(json) : "");
  const hasBabel =
    !/ts-jest|swc|next\/jest|esbuild/.test(texts) &&
    !["ts-jest", "@swc/jest"].some((name) => setup.has(name) && /require\(|import /.test(texts));
  // With no Babel config, babel-jest runs Babel all the same.
  if (hasBabel) listPlugin(setup, setup.has("expo") ? ["babel-preset-expo"] : []);
  setup.hasCompiler = true;
  const wrapped = `require("${PACKAGE}/jest")`;
  if (json)
    setup.advise(
      `For Jest to follow bulk imports, move its config into jest.config.js: module.exports = ${wrapped}({ … });`,
      !hasBabel,
      json,
    );
  else if (configs.length === 0)
    setup.set(
      join(setup.root, "jest.config.mjs"),
      `import withBulkImports from "${PACKAGE}/jest";\n\nexport default withBulkImports({});\n`,
    );
  for (const file of configs) {
    const advice = `Import withBulkImports from "${PACKAGE}/jest", and export withBulkImports(config).`;
    setup.editCode({ file, advice, isBlocking: !hasBabel }, `${PACKAGE}/jest`, (config) => {
      config.addImport("withBulkImports", `${PACKAGE}/jest`);
      config.wrap("withBulkImports");
    });
  }
}

/** Programs that compile sources with no plugin of ours, each with the way out. */
const OTHERS: [program: string, wayOut: string][] = [
  ["esbuild", `Call it from a script, with the esbuild plugin of "${PACKAGE}/unplugin".`],
  ["tsx|ts-node|ts-node-dev", `In a package of ES modules, give it ${REGISTER}.`],
  ["mocha|ava|jasmine|uvu|tap|tape", `Give it ${REGISTER}.`],
  [
    "bob",
    "Give each of its targets { configFile: true }, list the plugin in babel.config.js, and build types with `bulk-importer tsc`.",
  ],
  [
    "swc|sucrase|gulp|grunt|unbuild|microbundle|bunchee|pkgroll|tshy|tsdx|dts|preconstruct|parcel|react-scripts|ng|nest|ncc|tsgo|tspc|ttsc|bun build|bun test|deno",
    "Build with a tool that has a plugin, or run this one on the output of `bulk-importer tsc`.",
  ],
];
const COMPILER_IMPORT =
  /(?:from |require\(|import\()['"](esbuild|rollup|rolldown|tsup|vite|webpack|typescript|@swc\/core)['"]/;
/** Plugins that run TypeScript themselves on the files as written, and emit declarations. */
const EMITS_DECLARATIONS =
  /(?:vite|unplugin)-(?:plugin-)?dts|\b(?:dts|experimentalDts)\b["']?\s*:\s*(?!false)|--dts\b|plugin-typescript\w*['"](?![^]*\bdeclaration\W+false)/;

/** Says what to do about each tool that would leave bulk imports as they are. */
export function adviseOnOtherTools(setup: PackageSetup): void {
  const hooks = setup
    .configsOf(/^\.mocharc/)
    .map((file) => setup.textOf(file))
    .join();
  for (const [program, wayOut] of OTHERS) {
    const isSetUp = (command: string): boolean =>
      /bulk-importer|@babel\/register/.test(command + hooks) || (program === "bob" && bobReadsConfig(setup));
    // A script of the project's own is left by `adopt`, with all that it imports.
    const [command] = setup
      .runsOf(program)
      .filter(
        (each) => !isSetUp(each) && !(/\b(tsx|ts-node)\s+(-\S+\s+)*[^\s-]/.test(each) && !/--test|\bsrc\//.test(each)),
      );
    if (command) setup.advise(`\`${command}\` would not expand bulk imports. ${wayOut}`);
  }
  for (const command of setup.runsOf("node|tsx|ts-node")) {
    const file = resolve(setup.root, /\S+\.[cm]?[jt]s\b/.exec(command)?.[0] ?? ".");
    const tool = COMPILER_IMPORT.exec(setup.textOf(file))?.[1];
    if (tool && !setup.textOf(file).includes("bulk-importer"))
      setup.advise(
        `This script runs ${tool} itself. Give it the plugin of "${PACKAGE}/unplugin", or run \`bulk-importer tsc\`.`,
        true,
        file,
      );
  }
  const build = commandsOf("build", setup);
  const runsKnownTool = runPattern([KNOWN_BUILD, ...OTHERS.map(([program]) => program)].join("|"));
  if (build.length > 0 && !build.some((command) => runsKnownTool.test(command)))
    setup.advise(
      `\`${setup.manifest.scripts!.build}\` runs no tool that is known to expand bulk imports. Build with one that has a plugin.`,
    );
  const [program] = setup.hasCompiler
    ? []
    : setup.runsOf("node|nodemon").filter((command) => runByNode(command).length > 0);
  if (program) setup.advise(`For bulk imports in \`${program}\`, give it ${REGISTER}.`, false);
  const [wrapped] = setup.commands.filter((command) => /\s--tsc\b|\bnode\b.*\/tsc\b/.test(command));
  if (wrapped)
    setup.advise(`\`${wrapped}\` runs TypeScript on the files as written. Have it run \`bulk-importer tsc\`.`);
  const builds = setup.configsOf(/^(tsup|tsdown|vite|rollup)\..*[jt]s$/, "tsup|tsdown|vite|rollup");
  const emitter = [join(setup.root, "package.json"), ...builds].find((file) =>
    EMITS_DECLARATIONS.test(
      builds.includes(file)
        ? [file, ...setup.partsOf(file)].map((each) => setup.textOf(each)).join("\n")
        : setup.commands.join("\n"),
    ),
  );
  const emitsByDefault =
    setup.runsOf("tsdown").length > 0 &&
    !builds.some((file) => /\bdts\b/.test(setup.textOf(file))) &&
    /\.d\.[cm]?ts"/.test(JSON.stringify(setup.manifest));
  if (emitter ?? emitsByDefault)
    setup.advise(
      "This build runs TypeScript on the files as written, so its types would be wrong. Turn that off, and emit declarations with `bulk-importer tsc`.",
      true,
      emitter,
    );
}

/** Compilers that have a plugin, frameworks that run one, and what hands the work to other packages or to a script. */
const KNOWN_BUILD = String.raw`bulk-importer|babel|tsc|vite\w*|rollup|rolldown|tsdown|tsup|webpack\S*|rspack|next|expo|eas|metro|react-native|svelte-\w+|node|turbo|nx|lerna|wireit|rush|(npm|yarn|pnpm)\s.*(-r|--recursive|-w|-ws|--workspaces?|workspaces?|--filter|-F)\b.*`;

/** The commands of a script, and of those that it runs. */
function commandsOf(name: string, setup: PackageSetup): string[] {
  const scripts = setup.manifest.scripts ?? {};
  const names = new Set(name in scripts ? [name, `pre${name}`, `post${name}`] : []);
  // The set grows while it is walked.
  for (const each of names) {
    for (const word of scripts[each]?.match(/[\w:.*-]+/g) ?? [])
      for (const other of Object.keys(scripts)) if (namesScript(word.replace(/^npm:/, ""), other)) names.add(other);
  }
  return [...names].flatMap((each) => (scripts[each] === undefined ? [] : commandsIn(scripts[each])));
}

function namesScript(word: string, script: string): boolean {
  return word.endsWith("*") && word.length > 1 ? script.startsWith(word.replace(/\*+$/, "")) : word === script;
}

function bobReadsConfig(setup: PackageSetup): boolean {
  const { targets = [] } =
    (setup.manifest as Record<string, { targets?: unknown[] } | undefined>)["react-native-builder-bob"] ?? {};
  return (
    targets.length > 0 &&
    targets.every((target) => /configFile":(true|")|^.?"(codegen|custom)/.test(JSON.stringify(target)))
  );
}
