import { dirname, join } from "node:path";
import type * as Babel from "@babel/core";
import { rootOf } from "../config/find";
import { DiskCache } from "../inputs/disk-cache";
import { foldersUpFrom, isInside } from "../paths/folders";
import { Packages } from "../resolve/packages";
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

type LoadingBabel = typeof Babel & { loadOptionsSync(options: object): Babel.TransformOptions | null };

const EXTENSIONS = ["js", "cjs", "mjs", "json", "cts", "ts", "mts"];
const CONFIGS = [".babelrc", ...EXTENSIONS.flatMap((each) => [`babel.config.${each}`, `.babelrc.${each}`])];

const configsByFolder = new DiskCache((inputs, folder: string): string[] => {
  const packages = new Packages(inputs);
  return [...foldersUpFrom(folder)].flatMap((each) =>
    [...CONFIGS, ...(packages.at(each)?.manifest.babel ? ["package.json"] : [])]
      .map((name) => join(each, name))
      .filter((file) => inputs.isFile(file)),
  );
});

let failed: { folder: string; settings: BabelSettings } | undefined;

export function babelSettingsFor(filename: string): BabelSettings {
  const folder = dirname(filename);
  if (failed?.folder === folder) return failed.settings;
  // Babel takes ten times as long to load as the parser.
  const files = configsByFolder.get(folder);
  const babel = files.length > 0 ? (toolOf("@babel/core", folder) as LoadingBabel | undefined) : undefined;
  if (!babel) return {};
  try {
    // As if Babel ran in the file's own package, wherever this process runs.
    const options = babel.loadOptionsSync({
      filename,
      root: folder,
      rootMode: "upward-optional",
      babelrcRoots: true,
      browserslistConfigFile: false,
    });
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
