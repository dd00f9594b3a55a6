import { dirname, join, resolve } from "node:path";
import { Memo } from "../collections/memo";
import { configFolderOf, nearerPlaces } from "../config/find";
import { DEFAULT_PREFIX } from "../config/model";
import { checkToolOptions } from "../config/request";
import type { ToolOptions } from "../config/types";
import { DEFAULT_FOLDER } from "../declarations/header";
import { withAnswers, type Answers } from "../inputs/steady";
import { exporterIn } from "../paths/exporter-names";
import { installedRoot, isInside } from "../paths/folders";
import type { Binding } from "../plan/plan";
import { buildError } from "../problems/build-error";
import { quote } from "../problems/phrases";
import { problemsOf, type Problem } from "../problems/problem";
import { babelSettingsFor, projectNear } from "../project/babel-settings";
import { expandText, type Expansion } from "../project/expand-text";
import { parseFile, type ToolSettings } from "../project/parse-file";
import { projectFor, type Project } from "../project/project";
import type { Snapshot } from "../project/snapshot";
import { warnOfSources, warnOnce } from "./warnings";

/** Expands the files of one tool that has no Babel. */
export class Expander {
  /** The project of the tool's root. */
  readonly main: Project;
  /** With those of files that have a config of their own. */
  readonly projects = new Set<Project>();
  readonly folder: string;
  private readonly byFolder = new Map<string, Project>();
  private answers: Answers = new Memo();
  private readonly declaredNames = new Set<string>();
  private checksEachFile = false;
  private declared: string | undefined;

  constructor(
    private readonly options: ToolOptions,
    root: string,
  ) {
    checkToolOptions(options);
    this.folder = resolve(options.cwd ?? root);
    const request = { folder: this.folder, config: options.config };
    this.main = request.config === undefined ? projectNear(this.folder) : projectFor(request);
    this.projects.add(this.main);
  }

  /** The expander for a tool that has now said where its root is. */
  movedTo(root: string): Expander {
    return this.options.cwd !== undefined || resolve(root) === this.folder ? this : new Expander(this.options, root);
  }

  /** Checks every input, at the start of a build or after an edit. */
  refresh(): void {
    this.byFolder.clear();
    this.answers = new Memo();
    for (const project of this.projects) project.refresh();
    this.declare();
  }

  /** The check before each file, for a tool that does not say when its builds start. */
  recheck(filename: string): Snapshot {
    this.answers = new Memo();
    this.byFolder.delete(dirname(filename));
    this.checksEachFile = true;
    return this.projectOf(filename).current();
  }

  /** The nearest config, as in the editor and the commands. */
  projectOf(filename: string): Project {
    if (this.options.config !== undefined) return this.main;
    const folder = dirname(filename);
    let project = this.byFolder.get(folder);
    if (!project) {
      const home = configFolderOf(folder);
      // A `cwd` below the file's config names a config on purpose.
      const isMain = home === undefined || (this.options.cwd !== undefined && isInside(home, this.folder));
      this.byFolder.set(folder, (project = isMain ? this.main : projectFor({ folder: home })));
      if (this.projects.size < this.projects.add(project).size) project.refresh();
    }
    return project;
  }

  /** The missing files that would give this one another config. */
  nearerConfigsOf(filename: string): string[] {
    return this.options.config === undefined ? this.nearerThan(this.projectOf(filename), dirname(filename)) : [];
  }

  /** The same, for every file of this build. */
  get nearerConfigs(): string[] {
    return [...this.byFolder].flatMap(([folder, project]) => this.nearerThan(project, folder));
  }

  concerns(code: string, filename: string): boolean {
    return installedRoot(filename) === undefined && this.projectOf(filename).latest.mayConcern(code);
  }

