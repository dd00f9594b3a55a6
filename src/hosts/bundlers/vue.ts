import { resolve } from "node:path";
import { twinFiles, type TypeFiles } from "../../components/vue-types";
import type { RollupTool } from "./rollup";

/** What is used of @vitejs/plugin-vue. */
export interface VuePlugin {
  name?: string;
  api?: { options?: { script?: { fs?: TypeFiles } } };
}

/** Without this, a prop whose type another file takes from a bulk import would lose its run-time type. */
export function showTwinsToVue(plugins: readonly VuePlugin[], tool: RollupTool): void {
  for (const { api } of plugins.filter(({ name }) => name === "vite:vue")) {
    const twinOf = (code: string, name: string): string => {
      const [filename, settings] = [resolve(name), { jsx: tool.jsx }];
      let outcome: string | undefined;
      try {
        return (outcome = tool.expander.expand(code, filename, settings)?.edited.toString() ?? code);
      } finally {
        // A file of types may never be served, and must count as changed when its imports do.
        tool.remember?.(`${filename}?types`, { filename, code, settings, outcome });
      }
    };
    if (api?.options)
      api.options = {
        ...api.options,
        script: { ...api.options.script, fs: twinFiles(twinOf, api.options.script?.fs) },
      };
  }
}
