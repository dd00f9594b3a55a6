import { join } from "node:path";
import type * as Babel from "@babel/core";
import { requestFrom } from "../../config/request";
import type { PluginOptions } from "../../config/types";
import { projectFor } from "../../project/project";
import { toolOf } from "../../resolve/tools";

let listed: { cwd: string; entries: Babel.ConfigItem[] } | undefined;

/**
 * babel-jest's cache key is the JSON of Babel's options, made without running any plugin. This is the
 * plugin's JSON. It is told nothing, so it goes by the Babel config of the working directory.
 */
export function cacheKey(plugin: object): string {
  const cwd = process.cwd();
  if (listed?.cwd !== cwd) listed = { cwd, entries: entriesIn(cwd, plugin) };
  const requests = listed.entries.map(({ options, dirname }) => requestFrom((options ?? {}) as PluginOptions, dirname));
  return (requests.length > 0 ? requests : [{ folder: cwd }])
    .map((request) => projectFor(request).current().fingerprint)
    .join();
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