  /** By the last check. Nothing for a file that stays as it is. Throws the build's error. */
  expand(code: string, filename: string, settings: ToolSettings): Expansion | undefined {
    if (!this.concerns(code, filename)) return undefined;
    const project = this.projectOf(filename);
    try {
      const expansion = withAnswers(this.answers, () => {
        const file = parseFile(filename, code, () => babelSettingsFor(filename), {
          delivery: { keepsSources: true },
          isForMachines: true,
          ...settings,
        });
        return expandText(file, this.checksEachFile ? project : project.latest, { keepsLines: true });
      });
      warnOfSources(expansion.plan, project);
      const isNews = ({ offer }: Binding): boolean =>
        offer.rank === "resolver" && this.declaredNames.size < this.declaredNames.add(offer.name).size;
      if (this.options.types && expansion.plan.bindings.filter(isNews).length > 0) this.declare(true);
      return expansion.plan.replacements.length > 0 ? expansion : undefined;
    } catch (error) {
      const problems = problemsOf(error);
      throw Object.assign(buildError(problems), { problems });
    }
  }

  /** The files and folders whose edits can change an import. */
  get watched(): string[] {
    return [...this.projects].flatMap(({ latest }) => [...latest.files, ...latest.inputs.globRoots]);
  }

  /** The paths that a project which cannot be read may be waiting for: a config, a source or a glob's folder. */
  get awaited(): string[] {
    const isBroken = ({ catalog }: Snapshot): boolean => !catalog || catalog.hasMissingSource;
    return [...this.projects].flatMap(({ latest }) => (isBroken(latest) ? latest.inputs.absent : []));
  }

  /** Whether an import is one that should have been expanded. */
  isExporter(specifier: string): boolean {
    const { catalog, prefix } = this.main.latest;
    return !!catalog && exporterIn(specifier, prefix!) !== undefined;
  }

  private nearerThan({ request }: Project, folder: string): string[] {
    return this.answers.get([nearerPlaces, folder], () => nearerPlaces(folder, request.folder)) as string[];
  }

  private declare(isForced = false): void {
    const { types } = this.options;
    const snapshot = this.main.latest;
    const { catalog } = snapshot;
    if (!types || !catalog || (!isForced && snapshot.fingerprint === this.declared)) return;
    this.declared = snapshot.fingerprint;
    if (catalog.hasResolvers)
      (require("../project/ask-resolvers") as typeof import("../project/ask-resolvers")).learnResolvedNames(snapshot);
    for (const { offers } of catalog.hasResolvers ? catalog.listedExporters() : [])
      for (const name of offers.keys()) this.declaredNames.add(name);
    const { updateDeclarations } = require("../declarations/write") as typeof import("../declarations/write");
    const folder = types === true ? join(catalog.config.folder, DEFAULT_FOLDER) : resolve(this.folder, types);
    let problems: Problem[];
    try {
      ({ problems } = updateDeclarations(catalog, folder, true));
    } catch (error) {
      problems = problemsOf(error);
    }
    if (problems.length > 0)
      warnOnce(this.main, `the declarations are left as they were.\n${buildError(problems).message}`);
  }
}

/** For a bulk import that has reached a tool's resolver, which might leave it in the bundle. */
export function notExpanded(specifier: string, importer: string | undefined, hint: string): Error {
  const cause = `${quote(specifier)} was not expanded in this file, and does not exist at run time.`;
  const fix = `${hint} In node_modules, and in a kind of file that is not code, write plain imports.`;
  return buildError([{ code: "BULK_NOT_EXPANDED", cause, fix, location: { file: importer } }]);
}

/** The code with its source map in a comment. */
export function withInlineMap({ edited, file }: Expansion, source = file.filename): string {
  // A map that the file has already still holds, since no line has moved.
  if (/^\/\/# sourceMappingURL=/m.test(file.text)) return edited.toString();
  const map = Buffer.from(JSON.stringify(edited.sourceMap(source, "boundary"))).toString("base64");
  return `${edited.toString()}\n//# sourceMappingURL=data:application/json;base64,${map}`;
}

/** Matches the specifiers of exporters, in JavaScript and in Go. */
export function prefixPattern({ main }: Expander): RegExp {
  return new RegExp(`^${(main.latest.prefix ?? DEFAULT_PREFIX).replace(/[$.*+?^()[\]{}|\\]/g, "\\$&")}/`);
}
