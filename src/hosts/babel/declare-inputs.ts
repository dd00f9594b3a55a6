import type { ConfigAPI } from "@babel/core";
import { showPath } from "../../problems/phrases";
import type { Project } from "../../project/project";
import { warnOnce } from "../warnings";
import { cliWouldOverwrite } from "./cli";

/** Set in Babel's `caller` by the /webpack module, which then tracks the inputs itself. */
export const TRACKED_BY_HOST = "bulkImporterTracked";

export const ADD_CUSTOMIZE =
  'Add this to babel-loader\'s options:  customize: require.resolve("babel-plugin-bulk-importer/webpack")';

const NAME = "bulk-importer";

/** Tells Babel, and through it the tool that runs Babel, what the output depends on. Returns the plugin's name. */
export function declareInputs(api: ConfigAPI, project: Project): string {
  api.cache.invalidate(() => {
    project.current();
    return project.generation;
  });
  const caller = api.caller((from) => (from && TRACKED_BY_HOST in from ? TRACKED_BY_HOST : from?.name));
  // @babel/register keys its cache on the plugins' names, and on nothing else that a plugin can set.
  if (caller === "@babel/register") return `${NAME}@${project.latest.fingerprint}`;
  // Babel copies the list for every file, so it is spared where nobody reads it.
  if (caller !== TRACKED_BY_HOST && caller !== "babel-jest") declareFiles(api, project, caller);
  return NAME;
}

function declareFiles(api: ConfigAPI, project: Project, caller: string | undefined): void {
  const { files, inputs } = project.latest;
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
      "the config has a glob, and webpack's watch mode and caches will miss files added to it.\n" + ADD_CUSTOMIZE,
    );
  }
}
