import Module from "node:module";
import { pathToFileURL } from "node:url";
import { expandLoaded, sourceForNode, type LoadedSource } from "./hooks";

type Load = (url: string, context: object) => LoadedSource;

/** What newer versions of Node have, and what its types leave out. */
const modules = Module as unknown as {
  registerHooks?(hooks: { load(url: string, context: object, next: Load): LoadedSource }): void;
  register(url: URL): void;
  prototype: { _compile(code: string, filename: string, ...rest: unknown[]): unknown };
};

export function registerWithNode(): void {
  // Lines stay where they are. The maps mend the columns.
  process.setSourceMapsEnabled(true);
  if (modules.registerHooks)
    return modules.registerHooks({ load: (url, context, next) => expandLoaded(url, next(url, context)) });
  modules.register(pathToFileURL(require.resolve("./hooks")));
  // That hook is not given CommonJS.
  const { _compile: compile } = modules.prototype;
  modules.prototype._compile = function (code, filename, ...rest) {
    return compile.call(this, sourceForNode(code, filename, rest[0] !== "module"), filename, ...rest);
  };
}
