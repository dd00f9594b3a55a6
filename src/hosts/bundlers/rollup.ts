import { dirname, resolve, sep } from "node:path";
import type { ToolOptions } from "../../config/types";
import { isInside } from "../../paths/folders";
import type { Host } from "../../paths/specifiers";
import type { Problem } from "../../problems/problem";
import type { Expansion } from "../../project/expand-text";
import type { ToolSettings } from "../../project/parse-file";
import { askBundler, type AskResolver } from "../ask-host";
import { Expander, notExpanded, prefixPattern } from "../expander";
import { jsxOfOxc } from "./jsx";

// Only what is used of each tool, so that none is a dependency.
export interface RollupContext {
  addWatchFile(path: string): void;
  error(error: object): never;
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
  meta: { watchMode?: boolean; rolldownVersion?: string };
  environment?: { config: { consumer?: string; build: { sourcemap?: unknown } } };
}

/** What differs between Rollup, Rolldown and Vite. */
export interface RollupTool {
  expander: Expander;
  jsx?: ToolSettings["jsx"];
  /** Whether a dev server watches the inputs. */
  isServing?: boolean;
  wantsMap?(context: RollupContext): boolean;
  askerFor?(context: RollupContext, importer: string): AskResolver | undefined;
  expanded?(id: string, expansion: Expansion): void;
  remember?(id: string, transformed: Transformed): void;
}

/** What a file was given, and what became of it: nothing, if it had errors. */
export interface Transformed {
  filename: string;
  code: string;
  settings: ToolSettings;
  outcome: string | undefined;
}

/** Code, with or without a query; whole components; and the inline scripts of a page. */
const CODE_ID =
  /^[^\0?]*\.[cm]?[jt]sx?(\?(?!(.*&)?(raw|url|worker|sharedworker)\b).*)?$|^[^\0?]*\.(vue|svelte)$|\.html\?html-proxy&index=\d+\.js$/;
const INSTALLED = /[\\/]node_modules[\\/]/;

/** The hooks that the three tools share. */
export function rollupHooks(tool: RollupTool): { name: string } {
  // Older versions of the tools pass the filters over.
  const isCode = (id: string): boolean => CODE_ID.test(id) && !INSTALLED.test(id);
  const hooks = {
    name: "bulk-importer",

    buildStart: (): void => tool.expander.refresh(),

    transform: {
      order: "pre",
      filter: { id: { include: CODE_ID, exclude: INSTALLED } },
      handler(this: RollupContext, code: string, id: string): object | null | Promise<object | null> {
        if (!isCode(id)) return null;
        const { expander, isServing, askerFor = askerOf } = tool;
        const filename = fileOf(id);
        const concerns = expander.concerns(code, filename);
        // An edit may be asked for before the watcher has told of it.
        if (isServing && concerns) expander.recheck(filename);
        const asked = concerns ? askBundler(expander.projectOf(filename).latest, askerFor(this, filename)) : undefined;
        return asked ? asked.then((host) => transform(this, tool, code, id, host)) : transform(this, tool, code, id);
      },
    },

    shouldTransformCachedModule({ id, meta }: { id: string; meta: { bulkImporter?: string } }): true | null {
      return (isCode(id) && meta.bulkImporter !== tool.expander.projectOf(fileOf(id)).latest.fingerprint) || null;
    },

    resolveId: {
      // The filter is read before the tool's root is known. It only spares calls.
      filter: { id: prefixPattern(tool.expander) },
      handler(
        this: RollupContext,
        specifier: string,
        importer: string | undefined,
        options?: { scan?: boolean },
      ): null {
        if (options?.scan || !tool.expander.isExporter(specifier)) return null;
        return this.error(notExpanded(specifier, importer, "List this plugin before one that adds bulk imports."));
      },
    },

    buildEnd(this: RollupContext): void {
      if (!tool.isServing) watchInputs(this, tool.expander);
    },
  };
  return hooks;
}

