import { resolve } from "node:path";
import type { Problem } from "../../problems/problem";
import type { Expansion } from "../../project/expand-text";
import type { ToolSettings } from "../../project/parse-file";
import { Expander, notExpanded, prefixPattern, type ToolOptions } from "../expander";
import { jsxOfOxc } from "./jsx";

// Only what is used of each tool, so that none is a dependency.
export interface RollupContext {
  addWatchFile(path: string): void;
  error(error: object): never;
  meta: { watchMode?: boolean; rolldownVersion?: string };
  environment?: { config: { build: { sourcemap?: unknown } } };
}

/** What differs between Rollup, Rolldown and Vite. */
export interface RollupTool {
  expander: Expander;
  jsx?: ToolSettings["jsx"];
  /** Whether a dev server watches the inputs. */
  isServing?: boolean;
  wantsMap?(context: RollupContext): boolean;
  /** Is told of each file, and of how to expand it again. */
  remember?(filename: string, code: string, outcome: string | undefined): void;
}

/** Code, with or without a query; and the inline scripts of a page. */
const CODE_ID =
  /^[^\0?]*\.[cm]?[jt]sx?(\?(?!(.*&)?(raw|url|worker|sharedworker)\b).*)?$|\.html\?html-proxy&index=\d+\.js$/;
const INSTALLED = /[\\/]node_modules[\\/]/;

/** The hooks that the three tools share. */
export function rollupHooks(tool: () => RollupTool, expanderAtStart: Expander): { name: string } {
  const fileOf = (id: string): string => resolve(id.split("?", 1)[0]!);
  // Older versions of the tools pass the filters over.
  const isCode = (id: string): boolean => CODE_ID.test(id) && !INSTALLED.test(id);
  const hooks = {
    name: "bulk-importer",

    buildStart: (): void => void tool().expander.refresh(),

    transform: {
      order: "pre",
      filter: { id: { include: CODE_ID, exclude: INSTALLED } },
      handler(this: RollupContext, code: string, id: string): object | null {
        if (!isCode(id)) return null;
        const { expander, jsx, wantsMap, remember, isServing } = tool();
        const filename = fileOf(id);
        // An edit may be asked for before the watcher has told of it.
        if (isServing && expander.concerns(code, filename)) expander.recheck(filename);
        let expansion: Expansion | undefined;
        try {
          expansion = expander.expand(code, filename, { jsx });
        } catch (error) {
          remember?.(filename, code, undefined);
          if (!isServing) watchInputs(this, expander);
          return this.error(asRollupError(error, id));
        }
        const expanded = expansion?.edited.toString();
        remember?.(filename, code, expanded ?? code);
        // Rollup alone keeps the results of earlier builds.
        const meta =
          isServing || this.meta.rolldownVersion
            ? undefined
            : { bulkImporter: expander.projectOf(filename).latest.fingerprint };
        if (!expansion) return meta ? { meta } : null;
        const map = (wantsMap?.(this) ?? true) ? expansion.edited.sourceMap(filename, "boundary") : null;
        return { code: expanded, map, meta };
      },
    },

    shouldTransformCachedModule({ id, meta }: { id: string; meta: { bulkImporter?: string } }): true | null {
      return (isCode(id) && meta.bulkImporter !== tool().expander.projectOf(fileOf(id)).latest.fingerprint) || null;
    },

    resolveId: {
      // The filter is read before the tool's root is known. It only spares calls.
      filter: { id: prefixPattern(expanderAtStart) },
      handler(
        this: RollupContext,
        specifier: string,
        importer: string | undefined,
        options?: { scan?: boolean },
      ): null {
        if (options?.scan || !tool().expander.isExporter(specifier)) return null;
        return this.error(notExpanded(specifier, importer, "List this plugin before one that adds bulk imports."));
      },
    },

    buildEnd(this: RollupContext): void {
      if (!tool().isServing) watchInputs(this, tool().expander);
    },
  };
  return hooks;
}

function watchInputs(context: RollupContext, expander: Expander): void {
  if (context.meta.watchMode) for (const path of expander.watched) context.addWatchFile(path);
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
  const tool: RollupTool = { expander: new Expander(options, ".") };
  const plugin = {
    ...rollupHooks(() => tool, tool.expander),
    options({ transform, cwd }: { transform?: { jsx?: unknown }; cwd?: string }): null {
      if (cwd !== undefined && options.cwd === undefined && resolve(cwd) !== tool.expander.folder)
        tool.expander = new Expander(options, cwd);
      // Rollup's own `jsx` never calls a variable of the file.
      tool.jsx = jsxOfOxc(transform?.jsx);
      return null;
    },
  };
  return plugin;
}
