import type * as Babel from "@babel/core";

export type HostBabel = Pick<typeof Babel, "parseSync" | "types" | "version">;

let host: HostBabel | undefined;

/** The plugin hands over the Babel that runs it, so no second copy is loaded. */
export function useHostBabel(babel: HostBabel): void {
  host = babel;
}

export function hostBabel(): HostBabel {
  return (host ??= require("@babel/core") as typeof Babel);
}

export function isBabel7(): boolean {
  return hostBabel().version.startsWith("7.");
}

export interface LoadedOptions {
  plugins?: unknown;
  presets?: unknown;
}

/** The plugins that Babel will run on a file, with presets unfolded. */
export function loadedPlugins<Plugin>({ plugins, presets }: LoadedOptions): Plugin[] {
  const later = ((presets ?? []) as LoadedOptions[]).flatMap((pass) => (pass.plugins ?? []) as Plugin[]);
  return [...((plugins ?? []) as Plugin[]), ...later];
}
