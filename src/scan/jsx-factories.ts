import type * as t from "@babel/types";
import type { JsxFactories } from "../syntax/source-file";

export interface JsxOptions {
  runtime?: string;
  pragma?: string;
  pragmaFrag?: string;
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

/** What the `compilerOptions` of a tsconfig say. A factory without `jsx` says no runtime. */
export function jsxOfCompilerOptions({
  jsx,
  jsxFactory,
  jsxFragmentFactory,
}: { jsx?: string; jsxFactory?: string; jsxFragmentFactory?: string } = {}): JsxOptions | undefined {
  if (jsx?.startsWith("react-jsx")) return { runtime: "automatic" };
  if (jsx !== "react" && jsxFactory === undefined) return undefined;
  return { runtime: jsx === "react" ? "classic" : undefined, pragma: jsxFactory, pragmaFrag: jsxFragmentFactory };
}

/** Each setting from the first that has it. */
export function firstJsxOptions(...layers: (JsxOptions | undefined)[]): JsxOptions {
  const first = (key: keyof JsxOptions): string | undefined => layers.find((layer) => layer?.[key])?.[key];
  return { runtime: first("runtime"), pragma: first("pragma"), pragmaFrag: first("pragmaFrag") };
}
