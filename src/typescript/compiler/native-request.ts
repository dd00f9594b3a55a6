import { join, resolve } from "node:path";
import { Inputs } from "../../inputs/inputs";
import { statOf } from "../../inputs/probe";
import { foldersUpFrom } from "../../paths/folders";
import { showPath } from "../../problems/phrases";
import { fail } from "../../problems/problem";
import { Tsconfigs } from "../../resolve/tsconfig";
import type { NativeApi, NativeConfig } from "./native-api";

/** What `bulk-importer tsc` is asked to do on TypeScript 7. */
export interface NativeRequest {
  isBuild: boolean;
  /** Without the flags of `-b`. */
  args: string[];
}

/** These compile nothing, so tsc itself can answer. */
const WITHOUT_SOURCES = /^(-v|--version|-h|-\?|--help|--all|--init|--showConfig|--clean)$/i;
const UNSUPPORTED =
  /^(-w|--watch|--dry|--stopBuildOnErrors|--listFiles(Only)?|--listEmittedFiles|--explainFiles|--traceResolution|--(extended)?diagnostics|--generateTrace|--generateCpuProfile)$/i;

/** Nothing for arguments that plain tsc can take. A string is the argument that cannot be done. */
export function nativeRequestOf(args: string[]): NativeRequest | string | undefined {
  const isBuild = /^(-b|--build)$/i.test(args[0] ?? "");
  // After `-b`, these two letters mean `--verbose` and `--dry`.
  const rest = isBuild
    ? args
        .slice(1)
        .filter((arg) => !/^(-v|--verbose|-f|--force)$/i.test(arg))
        .map((arg) => (arg === "-d" ? "--dry" : arg))
    : args;
  if (rest.some((arg) => WITHOUT_SOURCES.test(arg))) return undefined;
  return rest.find((arg) => UNSUPPORTED.test(arg)) ?? { isBuild, args: rest };
}

/** The projects to compile, each after those that it references. */
export function configsOf({ isBuild }: NativeRequest, flags: NativeConfig, api: NativeApi): NativeConfig[] {
  const read = (path: string): [string, NativeConfig] => {
    const file = statOf(path)?.isDirectory() ? join(path, "tsconfig.json") : path;
    if (!statOf(file))
      fail(
        "BULK_FILE_UNREADABLE",
        { file },
        "There is no such tsconfig.",
        "Name one with -p, or run the command in its folder.",
      );
    const configFilePath = resolve(file);
    const config = api.parseConfigFile(configFilePath);
    // The compiler has no use for `plugins`, and drops them.
    const { plugins } = new Tsconfigs(new Inputs()).read(configFilePath)[0]?.config.compilerOptions ?? {};
    return [configFilePath, { ...config, options: { ...config.options, configFilePath, plugins } }];
  };
  if (!isBuild) {
    const project = flags.options.project as string | undefined;
    if (project === undefined && flags.fileNames.length > 0) return [flags];
    const nearest = [...foldersUpFrom(process.cwd())].find((folder) => statOf(join(folder, "tsconfig.json")));
    return [read(project ?? nearest ?? ".")[1]];
  }
  const ordered = new Map<string, NativeConfig>();
  const visit = (path: string, trail: string[]): void => {
    const [file, config] = read(path);
    if (trail.includes(file))
      fail(
        "BULK_CONFIG_CYCLE",
        { file },
        `Projects reference each other in a cycle: ${[...trail, file].map(showPath).join(" -> ")}.`,
        "Remove one of these references.",
      );
    if (ordered.has(file)) return;
    for (const reference of config.projectReferences ?? []) visit(reference.path, [...trail, file]);
    ordered.set(file, config);
  };
  for (const path of flags.fileNames.length > 0 ? flags.fileNames : ["."]) visit(path, []);
  // A config that only lists others has nothing to compile.
  return [...ordered.values()].filter(({ fileNames, errors }) => fileNames.length + errors.length > 0);
}
