import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { ToolOptions } from "../../config/types";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import type { Problem } from "../../problems/problem";
import type { Project } from "../../project/project";
import { askBundler, type AskResolver } from "../ask-host";
import { Expander, notExpanded, prefixPattern, withInlineMap } from "../expander";
import { jsxOfEsbuild, type EsbuildJsx } from "./jsx";

// Only what is used of esbuild, so that it is no dependency.
interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
  errors?: object[];
  watchFiles?: string[];
  watchDirs?: string[];
}
type Filter = { filter: RegExp; namespace?: string };
type OnLoad = (file: { path: string; with?: { type?: string } }) => Loaded | undefined | Promise<Loaded | undefined>;

export interface EsbuildBuild {
  initialOptions: EsbuildJsx & {
    absWorkingDir?: string;
    bundle?: boolean;
    sourcemap?: unknown;
    loader?: Partial<Record<string, string>>;
    outExtension?: Partial<Record<string, string>>;
    plugins?: { setup(build: EsbuildBuild): unknown }[];
  };
  resolve(specifier: string, options: object): Promise<{ path: string; external: boolean }>;
  onStart(callback: () => void): void;
  onLoad(filter: Filter, callback: OnLoad): void;
  onResolve(filter: Filter, callback: (request: { path: string; importer: string }) => Loaded | undefined): void;
}

export function esbuildPlugin(options: ToolOptions = {}): { name: string; setup(build: EsbuildBuild): void } {
  const plugin = {
    name: "bulk-importer",
    setup(build: EsbuildBuild): void {
      const { absWorkingDir = ".", bundle, sourcemap, loader, outExtension, plugins = [] } = build.initialOptions;
      const expander = new Expander(options, absWorkingDir);
      const delivery = bundle ? { keepsSources: true } : { compiledTo: outExtension?.[".js"] ?? ".js" };
      const settings = { jsx: jsxOfEsbuild(build.initialOptions, absWorkingDir), delivery };
      const later = loadersOf(plugins.slice(plugins.indexOf(plugin) + 1));
      const watched = new Set<Project | string>();
      const isNew = (input: Project | string): boolean => watched.size < watched.add(input).size;
      /** Where a config of the file's own could appear. */
      const nearerFoldersOf = (path: string): string[] =>
        isNew(dirname(path)) ? [...new Set(expander.nearerConfigsOf(path).map(dirname))] : [];
      build.onStart(() => (watched.clear(), expander.refresh()));

      build.onLoad({ filter: CODE_FILE, namespace: "file" }, async (file) => {
        const { path } = file;
        // As in esbuild, the longest extension decides.
        const kind = [...basename(path).matchAll(/\./g)]
          .map(({ index, input }) => loader?.[input.slice(index)])
          .find(Boolean);
        const isCode = !file.with?.type && /^[jt]sx?$/.test(kind ?? "js");
        if (!isCode || installedRoot(path) !== undefined) return undefined;
        const project = expander.projectOf(path);
        // Once a build is enough.
        const watch = isNew(project) ? inputsOf(project) : undefined;
        const text = readFileSync(path, "utf8");
        if (!expander.concerns(text, path)) return watch;
        const loaded = (await loadedBy(later, file)) ?? { contents: text, loader: "default" };
        const result = {
          ...loaded,
          watchFiles: [...(loaded.watchFiles ?? []), ...(watch?.watchFiles ?? [])],
          watchDirs: [...(loaded.watchDirs ?? []), ...(watch?.watchDirs ?? []), ...nearerFoldersOf(path)],
        };
        const ask: AskResolver = async (specifier) => {
          const found = await build.resolve(specifier, {
            kind: "import-statement",
            importer: path,
            resolveDir: dirname(path),
          });
          return found.external ? undefined : found.path;
        };
        const host = bundle ? await askBundler(project.latest, ask) : undefined;
        try {
          const expansion = expander.expand(Buffer.from(loaded.contents ?? "").toString(), path, {
            ...settings,
            delivery: { ...delivery, host },
          });
          return expansion
            ? {
                ...result,
                contents: sourcemap ? withInlineMap(expansion, basename(path)) : expansion.edited.toString(),
              }
            : result;
        } catch (error) {
          const { problems } = error as { problems?: Problem[] };
          if (!problems) throw error;
          return { ...result, errors: problems.map(asMessage) };
        }
      });

      build.onResolve({ filter: prefixPattern(expander) }, ({ path, importer }) => {
        if (!expander.isExporter(path)) return undefined;
        return {
          errors: [
            {
              text: notExpanded(path, importer, "List this plugin first, and give esbuild files, not `stdin`.").message,
            },
          ],
        };
      });
    },
  };
  return plugin;
}

function inputsOf({ latest: { files, inputs, catalog } }: Project): Loaded {
  return {
    watchFiles: [...files, ...inputs.absent],
    watchDirs: [...inputs.listed, ...(catalog?.hasMissingSource ? inputs.absent : [])],
  };
}

/** Only one plugin can load a file. So the loaders of those after this one are noted, to be given their turn. */
function loadersOf(plugins: { setup(build: EsbuildBuild): unknown }[]): [Filter, OnLoad][] {
  const loaders: [Filter, OnLoad][] = [];
  for (const plugin of plugins) {
    const { setup } = plugin;
    Reflect.set(plugin, "setup", (build: EsbuildBuild) => {
      plugin.setup = setup;
      return setup({ ...build, onLoad: (filter, load) => (loaders.push([filter, load]), build.onLoad(filter, load)) });
    });
  }
  return loaders;
}

async function loadedBy(loaders: [Filter, OnLoad][], file: { path: string }): Promise<Loaded | undefined> {
  for (const [{ filter, namespace }, load] of loaders) {
    const loaded = (namespace || "file") === "file" && filter.test(file.path) ? await load(file) : undefined;
    if (loaded?.contents !== undefined || loaded?.errors?.length) return loaded;
  }
  return undefined;
}

function asMessage({ code, cause, fix, location: { file, text, start, end, keyPath } }: Problem): object {
  const lineText = start && text?.split(/\r\n|[\r\n]/)[start.line - 1];
  // esbuild counts in bytes.
  const bytesTo = (column: number): number => Buffer.byteLength(lineText?.slice(0, column - 1) ?? "");
  const place = start && {
    line: start.line,
    column: bytesTo(start.column),
    lineText,
    length: end?.line === start.line ? bytesTo(end.column) - bytesTo(start.column) : 0,
  };
  return {
    text: `${code}: ${cause}${keyPath ? ` (at ${keyPath})` : ""}`,
    location: file === undefined ? null : { file, ...place },
    notes: [{ text: fix }],
  };
}
