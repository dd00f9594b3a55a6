import { dirname, join } from "node:path";
import type * as Babel from "@babel/core";
import { configFolderOf, rootOf } from "../config/find";
import { DiskCache } from "../inputs/disk-cache";
import { isInside } from "../paths/folders";
import { asIfRunAt, babelConfigsAbove } from "../resolve/babel-configs";
import { toolOf } from "../resolve/tools";
import { projectsIn } from "./babel-options";
import { projectFor, type Project } from "./project";

/** What the project's Babel config says of one file. Empty without such a config, or without Babel. */
export interface BabelSettings {
  /** Nothing when the config ignores the file, or cannot be loaded here. */
  loaded?: { babel: typeof Babel; options: Babel.TransformOptions };
  /** The Babel configs at and above the file. */
  files?: string[];
  isIgnored?: boolean;
  error?: unknown;
}

export type LoadingBabel = typeof Babel & { loadOptionsSync(options: object): Babel.TransformOptions | null };

const configsByFolder = new DiskCache((inputs, folder) => babelConfigsAbove(folder, inputs));

let failed: { folder: string; settings: BabelSettings } | undefined;

export function babelSettingsFor(filename: string): BabelSettings {
  const folder = dirname(filename);
  if (failed?.folder === folder) return failed.settings;
  // Babel takes ten times as long to load as the parser.
  const files = configsByFolder.get(folder);
  const babel = files.length > 0 ? (toolOf("@babel/core", folder) as LoadingBabel | undefined) : undefined;
  if (!babel) return {};
  try {
    const options = babel.loadOptionsSync(asIfRunAt(filename));
    return options ? { loaded: { babel, options }, files } : { isIgnored: true, files };
  } catch (error) {
    failed = { folder, settings: { error, files } };
    // Only for the files of this run: an editor's linter must see the config mended.
    setTimeout(() => (failed = undefined)).unref();
    return failed.settings;
  }
}

/**
 * The project whose config applies: the one that the Babel config gives the plugin, unless a bulk
 * config is found that is nearer than that Babel config.
 */
export function projectOf(found: Project, { loaded }: BabelSettings): Project {
  const [listed] = projectsIn(loaded?.options ?? {});
  const file = found.latest.configFile;
  return listed && (file === undefined || isInside(rootOf(file), listed.request.folder)) ? listed : found;
}

/** The project for a tool that runs in `folder`, with the user's `config` setting if there is one. */
export function projectAt(folder: string, config?: string | object): Project {
  const found = projectFor({ folder, config });
  return config === undefined ? projectOf(found, babelSettingsFor(join(folder, "index.js"))) : found;
}

/** The project of the nearest config. All folders below that config share it. */
export function projectNear(folder: string): Project {
  return projectFor({ folder: configFolderOf(folder) ?? folder });
}

/** The project that governs a file: the one that its Babel config gives the plugin, or else the nearest. */
export function projectOfFile(filename: string): Project {
  return projectOf(projectNear(dirname(filename)), babelSettingsFor(filename));
}
