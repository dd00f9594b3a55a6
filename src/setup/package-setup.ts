import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { DEFAULT_FOLDER } from "../declarations/header";
import { loadsInText } from "../exports/loading";
import { decodeLoosely } from "../inputs/decode";
import { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { readText } from "../inputs/read-text";
import { entriesIn } from "../inputs/walk";
import { CODE_FILE } from "../paths/file-kinds";
import { isRelative, toPosix } from "../paths/specifiers";
import { quote } from "../problems/phrases";
import { problemsOf } from "../problems/problem";
import type { Manifest } from "../resolve/packages";
import { Resolver } from "../resolve/resolver";
import { CodeConfig, Unsafe } from "./code-config";
import { valueAt, withValue } from "./json-config";
import { commandsIn, flagIn, runPattern } from "./scripts";

/** An edit that is left to a person. */
export interface ManualStep {
  file: string;
  advice: string;
  /** Without it, a tool would run or ship bulk imports as they are. */
  isBlocking: boolean;
}

/** The texts of files before and after the set-up. Nothing stands for no file. */
export type FileChanges = Map<string, { before: string | undefined; after: string | undefined }>;

/** One package's tools, and the edits that set them up. It writes nothing. */
export class PackageSetup {
  readonly manual: ManualStep[] = [];
  /** Whether anything is known to compile its files. */
  hasCompiler = false;
  /** Whether its tools go by files in the generated folder. */
  needsGenerated = false;
  readonly names: string[];

  constructor(
    readonly root: string,
    readonly manifest: Manifest,
    /** That of the bulk config. */
    readonly configFolder: string,
    readonly changes: FileChanges,
  ) {
    this.names = entriesIn(root)
      .map(({ name }) => name)
      .sort();
  }

  has(dependency: string): boolean {
    const { dependencies, devDependencies } = this.manifest;
    return dependency in { ...dependencies, ...devDependencies };
  }

  /** Its scripts, one command each. */
  get commands(): string[] {
    return Object.values(this.manifest.scripts ?? {}).flatMap(commandsIn);
  }

  /** The commands that run a program whose name matches. */
  runsOf(program: string): string[] {
    const start = runPattern(program);
    return this.commands.filter((command) => start.test(command));
  }

  /** Its config files for a tool: those beside package.json, and those that its scripts name. */
  configsOf(name: RegExp, program?: string): string[] {
    const named = (program ? this.runsOf(program) : []).flatMap((command) => flagIn(command, "-c|--config") ?? []);
    const files = [...this.names.filter((each) => name.test(each)), ...named].map((each) => resolve(this.root, each));
    return [...new Set(files)].filter((file) => statOf(file)?.isFile());
  }

  /** With the edits so far. */
  textOf(file: string): string {
    return this.changes.get(file)?.after ?? (statOf(file)?.isFile() ? decodeLoosely(readFileSync(file)) : "");
  }

  /** The files that one imports by a relative path, since configs are often put together so. */
  partsOf(file: string): string[] {
    const resolver = new Resolver(new Inputs());
    return loadsInText(this.textOf(file))
      .flatMap(({ from }) => (isRelative(from) && resolver.resolve(from, dirname(file), "list")) || [])
      .filter((part) => CODE_FILE.test(part));
  }

  /** A path in the generated folder, as `from` writes it. */
  generated(from: string, name = ""): string {
    return toPosix(relative(dirname(from), join(this.configFolder, DEFAULT_FOLDER, name)));
  }

  set(file: string, after: string | undefined): void {
    const before = this.changes.has(file) ? this.changes.get(file)!.before : statOf(file) && readText(file);
    if (after !== before) this.changes.set(file, { before, after });
  }

  /** Whether a file has some text outside the lines that are comments. */
  mentions(file: string, text: string): boolean {
    return this.textOf(file)
      .replace(/^[ \t]*(\/\/|\*\s|\/\*(?!.*\*\/\s*\S)).*/gm, "")
      .includes(text);
  }

  /** Makes an edit, unless the file has `mark` already. If that is not safe, the advice is given in its place. */
  edit(step: ManualStep, mark: string, change: (text: string) => string): void {
    if (this.mentions(step.file, mark)) return;
    try {
      this.set(step.file, change(this.changes.get(step.file)?.after ?? readText(step.file)));
    } catch (error) {
      if (!(error instanceof Unsafe)) problemsOf(error);
      this.manual.push(step);
    }
  }

  editCode(step: ManualStep, mark: string, change: (config: CodeConfig) => void): void {
    this.edit(step, mark, (text) => {
      const config = new CodeConfig(text, step.file);
      change(config);
      // Nothing is written that does not parse.
      return new CodeConfig(config.editor.toString(), step.file).editor.toString();
    });
  }

  editScripts(change: (script: string) => string): void {
    const file = join(this.root, "package.json");
    for (const name of Object.keys(this.manifest.scripts ?? {})) {
      const script = valueAt(this.textOf(file), ["scripts", name])!.value as string;
      const advice = `Make the script ${quote(name)}: ${change(script)}`;
      if (change(script) !== script)
        this.edit({ file, advice, isBlocking: true }, "\0", (text) =>
          withValue(text, ["scripts", name], change(script)),
        );
    }
  }

  /** A new config, in the module system that its name needs. */
  create(stem: string, text: string): void {
    this.set(join(this.root, `${stem}.${this.manifest.type === "module" ? "cjs" : "js"}`), text);
  }

  advise(advice: string, isBlocking = true, file = join(this.root, "package.json")): void {
    this.manual.push({ file, advice, isBlocking });
  }
}
