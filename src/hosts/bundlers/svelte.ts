import { basename, resolve } from "node:path";
import type { SourceMap } from "../../emit/text/source-map";
import { Expander, type ToolOptions } from "../expander";

export interface SveltePreprocessor {
  name: string;
  markup(file: { content: string; filename?: string }): { code: string; map: SourceMap } | undefined;
}

/** For tools that compile components outside the bundler, such as svelte-check and svelte-package. */
export function sveltePreprocessor(options: ToolOptions = {}): SveltePreprocessor {
  const expander = new Expander(options, ".");
  return {
    name: "bulk-importer",
    markup({ content, filename = "component.svelte" }) {
      const file = resolve(filename);
      expander.recheck(file);
      const edited = expander.expand(content, file, { delivery: {} })?.edited;
      return edited && { code: edited.toString(), map: edited.sourceMap(basename(file), "boundary") };
    },
  };
}
