import { dirname, resolve } from "node:path";
import { Memo } from "../collections/memo";
import type { ConfigRequest } from "../config/load";
import { DEFAULT_PREFIX } from "../config/model";
import { HEADER } from "../declarations/header";
import { PLUGIN_NAME } from "../paths/exporter-names";
import { CODE_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { problemsOf, type Problem } from "../problems/problem";
import { projectOfFile } from "../project/babel-settings";
import { parseFile, type ParsedFile, type ToolSettings } from "../project/parse-file";
import { Project, projectFor } from "../project/project";
import type { Snapshot } from "../project/snapshot";
import { skeletonOf } from "./skeleton";
import { twinOf, type Twin } from "./twin";

/** The compiler options that bear on a twin, with their enums as numbers. */
export interface CompilerOptions {
  jsx?: number;
  module?: number;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
  reactNamespace?: string;
  configFilePath?: unknown;
  plugins?: unknown;
}

/** What TypeScript is given for the generated declarations. They would hide errors, and get into its output. */
const NO_DECLARATIONS = "export {};\n";

/** Makes the twins of one run's or one editor project's files. */
export class Twins {
  private readonly projects = new Map<Project, { project: Project; good?: Snapshot }>();
  private readonly byFolder = new Memo<Project>();

  constructor(
    private readonly config?: ConfigRequest,
    private readonly unsaved?: ReadonlyMap<string, string>,
  ) {}

  /** The projects that have been asked so far. */
  get known(): Project[] {
    return [...this.projects.values()].map(({ project }) => project);
  }

  projectOf(filename: string, options: CompilerOptions): Project {
    const request = this.config ?? requestIn(options);
    return this.projectAt(request ?? this.byFolder.get([dirname(filename)], () => projectOfFile(filename)).request);
  }

  projectAt(request: ConfigRequest): Project {
    const shared = projectFor(request);
    if (!this.projects.has(shared))
      this.projects.set(shared, {
        project: this.unsaved ? new Project({ ...shared.request, unsaved: this.unsaved }) : shared,
      });
    return this.projects.get(shared)!.project;
  }

  /** Nothing for a file that TypeScript can take as it is. The caller keeps the projects fresh. */
  of(name: string, source: string, options: CompilerOptions): Twin | undefined {
    if (!CODE_FILE.test(name) || installedRoot(name) !== undefined) return undefined;
    const filename = resolve(name);
    const parse = (text: string): ParsedFile => parseFile(filename, text, () => ({}), settingsOf(options));
    const project = this.projectOf(filename, options);
    const snapshot = project.latest;
    if (source.startsWith(HEADER))
      return { ...twinOf("", parse(""), snapshot.plan(parse("")), undefined, []), source, text: NO_DECLARATIONS };
    const state = [...this.projects.values()].find((each) => each.project === project)!;
    const prefix = snapshot.prefix ?? state.good?.prefix ?? DEFAULT_PREFIX;
    if (!source.includes(`${prefix}/`)) return undefined;

    let file: ParsedFile;
    let problems: Problem[] | undefined;
    try {
      file = parse(source);
    } catch (error) {
      problems = problemsOf(error);
      file = parse(skeletonOf(source, prefix));
    }
    let plan = snapshot.plan(file);
    if (problems && plan.imports.length === 0) return undefined;
    problems ??= plan.problems;
    let { catalog } = snapshot;
    // While the config or a source is broken, the file keeps the names that it had.
    if (plan.replacements.length > 0) state.good = snapshot;
    else if (plan.problems.length > 0 && state.good) [plan, catalog] = [state.good.plan(file), state.good.catalog];
    return plan.imports.length + problems.length > 0 ? twinOf(source, file, plan, catalog, problems) : undefined;
  }
}

/** The `config` of the plugin's entry in a tsconfig. */
function requestIn({ plugins, configFilePath }: CompilerOptions): ConfigRequest | undefined {
  const { config } =
    (plugins as { name?: string; config?: string }[] | undefined)?.find((each) => each?.name === PLUGIN_NAME) ?? {};
  return config === undefined
    ? undefined
    : { folder: typeof configFilePath === "string" ? resolve(dirname(configFilePath)) : process.cwd(), config };
}

const JSX_PRESERVE = 1;
const JSX_REACT = 2;
/** From `node16` to `nodenext`. */
const isNodeModule = (kind = 0): boolean => kind >= 100 && kind < 200;

export function settingsOf(options: CompilerOptions): ToolSettings {
  const { jsx, jsxFactory = options.reactNamespace, jsxFragmentFactory = options.reactNamespace } = options;
  const compilerOptions = {
    ...options,
    module: isNodeModule(options.module) ? "nodenext" : undefined,
    jsx: jsx === JSX_PRESERVE ? "preserve" : undefined,
  };
  return {
    jsx: () =>
      jsx === JSX_REACT
        ? { runtime: "classic", pragma: jsxFactory, pragmaFrag: jsxFragmentFactory }
        : { runtime: undefined },
    delivery: { needsTypes: true, needsDocTypes: true, compilerOptions },
  };
}
