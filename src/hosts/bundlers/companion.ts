import { resolve } from "node:path";
import type { PluginOptions } from "../../config/types";
import { projectAt } from "../../project/babel-settings";
import type { Project } from "../../project/project";
import { Expander } from "../expander";
import { dependencyOptions } from "./dependency-scan";
import { vitePlugin } from "./vite";

interface CompanionOptions extends PluginOptions {
  /** The folder of the Babel config that lists the plugin. The default is Vite's root, or the working directory. */
  cwd?: string;
}

// Only what is used of each host, so that neither is a dependency.
interface Context {
  addWatchFile(path: string): void;
  meta?: { rolldownVersion?: string };
}

interface DevServer {
  watcher: { add(paths: string[]): unknown; on(event: "all", listener: () => void): unknown };
  moduleGraph: { invalidateAll(): void };
  ws: { send(payload: { type: "full-reload" }): void };
}

/** Goes beside the Babel plugin of Vite or Rollup, which watches nothing that Babel's plugins read. */
export function companion({ cwd, config }: CompanionOptions = {}): { name: string } {
  let found: Project | undefined;
  let isServing = false;
  const project = (root = "."): Project => (found ??= projectAt(resolve(cwd ?? root), config));
  const watched = (): string[] => [...project().latest.files, ...project().latest.inputs.globRoots];

  const plugin = {
    name: "bulk-importer",
    enforce: "pre",

    config(this: Context | undefined, { root }: { root?: string }, { command }: { command: string }): object {
      isServing = command === "serve";
      const { folder, config: listed } = project(root).request;
      const options = { cwd: folder, config: listed as PluginOptions["config"] };
      return {
        optimizeDeps: dependencyOptions(new Expander(options, folder), !!this?.meta?.rolldownVersion),
        // A worker is built without the project's plugins, and so without Babel.
        worker: { plugins: () => [vitePlugin(options)] },
      };
    },

    // Not `addWatchFile`: each edit to a source would then reload every file with a bulk import.
    configureServer({ watcher, moduleGraph, ws }: DevServer): void {
      let served = project().latest.fingerprint;
      watcher.add(watched());
      watcher.on("all", () => {
        const { fingerprint } = project().refresh();
        watcher.add(watched());
        if (fingerprint === served) return;
        served = fingerprint;
        moduleGraph.invalidateAll();
        ws.send({ type: "full-reload" });
      });
    },

    buildStart(this: Context): void {
      project().refresh();
      if (!isServing) for (const path of watched()) this.addWatchFile(path);
    },

    transform: {
      order: "pre",
      handler: (): object | null => (isServing ? null : { meta: { bulkImporter: project().latest.fingerprint } }),
    },

    shouldTransformCachedModule({ meta }: { meta: { bulkImporter?: string } }): true | null {
      return meta.bulkImporter === project().latest.fingerprint ? null : true;
    },
  };
  return plugin;
}