function fileOf(id: string): string {
  const path = id.split("?", 1)[0]!;
  // Ids have forward slashes on Windows too.
  return sep === "/" && path.startsWith("/") ? path : resolve(path);
}

export function askerOf(context: RollupContext, importer: string): AskResolver {
  return (specifier) =>
    context.resolve(specifier, importer).then((found) => (found && !found.external ? found.id : undefined));
}

function transform(context: RollupContext, tool: RollupTool, code: string, id: string, host?: Host): object | null {
  const { expander, jsx, wantsMap, remember, isServing } = tool;
  const filename = fileOf(id);
  const settings = { jsx, delivery: { keepsSources: true, host } };
  let expansion: Expansion | undefined;
  try {
    expansion = expander.expand(code, filename, settings);
  } catch (error) {
    remember?.(id, { filename, code, settings, outcome: undefined });
    if (!isServing) watchInputs(context, expander);
    return context.error(asRollupError(error, id));
  }
  const outcome = expansion?.edited.toString() ?? code;
  remember?.(id, { filename, code, settings, outcome });
  // Rollup alone keeps the results of earlier builds.
  const meta =
    isServing || context.meta.rolldownVersion
      ? undefined
      : { bulkImporter: expander.projectOf(filename).latest.fingerprint };
  if (!expansion) return meta ? { meta } : null;
  tool.expanded?.(id, expansion);
  return {
    code: outcome,
    map: (wantsMap?.(context) ?? true) ? expansion.edited.sourceMap(filename, "boundary") : null,
    meta,
  };
}

function watchInputs(context: RollupContext, expander: Expander): void {
  if (!context.meta.watchMode) return;
  // The watchers miss a folder that comes back, so its parent is watched, unless that is all of the project.
  const awaited = expander.awaited.map((path) =>
    isInside(expander.folder, dirname(dirname(path))) && !path.includes("node_modules") ? dirname(path) : path,
  );
  for (const path of new Set([...expander.watched, ...awaited, ...expander.nearerConfigs])) context.addWatchFile(path);
}

/** The tools show the place and the frame apart from the message. */
function asRollupError(error: unknown, id: string): object {
  const [first] = (error as { problems?: Problem[] }).problems ?? [];
  const { file, start } = first?.location ?? {};
  if (!start) return error as object;
  return Object.assign(error as object, { id, loc: { file, line: start.line, column: start.column - 1 } });
}

/** For Rollup and Rolldown. */
export function rollupPlugin(options: ToolOptions = {}): { name: string } {
  const ofUnknownJsx = new Map<string, Expansion>();
  const tool: RollupTool = { expander: new Expander(options, ".") };
  const plugin = {
    ...rollupHooks(tool),
    options({
      transform,
      cwd = ".",
      tsconfig,
    }: {
      transform?: { jsx?: unknown };
      cwd?: string;
      tsconfig?: unknown;
    }): null {
      tool.expander = tool.expander.movedTo(cwd);
      // Rollup's own `jsx` never calls a variable of the file.
      tool.jsx = jsxOfOxc(transform?.jsx, typeof tsconfig === "string" ? resolve(cwd, tsconfig) : undefined);
      tool.expanded = (id, expansion) => expansion.file.knowsJsx() || ofUnknownJsx.set(id, expansion);
      return null;
    },

    // Another plugin compiles JSX by options that cannot be read, and `external` is asked before any plugin.
    moduleParsed(
      this: RollupContext,
      { id, code, importedIds }: { id: string; code: string | null; importedIds: string[] },
    ): void {
      const expansion = ofUnknownJsx.get(id);
      const specifier = importedIds.find((each) => tool.expander.isExporter(each));
      const error =
        specifier === undefined
          ? expansion &&
            (require("./missed-factory") as typeof import("./missed-factory")).missedFactory(expansion, code ?? "")
          : notExpanded(specifier, id, "Give the file the extension of code.");
      ofUnknownJsx.delete(id);
      if (error) this.error(error);
    },
  };
  return plugin;
}
