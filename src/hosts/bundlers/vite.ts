import { resolve } from "node:path";
import type { ToolOptions } from "../../config/types";
import { isInside } from "../../paths/folders";
import { toPosix } from "../../paths/specifiers";
import type { AskResolver } from "../ask-host";
import { Expander } from "../expander";
import { jsxOfEsbuild, jsxOfOxc, type EsbuildJsx } from "./jsx";
import { askerOf, rollupHooks, type RollupContext, type RollupTool, type Transformed } from "./rollup";
import { showTwinsToVue, type VuePlugin } from "./vue";

interface ResolvedConfig {
  root: string;
  command: string;
  plugins: readonly VuePlugin[];
  build: { sourcemap?: unknown };
  createResolver(): (specifier: string, importer: string) => Promise<string | undefined>;
  oxc?: false | { jsx?: unknown };
  esbuild?: false | EsbuildJsx;
}

interface Watcher {
  add(paths: string[]): unknown;
  emit(event: "change", file: string): unknown;
  prependListener(event: "add" | "change" | "unlink", listener: (file: string) => void): unknown;
}

const SETTLE_MS = 150;

/** For Vite's builds, its dev server and Vitest. */
export function vitePlugin(options: ToolOptions = {}): { name: string } {
  const tool: RollupTool = { expander: new Expander(options, ".") };
  let inBrowser: ((importer: string) => AskResolver) | undefined;
  const reimported = new Set<string>();
  const plugin = {
    ...rollupHooks(tool),
    enforce: "pre",

    config(
      this: RollupContext | undefined,
      { root = "." }: { root?: string },
      { command }: { command: string },
    ): object {
      tool.expander = tool.expander.movedTo(root);
      // A worker is built without the project's plugins.
      const worker = { plugins: () => [vitePlugin({ ...options, types: false })] };
      if (command !== "serve") return { worker };
      const { dependencyOptions } = require("./dependency-scan") as typeof import("./dependency-scan");
      const hasRolldown = !!this?.meta?.rolldownVersion;
      return {
        worker,
        optimizeDeps: dependencyOptions(tool.expander, hasRolldown, (importer) => inBrowser!(importer)),
      };
    },

    configResolved(this: RollupContext | undefined, config: ResolvedConfig): void {
      const { root, command, oxc, esbuild } = config;
      tool.expander = tool.expander.movedTo(root);
      tool.isServing = command === "serve";
      tool.jsx = this?.meta?.rolldownVersion
        ? jsxOfOxc(oxc && oxc.jsx)
        : esbuild === false
          ? undefined
          : jsxOfEsbuild(esbuild ?? {}, root, true);
      // The dev server's own resolver would have the barrel pre-bundled. On the server, Node loads packages.
      let find: ReturnType<ResolvedConfig["createResolver"]> | undefined;
      inBrowser = (importer) => (specifier) => (find ??= config.createResolver())(specifier, importer);
      tool.askerFor = (context, importer) =>
        !tool.isServing
          ? askerOf(context, importer)
          : context.environment?.config.consumer === "client"
            ? inBrowser!(importer)
            : undefined;
      showTwinsToVue(config.plugins, tool);
      tool.wantsMap = ({ environment }) => tool.isServing || !!(environment?.config ?? config).build.sourcemap;
    },

    configureServer: ({ watcher }: { watcher: Watcher }): void => followEdits(tool, watcher, reimported),

    // Vue's plugin compares a component's text on the disk, and would find nothing to update.
    handleHotUpdate: {
      order: "post",
      handler({
        file,
        server,
      }: {
        file: string;
        server: { moduleGraph: { getModulesByFile(file: string): Set<{ id: string | null }> | undefined } };
      }): object[] | undefined {
        if (!reimported.delete(resolve(file))) return undefined;
        return [...(server.moduleGraph.getModulesByFile(file) ?? [])].filter(({ id }) => !id?.includes("type=style"));
      },
    },

    // Vitest's cache on the disk knows a file by its text alone.
    configureVitest(context: {
      vitest?: { config: { forceRerunTriggers?: string[] } };
      experimental_defineCacheKeyGenerator?(
        generate: (file: { id: string; sourceCode: string }) => false | undefined,
      ): void;
    }): void {
      // No test imports a config, so `--changed` would find nothing to run for it.
      const configs = tool.expander.main.latest.configProbes.map(({ path }) =>
        toPosix(path).replace(/[()[\]{}*?!]/g, "\\$&"),
      );
      context.vitest?.config.forceRerunTriggers?.push(...configs);
      context.experimental_defineCacheKeyGenerator?.(({ id, sourceCode }) =>
        tool.expander.concerns(sourceCode, resolve(id)) ? false : undefined,
      );
    },
  };
  return plugin;
}

/** After an edit, tells the watcher that each file whose imports are now others has changed too. */
function followEdits(tool: RollupTool, watcher: Watcher, reimported: Set<string>): void {
  const served = new Map<string, Transformed & { state: string }>();
  let watched = new Set<string>();
  // A path that has gone and come back must be added again.
  const watchMore = (): void => {
    const { expander } = tool;
    const all = [...expander.watched, ...expander.awaited.filter((path) => !isInside(expander.folder, path))];
    const paths = all.filter((path) => !watched.has(path));
    watched = new Set(all);
    if (paths.length > 0) watcher.add(paths);
  };
  const stateOf = (file: string): string => tool.expander.projectOf(file).latest.fingerprint;
  let projects = 0;
  tool.remember = (id, transformed) => {
    const { code, filename } = transformed;
    if (tool.expander.concerns(code, filename)) served.set(id, { ...transformed, state: stateOf(filename) });
    else served.delete(id);
    if (projects < (projects = tool.expander.projects.size)) watchMore();
  };
  const outcomeOf = ({ filename, code, settings }: Transformed): string | undefined => {
    try {
      return tool.expander.expand(code, filename, settings)?.edited.toString() ?? code;
    } catch {
      return undefined;
    }
  };

  let isTelling = false;
  const onEdit = (edited?: string): void => {
    tool.expander.refresh();
    watchMore();
    isTelling = true;
    const path = edited && resolve(edited);
    for (const [id, last] of served) {
      const { filename: file } = last;
      // Vite sees to that file itself.
      if (file === path && served.delete(id)) continue;
      if (last.state === (last.state = stateOf(file))) continue;
      if (outcomeOf(last) === last.outcome) continue;
      if (file.endsWith(".vue")) reimported.add(file);
      watcher.emit("change", file);
    }
    isTelling = false;
  };
  // The watcher tells of two quick writes only once, and the first may have left the file empty.
  let timer: NodeJS.Timeout | undefined;
  const onEvent = (edited: string): void => {
    if (isTelling) return;
    onEdit(edited);
    clearTimeout(timer);
    timer = setTimeout(onEdit, SETTLE_MS).unref();
  };
  watchMore();
  for (const event of ["add", "change", "unlink"] as const) watcher.prependListener(event, onEvent);
}
