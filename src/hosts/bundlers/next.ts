import { resolve } from "node:path";
import type { ToolOptions } from "../../config/types";
import { entriesIn } from "../../inputs/walk";
import { Expander } from "../expander";
import { loaderFor, webpackPlugin } from "./webpack";

type Rule = object | unknown[];

interface NextConfig {
  turbopack?: { rules?: Record<string, Rule> };
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => { plugins: unknown[] }) | null;
}

const GLOB = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";
const POLL_MS = 500;

/** Wraps a Next.js config: an object, a promise of one, or a function that gives either. */
export function withBulkImporter<Config extends object>(
  nextConfig: Config = {} as Config,
  options: ToolOptions = {},
): Config {
  if (nextConfig instanceof Promise)
    return nextConfig.then((config: object) => withBulkImporter(config, options)) as Config;
  if (typeof nextConfig === "function")
    return (async (...args: unknown[]) =>
      withBulkImporter((await (nextConfig as (...all: unknown[]) => unknown)(...args)) as object, options)) as Config;

  const root = options.cwd ?? projectFolder();
  const expander = new Expander(options, root);
  if (options.types) {
    expander.refresh();
    // Turbopack has no plugins to say when it builds.
    if (process.env.NODE_ENV === "development") setInterval(() => expander.refresh(), POLL_MS).unref();
  }
  const { turbopack, webpack } = nextConfig as NextConfig;
  const rule = { condition: { not: "foreign" }, loaders: [loaderFor(options, root, { isNext: true })] };
  const { [GLOB]: same, ...others } = turbopack?.rules ?? {};
  const isListOfLoaders =
    Array.isArray(same) && same.every((each) => typeof each === "string" || "loader" in (each as object));
  return {
    ...nextConfig,
    // The loaders of later rules run first.
    turbopack: {
      ...turbopack,
      rules: { ...others, [GLOB]: same ? [isListOfLoaders ? { loaders: same } : same, rule].flat() : rule },
    },
    webpack(config: { plugins: unknown[] }, context: unknown): object {
      const result = webpack?.(config, context) ?? config;
      result.plugins.push(webpackPlugin({ ...options, types: false }));
      return result;
    },
  };
}

/** `next build apps/web` runs in another folder than the project's. */
function projectFolder(): string {
  const hasConfig = (folder: string): boolean => entriesIn(folder).some(({ name }) => name.startsWith("next.config."));
  return resolve([".", ...process.argv.slice(3)].find(hasConfig) ?? ".");
}
