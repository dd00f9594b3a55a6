import type { ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { decodeLoosely } from "../../inputs/decode";
import { Inputs } from "../../inputs/inputs";
import { positionAt } from "../../problems/lines";
import { showPath } from "../../problems/phrases";
import { fail } from "../../problems/problem";
import { Tsconfigs } from "../../resolve/tsconfig";
import type {
  NativeApi,
  NativeConfig,
  NativeDiagnostic,
  NativeModule,
  NativeOptions,
  NativeProgram,
} from "./native-api";
import type { NativeRequest } from "./native-request";

/** What is used of TypeScript 7.0's `typescript/unstable/sync`. */
export interface FirstModule {
  API: new (options: object) => {
    parseConfigFile(file: string): Omit<NativeConfig, "errors">;
    updateSnapshot(request: { openProjects: string[] }): { getProject(file: string): { program: NativeProgram } };
    close(): void;
    client?: { channel?: { child?: ChildProcess } };
  };
}

type Chained = NativeDiagnostic & { messageChain?: Chained[] };

function refuse(what: string): never {
  const fix = "Pass --noEmit and put other options in the tsconfig, or install TypeScript 7.1 or later.";
  return fail("BULK_BAD_OPTION", {}, `TypeScript 7.0's API cannot ${what}.`, fix);
}

/** Gives that API the shape of the later one. It checks projects, but reads no command line and emits nothing. */
export function fromFirstApi({ API }: FirstModule, { isBuild }: NativeRequest): NativeModule {
  const format = (diagnostics: NativeDiagnostic[]): string => diagnostics.map(formatted).join("");
  return {
    API: class implements NativeApi {
      private readonly api;
      constructor(options: object) {
        this.api = new API(options);
      }
      parseCommandLine = (args: string[]): NativeConfig => flagsOf(args, isBuild);
      parseConfigFile(file: string): NativeConfig {
        const { options, fileNames } = this.api.parseConfigFile(file);
        const references = new Tsconfigs(new Inputs()).read(file)[0]?.config.references ?? [];
        const projectReferences = references.map(({ path }) => ({ path: resolve(dirname(file), path) }));
        // Its errors come with its program.
        const errors =
          fileNames.length + references.length === 0 ? this.programOf(file).getConfigFileParsingDiagnostics() : [];
        return { options: { ...options, configFilePath: file }, fileNames, projectReferences, errors };
      }
      createProgram(_: string[], { configFilePath, noEmit }: NativeOptions): NativeProgram {
        return noEmit ? this.programOf(configFilePath as string) : refuse("emit files");
      }
      programOf = (file: string): NativeProgram =>
        this.api.updateSnapshot({ openProjects: [file] }).getProject(file).program;
      close(): void {
        // Its own `close` races with the process, which then prints "context canceled".
        if (!this.api.client?.channel?.child?.kill("SIGKILL")) this.api.close();
      }
    },
    formatDiagnostics: format,
    formatDiagnosticsWithColorAndContext: format,
    sortAndDeduplicateDiagnostics: (diagnostics) =>
      [...new Map(diagnostics.map((each) => [JSON.stringify(each), each])).values()].sort(
        (a, b) => (a.fileName ?? "").localeCompare(b.fileName ?? "") || a.pos - b.pos,
      ),
  };
}

function flagsOf(args: string[], isBuild: boolean): NativeConfig {
  const flags: NativeConfig = { options: {}, fileNames: [], errors: [] };
  for (const rest = [...args]; rest.length > 0;) {
    const arg = rest.shift()!;
    const name = ["noEmit", "pretty"].find((each) => `--${each.toLowerCase()}` === arg.toLowerCase());
    if (/^(-p|--project)$/.test(arg)) flags.options.project = rest.shift();
    else if (name) flags.options[name] = /^(true|false)$/.test(rest[0] ?? "") ? rest.shift() === "true" : true;
    else if (isBuild && !arg.startsWith("-")) flags.fileNames.push(arg);
    else refuse(`take the argument ${arg}`);
  }
  return flags;
}

function formatted(diagnostic: Chained): string {
  const { fileName, pos, code } = diagnostic;
  const linesOf = ({ text, messageChain = [] }: Chained): string[] => [
    text,
    ...messageChain.flatMap(linesOf).map((line) => `  ${line}`),
  ];
  const at = fileName && positionAt(decodeLoosely(readFileSync(fileName)), pos);
  return `${at ? `${showPath(fileName)}(${at.line},${at.column}): ` : ""}error TS${code}: ${linesOf(diagnostic).join("\n")}\n`;
}
