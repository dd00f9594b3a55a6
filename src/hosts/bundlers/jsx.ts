import { dirname, join, resolve } from "node:path";
import { DiskCache } from "../../inputs/disk-cache";
import { Inputs } from "../../inputs/inputs";
import { foldersUpFrom } from "../../paths/folders";
import { jsxOptionsOf } from "../../project/babel-options";
import type { LoadingBabel } from "../../project/babel-settings";
import type { ToolSettings } from "../../project/parse-file";
import { toolOf } from "../../resolve/tools";
import { Tsconfigs } from "../../resolve/tsconfig";
import { firstJsxOptions, jsxOfCompilerOptions, type JsxOptions } from "../../scan/jsx-factories";

type JsxSetting = ToolSettings["jsx"];

const RUNTIMES: Partial<Record<string, string>> = { react: "classic", transform: "classic", "react-jsx": "automatic" };

/** Oxc's `jsx`, in Vite 8 and Rolldown. A tsconfig fills in what it leaves open. */
export function jsxOfOxc(option: unknown): JsxSetting {
  if (option === undefined || option === false || option === "preserve") return undefined;
  const own = typeof option === "string" ? { runtime: RUNTIMES[option] } : (option as JsxOptions);
  return (ofTsconfig) => (own.runtime === "automatic" ? own : firstJsxOptions(own, ofTsconfig()));
}

export interface EsbuildJsx {
  jsx?: string;
  jsxFactory?: string;
  jsxFragment?: string;
  tsconfigRaw?: string | object;
  tsconfig?: string;
}

/** In esbuild itself a tsconfig outranks the options. Vite before 8 has it the other way round. */
export function jsxOfEsbuild(
  { jsx = "", jsxFactory, jsxFragment, tsconfigRaw, tsconfig }: EsbuildJsx,
  folder: string,
  optionsWin = false,
): JsxSetting {
  if (jsx === "preserve") return undefined;
  const own = { runtime: RUNTIMES[jsx] ?? jsx, pragma: jsxFactory, pragmaFrag: jsxFragment };
  let named: unknown =
    typeof tsconfigRaw === "string"
      ? (require("jsonc-parser") as typeof import("jsonc-parser")).parse(tsconfigRaw)
      : tsconfigRaw;
  if (tsconfig !== undefined) named = new Tsconfigs(new Inputs()).read(resolve(folder, tsconfig))[0]?.config;
  return (ofTsconfig) => {
    const layers = [
      named ? jsxOfCompilerOptions((named as { compilerOptions?: object }).compilerOptions) : ofTsconfig(),
      own,
    ];
    return firstJsxOptions(...(optionsWin ? layers.reverse() : layers), { runtime: "classic" });
  };
}

export interface Loader {
  path?: string;
  options?: unknown;
}

interface SwcOptions {
  jsc?: { transform?: { react?: JsxOptions } };
}

const swcrcs = new DiskCache((inputs, start) => {
  const file = [...foldersUpFrom(start)].map((folder) => join(folder, ".swcrc")).find((path) => inputs.isFile(path));
  const parsed: unknown =
    file && (require("jsonc-parser") as typeof import("jsonc-parser")).parse(inputs.read(file).toString());
  return { file, options: [parsed ?? []].flat() as SwcOptions[] };
});

/** The settings of the loader that will compile the file. Nothing leaves it to the Babel config and the tsconfig. */
export function jsxOfLoaders(loaders: Loader[], filename: string, consulted: (file: string) => void): JsxSetting {
  return (ofTsconfig) => {
    for (const { path = "", options } of loaders.toReversed()) {
      if (/next-swc-loader/.test(path)) return { runtime: "automatic" };
      if (/esbuild-loader/.test(path)) return jsxOfEsbuild(options ?? {}, process.cwd())?.(ofTsconfig);
      if (/babel-loader/.test(path)) return jsxOfBabelLoader(options ?? {}, filename);
      if (!/swc-loader/.test(path)) continue;
      const { file, options: saved = [] } = path.startsWith("builtin:") ? {} : swcrcs.get(dirname(filename));
      if (file) consulted(file);
      return firstJsxOptions(...[options as SwcOptions, ...saved].map((each) => each?.jsc?.transform?.react), {
        runtime: "classic",
      });
    }
    return undefined;
  };
}

function jsxOfBabelLoader(
  { presets, plugins }: { presets?: unknown; plugins?: unknown },
  filename: string,
): JsxOptions | undefined {
  const babel =
    (presets ?? plugins) ? (toolOf("@babel/core", dirname(filename)) as LoadingBabel | undefined) : undefined;
  return babel && jsxOptionsOf(babel.loadOptionsSync({ filename, presets, plugins }) ?? {}, babel.version);
}
