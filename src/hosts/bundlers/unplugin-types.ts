import type { ToolOptions } from "../../config/types";
import type { SourceMap } from "../../emit/text/source-map";

export interface SveltePreprocessor {
  name: string;
  markup(file: { content: string; filename?: string }): { code: string; map: SourceMap } | undefined;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- each plugin must pass for one of any version of its tool */

/** Stands apart, so that a user's type checker is led to none of this package's inner modules. */
export interface BundlerPlugins {
  vite(options?: ToolOptions): { name: string };
  rollup(options?: ToolOptions): { name: string };
  rolldown(options?: ToolOptions): { name: string };
  esbuild(options?: ToolOptions): { name: string; setup(build: any): void };
  webpack(options?: ToolOptions): { apply(compiler: any): void };
  rspack(options?: ToolOptions): { apply(compiler: any): void };
  svelte(options?: ToolOptions): SveltePreprocessor;
}
