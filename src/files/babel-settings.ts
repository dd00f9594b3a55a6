import { dirname, join } from "node:path";
import type * as Babel from "@babel/core";
import { projectFor, type Project } from "../catalog/project";
import { rootOf } from "../config/find";
import { projectsIn } from "../hosts/babel";
import { isInside } from "../modules/paths";

type LoadingBabel = typeof Babel & { loadOptionsSync(options: object): Babel.TransformOptions | null };

/** What the project's Babel config says of one file. */
export interface BabelSettings {
  /** Nothing when the config ignores the file, or cannot be loaded here. */
  options?: Babel.TransformOptions;
  isIgnored?: boolean;
  error?: unknown;
}

let failed: { folder: string; settings: BabelSettings } | undefined;

export function babelSettingsFor(filename: string): BabelSettings {
  const folder = dirname(filename);
  if (failed?.folder === folder) return failed.settings;
  try {
    const babel = require("@babel/core") as LoadingBabel;
    // As if Babel ran in the file's own package, wherever this process runs.
    const options = babel.loadOptionsSync({
      filename,
      root: folder,
      rootMode: "upward-optional",
      babelrcRoots: true,
      browserslistConfigFile: false,
    });
    return options ? { options } : { isIgnored: true };
  } catch (error) {
    failed = { folder, settings: { error } };
    // Only for the files of this run: an editor's linter must see the config mended.
    setTimeout(() => (failed = undefined)).unref();
    return failed.settings;
  }
}

/**
 * The project whose config applies: the one that the Babel config gives the plugin, unless a bulk
 * config is found that is nearer than that Babel config.
 */
export function projectOf(found: Project, settings: BabelSettings): Project {
  const [listed] = projectsIn(settings.options ?? {});
  const file = found.latest.configFile;
  return listed && (file === undefined || isInside(rootOf(file), listed.request.folder)) ? listed : found;
}

/** The project for a tool that runs in `folder`, with the user's `config` setting if there is one. */
export function projectAt(folder: string, config?: string | object): Project {
  const found = projectFor({ folder, config });
  return config === undefined ? projectOf(found, babelSettingsFor(join(folder, "index.js"))) : found;
}
