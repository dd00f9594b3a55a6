import { join, relative } from "node:path";
import type * as Babel from "@babel/core";
import { requestFrom } from "../../config/request";
import type { PluginOptions } from "../../config/types";
import { toPosix } from "../../paths/specifiers";
import { quote } from "../../problems/phrases";
import type { Location, Problem } from "../../problems/problem";
import { projectFor, type Project } from "../../project/project";
import { toolOf } from "../../resolve/tools";
import { wasHandedOut } from "../handed-out";

let keyed: Project[] | undefined;
let listed: { cwd: string; entries: Babel.ConfigItem[] } | undefined;

/**
 * babel-jest's cache key is the JSON of Babel's options, made without running any plugin. This is the
 * plugin's JSON. It is told nothing, so it goes by the Babel config of the working directory.
 */
export function cacheKey(plugin: object): string {
  const cwd = process.cwd();
  if (listed?.cwd !== cwd) listed = { cwd, entries: entriesIn(cwd, plugin) };
  const requests = listed.entries.map(({ options, dirname }) => requestFrom((options ?? {}) as PluginOptions, dirname));
  // The config found from here also serves entries that apply to only part of the tree.
  keyed = [...new Set([...requests, { folder: cwd }].map(projectFor))];
  return keyed.map((project) => project.current().fingerprint).join();
}

/** Stops a file that Jest would cache under a key which does not follow its config. */
export function staleCacheProblems(project: Project, caller: string | undefined, location: Location): Problem[] {
  const { fingerprint, inputs } = project.latest;
  // Presets give babel-jest another name. A config that reads nothing is in the key itself.
  const isCached = (caller === "babel-jest" || keyed !== undefined) && inputs.size > 0;
  const isKeyed =
    keyed?.some((each) => each === project || each.latest.fingerprint === fingerprint) || wasHandedOut(fingerprint);
  if (!isCached || isKeyed) return [];
  const { folder, config, aliases } = project.request;
  const option =
    config === undefined ? "" : `, config: ${typeof config === "string" ? quote(config) : "theSameObject"}`;
  const cwd =
    folder === process.cwd()
      ? "__dirname"
      : `require("node:path").join(__dirname, ${quote(toPosix(relative(process.cwd(), folder)))})`;
  const line = `globals: { bulkImporter: require("babel-plugin-bulk-importer/config").fingerprint({ cwd: ${cwd}${option} }) }`;
  const fix = aliases
    ? "List babel-plugin-module-resolver in a Babel config file, and not in Jest's options."
    : `Add this to jest.config.js, or restart Jest if it is there:\n  ${line}`;
  return [
    {
      code: "BULK_STALE_CACHE",
      location,
      cause: "Jest's cache key does not follow this bulk config, so an edit to it would leave stale code.",
      fix,
    },
  ];
}

function entriesIn(cwd: string, plugin: object): Babel.ConfigItem[] {
  try {
    const { loadPartialConfigSync } = toolOf("@babel/core", cwd) as {
      loadPartialConfigSync: typeof Babel.loadPartialConfig;
    };
    const config = loadPartialConfigSync({ cwd, filename: join(cwd, "index.js"), caller: { name: "babel-jest" } });
    return ((config?.options.plugins ?? []) as Babel.ConfigItem[]).filter(({ value }) => value === plugin);
  } catch {
    // A Babel config that loads only asynchronously; the usual set-up is still covered.
    return [];
  }
}
