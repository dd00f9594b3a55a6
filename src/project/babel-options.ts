import { babelAliasOf, describeAliases, type BabelAlias } from "../resolve/babel-aliases";
import type { JsxOptions } from "../scan/jsx-factories";
import { projectFor, type Project } from "./project";

/** A file's Babel options, with its plugins and presets loaded. */
export interface LoadedOptions {
  plugins?: unknown;
  presets?: unknown;
  cwd?: string | null;
}

/** A plugin as Babel holds it once presets are unfolded. */
interface LoadedPlugin {
  key?: string;
  pre?: object;
  options?: JsxOptions & { jsxPragma?: string; jsxPragmaFrag?: string; all?: boolean } & Partial<BabelAlias>;
}

const projectsByHook = new WeakMap<object, Project>();

/** Babel copies a plugin, but keeps its `pre` hook. */
export function rememberProject(project: Project, pre: object): void {
  projectsByHook.set(pre, project);
}

/** The projects of this plugin's entries, those in presets included. */
export function projectsIn(options: LoadedOptions): Project[] {
  return loadedPlugins(options)
    .flatMap(({ pre }) => (pre && projectsByHook.get(pre)) ?? [])
    .map((project) => withAliasesOf(options, project));
}

/** A project learns aliases from Babel config files. Those that a tool passes itself make another project. */
export function withAliasesOf(options: LoadedOptions, project: Project): Project {
  const plugins = loadedPlugins(options).filter(({ key }) => key === "module-resolver");
  const { catalog } = project.latest;
  if (plugins.length === 0 || !catalog?.readsAliases) return project;
  const known = catalog.sources.graph.resolver.babelAliases.at(catalog.config.folder);
  const aliases = plugins.map((plugin, index) =>
    babelAliasOf(plugin.options ?? {}, known[index]?.cwd ?? options.cwd ?? process.cwd()),
  );
  const withoutFolder = (list: BabelAlias[]): string => describeAliases(list.map((each) => ({ ...each, cwd: "" })));
  return withoutFolder(aliases) === withoutFolder(known) ? project : projectFor({ ...project.request, aliases });
}

/** Whether Flow's preset is told to take every file for Flow. */
export function takesAllForFlow(options: LoadedOptions): boolean {
  return loadedPlugins(options).some(
    ({ key, options }) => /^(syntax-flow|transform-flow-strip-types)$/.test(key ?? "") && options?.all,
  );
}

export function makesCommonJs(options: LoadedOptions): boolean {
  return loadedPlugins(options).some(({ key }) => key === "transform-modules-commonjs");
}

/** Whether imports become `require` calls that take a default export in Babel's usual way. */
export function hasBabelInterop(options: LoadedOptions): boolean {
  const settings = loadedPlugins(options).find(({ key }) => key === "transform-modules-commonjs");
  const { importInterop = "babel", noInterop } = (settings?.options ?? {}) as {
    importInterop?: unknown;
    noInterop?: boolean;
  };
  return !!settings && importInterop === "babel" && !noInterop;
}

/** The settings of the JSX transform that Babel will run, if it runs one. */
export function jsxOptionsOf(options: LoadedOptions, babelVersion: string): JsxOptions | undefined {
  const plugin = loadedPlugins(options).find(
    ({ key }) => key === "transform-react-jsx" || key === "transform-react-jsx/development",
  );
  if (!plugin) {
    // JSX is left to a later tool. The TypeScript preset is told its factory, though by default it only guesses React.
    const { jsxPragma, jsxPragmaFrag } =
      loadedPlugins(options).find(({ key }) => key === "transform-typescript")?.options ?? {};
    return jsxPragma && !/^React\b/.test(jsxPragma)
      ? { runtime: "classic", pragma: jsxPragma, pragmaFrag: jsxPragmaFrag }
      : undefined;
  }
  const runtime = babelVersion.startsWith("7.") && plugin.key === "transform-react-jsx" ? "classic" : "automatic";
  return { ...plugin.options, runtime: plugin.options?.runtime ?? runtime };
}

function loadedPlugins({ plugins, presets }: LoadedOptions): LoadedPlugin[] {
  const passes = [{ plugins }, ...((presets ?? []) as LoadedOptions[])];
  return passes.flatMap((pass) => (pass.plugins ?? []) as LoadedPlugin[]);
}
