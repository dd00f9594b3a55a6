import type { ConfigAPI, PluginObj } from "@babel/core";
import type { Project } from "../catalog/project";
import { showPath } from "../errors/phrases";
import { loadedPlugins, type LoadedOptions } from "../transform/jsx-factories";
import { cliWouldOverwrite } from "./babel-cli";

/** Set in Babel's `caller` by the /webpack module, which then tracks the inputs itself. */
export const TRACKED_BY_HOST = "bulkImporterTracked";

const projectsByHook = new WeakMap<object, Project>();
const warned = new WeakSet<Project>();

/** Tells Babel, and through it the tool that runs Babel, what the output depends on. */
export function declareInputs(api: ConfigAPI, project: Project): void {
  api.cache.invalidate(() => {
    project.current();
    return project.generation;
  });
  if (api.caller((caller) => caller !== undefined && TRACKED_BY_HOST in caller)) return;
  const { files, inputs } = project.latest;
  const caller = callerName(api);
  const withheld = new Set(caller === "@babel/cli" ? files.filter((file) => cliWouldOverwrite(file)) : []);
  for (const file of files) {
    if (!withheld.has(file))
      (api as unknown as { addExternalDependency(file: string): void }).addExternalDependency(file);
  }

  if (withheld.size > 0) {
    const examples = [...withheld].slice(0, 5).map(showPath).join(", ");
    warnOnce(
      project,
      `babel --watch would write over these files, so it is not told to watch them: ${examples}.\nRestart it after you edit one.`,
    );
  } else if (caller === "babel-loader" && inputs.globRoots.size > 0) {
    warnOnce(
      project,
      "the config has a glob, and webpack's watch mode and caches will miss files added to it.\n" +
        'Add this to babel-loader\'s options:  customize: require.resolve("babel-plugin-bulk-importer/webpack")',
    );
  }
}

function warnOnce(project: Project, message: string): void {
  if (!warned.has(project)) console.warn(`bulk-importer: ${message}`);
  warned.add(project);
}

/** @babel/register keys its cache on the plugins' names, and on nothing else that a plugin can set. */
export function pluginName(api: ConfigAPI, project: Project): string {
  return callerName(api) === "@babel/register" ? `bulk-importer@${project.latest.fingerprint}` : "bulk-importer";
}

export function rememberProject(project: Project, plugin: PluginObj): PluginObj {
  projectsByHook.set(plugin.pre!, project);
  return plugin;
}

/** The projects of this plugin's entries among a file's loaded Babel options, those in presets included. */
export function projectsIn(options: LoadedOptions): Project[] {
  return loadedPlugins<PluginObj>(options).flatMap(({ pre }) => (pre && projectsByHook.get(pre)) ?? []);
}

function callerName(api: ConfigAPI): string | undefined {
  return api.caller((caller) => caller?.name);
}
