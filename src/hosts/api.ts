import { dirname, resolve } from "node:path";
import { configFolderOf } from "../config/find";
import type { ConfigRequest } from "../config/load";
import { requestFrom } from "../config/request";
import type { BulkConfig } from "../config/types";
import type { SourceMap } from "../emit/text/source-map";
import { TextEditor } from "../emit/text/text-editor";
import { buildError } from "../problems/build-error";
import { problemsOf } from "../problems/problem";
import { babelSettingsFor, projectNear, projectOf, type BabelSettings } from "../project/babel-settings";
import { expandText } from "../project/expand-text";
import { parseFile, type ParsedFile } from "../project/parse-file";
import { projectFor } from "../project/project";
import { warnOfSources } from "./warnings";

export interface ExpandOptions {
  /** Where the code stands. It need not exist, and may be relative to `cwd`. */
  filename: string;
  /** A path from `cwd`, or the config itself. By default it is found. */
  config?: string | BulkConfig;
  /** Where the search for a config starts. By default that is the file's folder. */
  cwd?: string;
}

export interface ExpandResult {
  code: string;
  /** Leads each character back to its place, and each new import to its bulk import. */
  map: SourceMap;
  /** What to watch: the files that were read, and the folders of globs. */
  dependencies: string[];
}

/** Gives the code with plain imports, and otherwise as written. Throws the build's error, with `dependencies` on it. */
export function expand(code: string, options: ExpandOptions): ExpandResult {
  const { filename, request } = checked(code, options);
  let settings: BabelSettings | undefined;
  const babel = (): BabelSettings => (settings ??= babelSettingsFor(filename));
  // In a monorepo, `cwd` may have no config while the file's package has.
  const isNear =
    request.config === undefined && (options.cwd === undefined || configFolderOf(request.folder) === undefined);
  const found = isNear ? projectNear(dirname(filename)) : projectFor(request);
  found.current();
  const project = request.config === undefined ? projectOf(found, babel()) : found;
  let file: ParsedFile | undefined;
  const dependencies = (): string[] => {
    const { files, inputs } = project.latest;
    return [...new Set([...files, ...inputs.globRoots, ...(settings?.files ?? []), ...(file?.consulted ?? [])])];
  };
  try {
    if (project.latest.mayConcern(code)) file = parseFile(filename, code, babel);
    const expansion = file && expandText(file, project);
    if (expansion) warnOfSources(expansion.plan, project);
    const edited = expansion?.edited ?? new TextEditor(code);
    return { code: edited.toString(), map: edited.sourceMap(filename), dependencies: dependencies() };
  } catch (error) {
    throw Object.assign(buildError(problemsOf(error)), { dependencies: dependencies() });
  }
}

function checked(
  code: unknown,
  options: Partial<ExpandOptions> | undefined,
): { filename: string; request: ConfigRequest } {
  const { filename: written, cwd, ...rest } = options ?? {};
  if (typeof code !== "string" || typeof written !== "string" || written === "" || typeof (cwd ?? "") !== "string") {
    const cause = "`expand` takes the code and a file name, as strings.";
    throw buildError([
      { code: "BULK_BAD_OPTION", cause, fix: 'Call expand(code, { filename: "src/a.js" }).', location: {} },
    ]);
  }
  return {
    filename: resolve(cwd ?? ".", written),
    request: requestFrom(rest, resolve(cwd ?? "."), ["filename", "cwd"]),
  };
}
