import type { ToolOptions } from "../expander";
import type { SveltePreprocessor } from "./svelte";

type Factory<Plugin> = (options?: ToolOptions) => Plugin;
type Rollup = typeof import("./rollup");
type Webpack = typeof import("./webpack");

const rollup: Factory<ReturnType<Rollup["rollupPlugin"]>> = (options) =>
  (require("./rollup") as Rollup).rollupPlugin(options);
const webpack: Factory<ReturnType<Webpack["webpackPlugin"]>> = (options) =>
  (require("./webpack") as Webpack).webpackPlugin(options);

/** Each tool's code is loaded only for that tool. */
export const bundlerPlugins = {
  vite: (options?: ToolOptions): { name: string } => (require("./vite") as typeof import("./vite")).vitePlugin(options),
  rollup,
  rolldown: rollup,
  esbuild: (options?: ToolOptions): ReturnType<typeof import("./esbuild").esbuildPlugin> =>
    (require("./esbuild") as typeof import("./esbuild")).esbuildPlugin(options),
  webpack,
  rspack: webpack,
  svelte: (options?: ToolOptions): SveltePreprocessor =>
    (require("./svelte") as typeof import("./svelte")).sveltePreprocessor(options),
};
