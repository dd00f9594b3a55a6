import { resolve } from "node:path";
import { Expander, type ToolOptions } from "../expander";
import { dependencyOptions } from "./dependency-scan";
import { jsxOfEsbuild, jsxOfOxc, type EsbuildJsx } from "./jsx";
import { rollupHooks, type RollupContext, type RollupTool } from "./rollup";

interface ResolvedConfig {
  root: string;
  command: string;
  build: { sourcemap?: unknown };
  oxc?: false | { jsx?: unknown };
  esbuild?: false | EsbuildJsx;
}

interface Watcher {
  add(paths: string[]): unknown;
  emit(event: "change", file: string): unknown;
  prependListener(event: "add" | "change" | "unlink", listener: (file: string) => void): unknown;
}

/** For Vite's builds, its dev server and Vitest. */
export function vitePlugin(options: ToolOptions = {}): { name: string } {
  const tool: RollupTool = { expander: new Expander(options, ".") };
  const moveTo = (root: string): void => {
    if (options.cwd === undefined && resolve(root) !== tool.expander.folder)
      tool.expander = new Expander(options, root);
  };
  const plugin = {
    ...rollupHooks(() => tool, tool.expander),
    enforce: "pre",

    config(
      this: RollupContext | undefined,
      { root = "." }: { root?: string },
      { command }: { command: string },
    ): object {
      moveTo(root);
      // A worker is built without the project's plugins.
      const worker = { plugins: () => [vitePlugin({ ...options, types: false })] };
      return command === "serve"
        ? { worker, optimizeDeps: dependencyOptions(tool.expander, !!this?.meta?.rolldownVersion) }
        : { worker };
    },

    configResolved(this: RollupContext | undefined, config: ResolvedConfig): void {
      const { root, command, oxc, esbuild } = config;
      moveTo(root);
      tool.isServing = command === "serve";
      tool.jsx = this?.meta?.rolldownVersion
        ? jsxOfOxc(oxc && oxc.jsx)
        : esbuild === false
          ? undefined
          : jsxOfEsbuild(esbuild ?? {}, root, true);
      tool.wantsMap = ({ environment }) => tool.isServing || !!(environment?.config ?? config).build.sourcemap;
    },

    configureServer: ({ watcher }: { watcher: Watcher }): void => followEdits(tool, watcher),

    // Vitest's cache on the disk knows a file by its text alone.
    configureVitest(context: {
      experimental_defineCacheKeyGenerator?(
        generate: (file: { id: string; sourceCode: string }) => false | undefined,
      ): void;
    }): void {
      context.experimental_defineCacheKeyGenerator?.(({ id, sourceCode }) =>
        tool.expander.concerns(sourceCode, resolve(id)) ? false : undefined,
      );
    },
  };
  return plugin;
}

/** After an edit, tells the watcher that each file whose imports are now others has changed too. */
function followEdits(tool: RollupTool, watcher: Watcher): void {
  const served = new Map<string, { code: string; outcome: string | undefined; state?: string }>();
  const watched = new Set<string>();
  const watchMore = (): void => {
    const paths = tool.expander.watched.filter((path) => watched.size < watched.add(path).size);
    if (paths.length > 0) watcher.add(paths);
  };
  const stateOf = (file: string): string => tool.expander.projectOf(file).latest.fingerprint;
  let projects = 0;
  tool.remember = (file, code, outcome) => {
    if (tool.expander.concerns(code, file)) served.set(file, { code, outcome, state: stateOf(file) });
    else served.delete(file);
    if (projects < (projects = tool.expander.projects.size)) watchMore();
  };
  const outcomeOf = (file: string, code: string): string | undefined => {
    try {
      return tool.expander.expand(code, file, { jsx: tool.jsx })?.edited.toString() ?? code;
    } catch {
      return undefined;
    }
  };

  let isTelling = false;
  const onEdit = (edited: string): void => {
    if (isTelling) return;
    served.delete(edited);
    tool.expander.refresh();
    watchMore();
    isTelling = true;
    for (const [file, last] of served) {
      if (last.state === (last.state = stateOf(file))) continue;
      if (outcomeOf(file, last.code) !== last.outcome) watcher.emit("change", file);
    }
    isTelling = false;
  };
  watchMore();
  for (const event of ["add", "change", "unlink"] as const) watcher.prependListener(event, onEdit);
}
