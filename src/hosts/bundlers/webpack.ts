import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { checkToolOptions } from "../../config/request";
import type { ToolOptions } from "../../config/types";
import { digest } from "../../inputs/inputs";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import type { Project } from "../../project/project";
import { installFolderOf } from "../../resolve/packages";
import { addInputs, type Dependent } from "../loader-inputs";
import { expanderFor, type LoaderOptions } from "./loader";

// Only what is used of webpack and Rspack, so that neither is a dependency.
interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void;
}

interface Compiler {
  context: string;
  options: { module: { rules: unknown[] } };
  hooks: Record<"beforeRun" | "watchRun", Hook<unknown>> & { afterCompile: Hook<Compilation> };
  modifiedFiles?: Set<string>;
  fileTimestamps?: Map<string, unknown>;
  inputFileSystem?: { purge?(file: string): void };
}

type Compilation = Record<
  "fileDependencies" | "contextDependencies" | "missingDependencies",
  { add(path: string): unknown }
>;

const NAME = "bulk-importer";

export function loaderFor(
  { config, cwd }: ToolOptions,
  root: string,
  more: Partial<LoaderOptions>,
): { loader: string; options: LoaderOptions } {
  // Turbopack takes no `undefined`.
  const options = {
    ...(config !== undefined && { config }),
    cwd: resolve(cwd ?? root),
    isRoot: cwd === undefined,
    ...more,
  };
  return { loader: require.resolve("./loader-entry"), options };
}

/**
 * For webpack and Rspack. If each module depended on each source, a build would take quadratic time, and every
 * edit would rebuild them all. So the compiler watches the inputs, and modules depend on one stamp file.
 */
export function webpackPlugin(options: ToolOptions = {}): { apply(compiler: Compiler): void } {
  return {
    apply(compiler: Compiler): void {
      checkToolOptions(options);
      const use = loaderFor(options, compiler.context, { types: options.types });
      const expander = expanderFor(use.options);
      const stamp = (use.options.stamp = stampFor(expander.main));
      compiler.options.module.rules.push({
        test: CODE_FILE,
        exclude: /[\\/]node_modules[\\/]/,
        enforce: "pre",
        dependency: { not: "url" },
        resourceQuery: { not: [/[?&](raw|url)\b/] },
        use: [use],
      });

      let last: string | undefined;
      const start = (): void => {
        expander.refresh();
        const { fingerprint } = expander.main.latest;
        if (stamp === undefined || fingerprint === last) return;
        writeStamp(stamp, (last = fingerprint));
        // The watcher has not seen this write, and might never.
        compiler.modifiedFiles?.add(stamp);
        compiler.fileTimestamps?.delete(stamp);
        compiler.inputFileSystem?.purge?.(stamp);
      };
      compiler.hooks.beforeRun.tap(NAME, start);
      compiler.hooks.watchRun.tap(NAME, start);
      compiler.hooks.afterCompile.tap(NAME, ({ fileDependencies, contextDependencies, missingDependencies }) => {
        const dependent: Dependent = {
          addDependency: (file) => fileDependencies.add(file),
          addContextDependency: (folder) => contextDependencies.add(folder),
          addMissingDependency: (path) => missingDependencies.add(path),
        };
        addInputs(dependent, expander.main.latest, true);
      });
    },
  };
}

/** Nothing where it cannot be written. Each module then depends on the inputs themselves. */
function stampFor({ request: { folder, config }, latest }: Project): string | undefined {
  const home = installFolderOf(folder);
  const file = home && join(home, "node_modules/.cache/bulk-importer", digest(JSON.stringify([folder, config])));
  try {
    if (file) writeStamp(file, latest.fingerprint);
    return file;
  } catch {
    return undefined;
  }
}

function writeStamp(file: string, fingerprint: string): void {
  if (statOf(file) && readFileSync(file, "utf8") === fingerprint) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, fingerprint);
}
