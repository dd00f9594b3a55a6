import type * as t from "@babel/types";
import { isBabel7, loadedPlugins, type LoadedOptions } from "../host-babel";
import type { JsxFactories } from "./walker";

export interface JsxOptions {
  runtime?: string;
  pragma?: string;
  pragmaFrag?: string;
}

/** A plugin as Babel holds it once presets are unfolded. */
interface LoadedPlugin {
  key?: string;
  options?: JsxOptions & { jsxPragma?: string; jsxPragmaFrag?: string };
}

/** The settings of the JSX transform that Babel will run, if it runs one. */
export function jsxOptionsOf(options: LoadedOptions): JsxOptions | undefined {
  const plugin = loadedPlugins<LoadedPlugin>(options).find(
    ({ key }) => key === "transform-react-jsx" || key === "transform-react-jsx/development",
  );
  if (!plugin) {
    // JSX is left to a later tool. The TypeScript preset is told its factory, though by default it only guesses React.
    const { jsxPragma, jsxPragmaFrag } =
      loadedPlugins<LoadedPlugin>(options).find(({ key }) => key === "transform-typescript")?.options ?? {};
    return jsxPragma && !/^React\b/.test(jsxPragma)
      ? { runtime: "classic", pragma: jsxPragma, pragmaFrag: jsxPragmaFrag }
      : undefined;
  }
  const runtime = isBabel7() && plugin.key === "transform-react-jsx" ? "classic" : "automatic";
  return { ...plugin.options, runtime: plugin.options?.runtime ?? runtime };
}

const PRAGMA = /^\s*(?:\*\s*)?@(jsx|jsxFrag|jsxRuntime)\s+(\S+)\s*$/gm;

/** Pragma comments outrank the options. With neither, JSX is left to a later tool and calls nothing known. */
export function jsxFactories(
  comments: readonly t.Comment[],
  options: JsxOptions | undefined,
): JsxFactories | undefined {
  const pragmas: Partial<Record<string, string>> = {};
  for (const { value } of comments) {
    if (value.includes("@jsx")) for (const [, name, setting] of value.matchAll(PRAGMA)) pragmas[name!] = setting;
  }
  const runtime = pragmas.jsxRuntime ?? options?.runtime ?? (pragmas.jsx === undefined ? "automatic" : "classic");
  if (runtime !== "classic") return undefined;
  const headOf = (path: string | undefined): string => path?.split(".", 1)[0] ?? "React";
  return { element: headOf(pragmas.jsx ?? options?.pragma), fragment: headOf(pragmas.jsxFrag ?? options?.pragmaFrag) };
}
