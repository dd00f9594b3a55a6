import type { BundlerPlugins } from "./unplugin-types";

const rollup: BundlerPlugins["rollup"] = (options) =>
  (require("./rollup") as typeof import("./rollup")).rollupPlugin(options);
const webpack: BundlerPlugins["webpack"] = (options) =>
  (require("./webpack") as typeof import("./webpack")).webpackPlugin(options);

/** Each tool's code is loaded only for that tool. */
export const bundlerPlugins: BundlerPlugins = {
  vite: (options) => (require("./vite") as typeof import("./vite")).vitePlugin(options),
  rollup,
  rolldown: rollup,
  esbuild: (options) => (require("./esbuild") as typeof import("./esbuild")).esbuildPlugin(options),
  webpack,
  rspack: webpack,
  svelte: (options) => (require("./svelte") as typeof import("./svelte")).sveltePreprocessor(options),
};
