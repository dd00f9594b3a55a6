import type { JsxOptions } from "../scan/jsx-factories";
import type { Project } from "./project";

/** A file's Babel options, with its plugins and presets loaded. */
export interface LoadedOptions {
  plugins?: unknown;
  presets?: unknown;
}

/** A plugin as Babel holds it once presets are unfolded. */
interface LoadedPlugin {
  key?: string;
  pre?: object;
  options?: JsxOptions & { jsxPragma?: string; jsxPragmaFrag?: string };
}

const projectsByHook = new WeakMap<object, Project>();

/** Babel copies a plugin, but keeps its `pre` hook. */
export function rememberProject(project: Project, pre: object): void {
  projectsByHook.set(pre, project);
}

/** The projects of this plugin's entries, those in presets included. */
export function projectsIn(options: LoadedOptions): Project[] {
  return loadedPlugins(options).flatMap(({ pre }) => (pre && projectsByHook.get(pre)) ?? []);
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
