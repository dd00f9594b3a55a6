import { dirname, resolve } from "node:path";
import type { Catalog } from "../catalog/catalog";
import { Memo } from "../collections/memo";
import { configFolderOf, rootOf } from "../config/find";
import { readText } from "../inputs/read-text";
import { isInside } from "../paths/folders";
import { quote } from "../problems/phrases";
import { Failure, firstLineOf } from "../problems/problem";
import { projectsIn } from "../project/babel-options";
import { babelSettingsFor, projectAt, projectOf, type BabelSettings } from "../project/babel-settings";
import { collectFiles } from "../project/collect-files";
import { parseFile, type ParsedFile, type ToolSettings } from "../project/parse-file";
import { projectFor, type Project } from "../project/project";
import type { Snapshot } from "../project/snapshot";
import { UsageError, type Arguments } from "./command";
import { clearProgress } from "./output";

export interface OpenFile {
  text: string;
  babel: BabelSettings;
  /** The snapshot of the config that governs this file. */
  snapshot: Snapshot;
  /** Throws a `Failure` when the file does not parse. */
  parse: (text?: string) => ParsedFile;
}

/** The config and the files that a command works on. */
export class Workspace {
  readonly project: Project;
  private readonly configFolders = new Memo<string | undefined>();
  private hasWarned = false;

  constructor(
    private readonly input: Arguments,
    private readonly settings?: ToolSettings,
  ) {
    this.project = projectAt(process.cwd(), input.flags.config as string | undefined);
  }

  get hasNoConfig(): boolean {
    return this.input.flags.config === undefined && this.project.latest.problems[0]?.code === "BULK_NO_CONFIG";
  }

  /** Throws a `Failure` when the config is missing or broken. */
  catalog(): Catalog {
    const { catalog, problems } = this.project.latest;
    if (!catalog) throw new Failure(problems);
    return catalog;
  }

  files(): string[] {
    const { paths } = this.input;
    const files = (paths.length > 0 ? paths : [this.root()]).flatMap((path) => {
      const found = collectFiles(path);
      if (!found) throw new UsageError(`No file matches ${quote(path)}.`);
      return found;
    });
    return [...new Set(files)];
  }

  /** Throws a `Failure` when the file cannot be read. */
  open(path: string): OpenFile {
    const filename = resolve(path);
    const text = readText(filename);
    const babel = babelSettingsFor(filename);
    if (babel.error && !this.hasWarned) {
      this.hasWarned = true;
      clearProgress();
      console.error(`The Babel config cannot be loaded, so its settings are not used: ${firstLineOf(babel.error)}`);
    }
    const { latest } = this.input.flags.config === undefined ? this.projectOf(filename, babel) : this.project;
    return {
      text,
      babel,
      snapshot: latest,
      parse: (source = text) => parseFile(filename, source, () => babel, this.settings),
    };
  }

  /** The files, as long as some config is there for them. A monorepo may have configs only in its packages. */
  configuredFiles(): string[] {
    if (!this.hasNoConfig) this.catalog();
    const files = this.files();
    const hasConfig = (file: string): boolean =>
      this.projectOf(file, babelSettingsFor(file)).latest.problems[0]?.code !== "BULK_NO_CONFIG";
    if (this.hasNoConfig && !files.some(hasConfig)) this.catalog();
    return files;
  }

  /** The config that the file's Babel config gives the plugin, or else the nearest. */
  private projectOf(file: string, babel: BabelSettings): Project {
    const listed = projectOf(this.project, babel);
    if (projectsIn(babel.loaded?.options ?? {}).includes(listed)) return listed;
    const folder = this.configFolders.get([dirname(file)], () => configFolderOf(dirname(file)));
    return folder !== undefined && folder !== this.root() && isInside(this.root(), folder)
      ? projectFor({ folder })
      : listed;
  }

  /** The folder where the config was found, or the working directory for one that was named. */
  root(): string {
    const { request, latest } = this.project;
    const root =
      request.config === undefined && latest.configFile !== undefined ? rootOf(latest.configFile) : request.folder;
    return isInside(root, process.cwd()) ? root : process.cwd();
  }
}
