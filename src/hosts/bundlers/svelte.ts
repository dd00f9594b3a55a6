import { basename, resolve } from "node:path";
import type { ToolOptions } from "../../config/types";
import { Expander } from "../expander";
import type { SveltePreprocessor } from "./unplugin-types";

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
