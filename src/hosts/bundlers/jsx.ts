import { dirname, join, resolve } from "node:path";
import { DiskCache } from "../../inputs/disk-cache";
import { statOf } from "../../inputs/probe";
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
export function jsxOfOxc(option: unknown, tsconfig?: string): JsxSetting {
  if (option === false || option === "preserve" || (option ?? tsconfig) === undefined) return undefined;
  const own = typeof option === "string" ? { runtime: RUNTIMES[option] } : ((option ?? {}) as JsxOptions);
  const named = tsconfig === undefined ? undefined : jsxOfTsconfigAt(tsconfig);
  return (ofTsconfig) => (own.runtime === "automatic" ? own : firstJsxOptions(own, named ?? ofTsconfig()));
}

const namedTsconfigs = new DiskCache((inputs, file) => new Tsconfigs(inputs).read(file)[0]?.config.compilerOptions);

function jsxOfTsconfigAt(file: string): JsxOptions | undefined {
  return jsxOfCompilerOptions(namedTsconfigs.get(file));
}

/** What SWC is told, and what the nearest .swcrc adds. */
export function jsxOfSwc(
  options: unknown,
  filename: string | undefined,
  consulted?: (file: string) => void,
): JsxOptions {
  const { file, options: saved = [] } = filename === undefined ? {} : swcrcs.get(dirname(filename));
  if (file) consulted?.(file);
  return firstJsxOptions(...[options as SwcOptions, ...saved].map((each) => each?.jsc?.transform?.react), {
    runtime: "classic",
  });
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
  if (tsconfig !== undefined) named = { compilerOptions: namedTsconfigs.get(resolve(folder, tsconfig)) };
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
      if (/[\\/]ts-loader/.test(path)) return jsxOfTsLoader(options ?? {}, filename, consulted) ?? ofTsconfig();
      if (/swc-loader/.test(path))
        return jsxOfSwc(options, path.startsWith("builtin:") ? undefined : filename, consulted);
    }
    return undefined;
  };
}

/** ts-loader looks for a tsconfig of the given name above the file. */
function jsxOfTsLoader(
  { configFile = "tsconfig.json", compilerOptions }: { configFile?: string; compilerOptions?: object },
  filename: string,
  consulted: (file: string) => void,
): JsxOptions | undefined {
  const file = [...foldersUpFrom(dirname(filename))].map((folder) => resolve(folder, configFile)).find(statOf);
  if (file) consulted(file);
  return jsxOfCompilerOptions({ ...(file && namedTsconfigs.get(file)), ...compilerOptions });
}

function jsxOfBabelLoader(
  { presets, plugins }: { presets?: unknown; plugins?: unknown },
  filename: string,
): JsxOptions | undefined {
  const babel =
    (presets ?? plugins) ? (toolOf("@babel/core", dirname(filename)) as LoadingBabel | undefined) : undefined;
  return babel && jsxOptionsOf(babel.loadOptionsSync({ filename, presets, plugins }) ?? {}, babel.version);
}
