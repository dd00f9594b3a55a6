import type { ToolOptions } from "../../config/types";
import type { Host } from "../../paths/specifiers";
import { askLoader, type ResolvingLoader } from "../ask-host";
import { Expander } from "../expander";
import { addInputs, type Dependent } from "../loader-inputs";
import { jsxOfLoaders, type Loader } from "./jsx";

export interface LoaderOptions extends ToolOptions {
  cwd: string;
  /** Whether `cwd` is only the tool's root, and not the user's option. */
  isRoot: boolean;
  /** A file that changes whenever the main project's imports could. The plugin keeps it. */
  stamp?: string;
  isNext?: boolean;
}

/** What webpack, Rspack and Turbopack have in common. */
export interface LoaderContext extends Dependent, ResolvingLoader {
  resourcePath: string;
  _module?: { type?: string };
  sourceMap?: boolean;
  loaders: Loader[];
  getOptions(): LoaderOptions;
  callback(error: unknown, code?: string, map?: unknown): void;
  async(): unknown;
}

const expanders = new Map<string, Expander>();

const functions = new Set<unknown>();

export function expanderFor({ config, cwd, isRoot, types }: LoaderOptions): Expander {
  // JSON would drop a resolver.
  const key = JSON.stringify([config, cwd, isRoot, types], (_, value: unknown) =>
    typeof value === "function" ? functions.add(value) && [...functions].indexOf(value) : value,
  );
  if (!expanders.has(key)) expanders.set(key, new Expander({ config, types, cwd: isRoot ? undefined : cwd }, cwd));
  return expanders.get(key)!;
}

export function loader(this: LoaderContext, code: string, map: unknown): void {
  const { resourcePath: filename } = this;
  // Code that is imported as text stays as it is.
  if (this._module?.type?.startsWith("asset")) return this.callback(null, code, map);
  const options = this.getOptions();
  const expander = expanderFor(options);
  const project = expander.projectOf(filename);
  const isStamped = options.stamp !== undefined && project === expander.main;
  // Without a plugin, nobody says when a build starts.
  if (!isStamped) expander.recheck(filename);
  const concerns = expander.concerns(code, filename);
  if (isStamped && concerns) this.addDependency(options.stamp!);
  else addInputs(this, project.latest, concerns);
  for (const path of concerns ? expander.nearerConfigsOf(filename) : []) this.addMissingDependency(path);
  const jsx = options.isNext
    ? () => ({ runtime: "automatic" })
    : jsxOfLoaders(this.loaders, filename, (file) => this.addDependency(file));
  const finish = (host?: Host): void => {
    try {
      const expansion = expander.expand(code, filename, { jsx, delivery: { keepsSources: true, host } });
      if (!expansion) return this.callback(null, code, map);
      for (const file of expansion.file.consulted) this.addDependency(file);
      // An earlier loader's map still holds, since no line has moved.
      this.callback(
        null,
        expansion.edited.toString(),
        map ?? (this.sourceMap ? expansion.edited.sourceMap(filename, "boundary") : undefined),
      );
    } catch (error) {
      this.callback(Object.assign(error as Error, { hideStack: "problems" in (error as Error) }));
    }
  };
  // Next.js leaves packages outside its server's bundle by rules of its own.
  const asked = concerns && !options.isNext ? askLoader(this, project.latest) : undefined;
  if (!asked) return finish();
  this.async();
  void asked.then(finish);
}
