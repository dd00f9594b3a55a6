import { resolve } from "node:path";
import type { ToolOptions } from "../../config/types";
import { findTool } from "../../resolve/tools";
import { currentState, shareSetUp, type JestSetUp } from "./set-up";

type Transformer = string | [string, object?];

interface JestConfig {
  rootDir?: string;
  projects?: (string | object)[];
  preset?: string;
  testEnvironmentOptions?: object;
  resolver?: string;
  dependencyExtractor?: string;
  transform?: Record<string, Transformer>;
}

/** Wraps a Jest config: an object, a promise of one, or a function that gives either. */
export function withBulkImports<Config extends object>(
  jestConfig: Config = {} as Config,
  options: Pick<ToolOptions, "config" | "cwd"> = {},
): Config {
  if (jestConfig instanceof Promise)
    return jestConfig.then((config: object) => withBulkImports(config, options)) as Config;
  if (typeof jestConfig === "function")
    return (async () => withBulkImports((await (jestConfig as () => unknown)()) as object, options)) as Config;

  const own = jestConfig as JestConfig;
  const projects = own.projects?.map((project) =>
    typeof project === "string" ? project : withBulkImports(project, options),
  );
  const root = resolve(options.cwd ?? ".", own.rootDir ?? ".");
  const preset = presetOf(own.preset, root);
  const located = (name: string | undefined): string | undefined =>
    name && (findTool(name.replace("<rootDir>", root), root) ?? name);
  const setUp: JestSetUp = {
    options: { ...options, ...(options.config !== undefined && { cwd: resolve(options.cwd ?? ".") }) },
    root,
    resolver: located(own.resolver ?? preset.resolver),
    dependencyExtractor: located(own.dependencyExtractor ?? preset.dependencyExtractor),
  };
  shareSetUp(setUp);
  const transforms = Object.entries({ ...own.transform, ...preset.transform, ...own.transform }).map(
    ([pattern, transformer]) => {
      const [name, inner] = [transformer].flat() as [string, object?];
      return [
        pattern,
        WITHOUT_BABEL.test(name) ? [require.resolve("./transformer"), { path: located(name), inner }] : transformer,
      ];
    },
  );
  return {
    ...jestConfig,
    ...(projects && { projects }),
    ...(transforms.length > 0 && { transform: Object.fromEntries(transforms) }),
    resolver: require.resolve("./resolver"),
    dependencyExtractor: require.resolve("./extractor"),
    // Jest keys the code that it holds in memory on the JSON of its config, which it makes anew for each run.
    testEnvironmentOptions: {
      ...preset.testEnvironmentOptions,
      ...own.testEnvironmentOptions,
      bulkImporter: Object.defineProperty({}, "toJSON", { value: currentState }),
    },
  };
}

const WITHOUT_BABEL = /ts-jest|swc|esbuild|sucrase|jest-preset-angular/;

function presetOf(name: string | undefined, root: string): JestConfig {
  const path = name?.replace("<rootDir>", root);
  const file =
    path &&
    ["/jest-preset.json", "/jest-preset.js", "/jest-preset.cjs", ""]
      .map((tail) => findTool(path + tail, root))
      .find(Boolean);
  return file ? (require(file) as JestConfig) : {};
}
