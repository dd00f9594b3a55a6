import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ToolOptions } from "../../config/types";
import { installedRoot } from "../../paths/folders";
import { findTool } from "../../resolve/tools";
import { refuseUnwrapped } from "./projects";
import { currentState, setUpFor, shareSetUp, type JestSetUp } from "./set-up";

type Transformer = string | [string, object?];

interface JestConfig {
  rootDir?: string;
  projects?: (string | object)[];
  preset?: string;
  moduleFileExtensions?: string[];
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
  return wrapped(jestConfig, options, callerFolder());
}

/** `home` is the folder of the config's file, from which Jest takes `rootDir`. */
function wrapped<Config extends object>(jestConfig: Config, options: JestSetUp["options"], home: string): Config {
  if (jestConfig instanceof Promise)
    return jestConfig.then((config: object) => wrapped(config, options, home)) as Config;
  if (typeof jestConfig === "function")
    return (async () => wrapped((await (jestConfig as () => unknown)()) as object, options, home)) as Config;

  const own = jestConfig as JestConfig;
  const projects = own.projects?.map((project) =>
    typeof project === "string" ? project : wrapped(project, options, home),
  );
  const root = resolve(home, options.cwd ?? ".", own.rootDir?.replace("<rootDir>", ".") ?? ".");
  refuseUnwrapped(own.projects ?? [], root);
  const preset = presetOf(own.preset, root);
  const located = (name: string | undefined): string | undefined =>
    name && (findTool(name.replace("<rootDir>", root), root) ?? name);
  const setUp: JestSetUp = {
    options: { ...options, ...(options.config !== undefined && { cwd: resolve(home, options.cwd ?? ".") }) },
    root,
    resolver: located(own.resolver ?? preset.resolver),
    dependencyExtractor: located(own.dependencyExtractor ?? preset.dependencyExtractor),
  };
  shareSetUp(setUp);
  const yaml = /\.(ya?ml)$/.exec(setUpFor(root).expander.main.latest.configFile ?? "")?.[1];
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
    // Jest knows of no file with another extension, and so of no change to it.
    ...(yaml && {
      moduleFileExtensions: [...(own.moduleFileExtensions ?? preset.moduleFileExtensions ?? JEST_EXTENSIONS), yaml],
    }),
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

const JEST_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "json", "node"];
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

/** That of the config which is being run. Jest does not say, and the working directory may be another. */
function callerFolder(): string {
  const paths = [
    ...(new Error().stack ?? "").matchAll(/(?:\(|at (?:async )?)((?:file:|\/|[A-Za-z]:\\).*?)(?:\?.*)?:\d+:\d+\)?$/gm),
  ].map(([, path]) => (path!.startsWith("file:") ? fileURLToPath(path!) : path!));
  const file = paths.find((path) => /^jest\b|\.config\./.test(basename(path)) && installedRoot(path) === undefined);
  return file === undefined ? process.cwd() : dirname(file);
}
