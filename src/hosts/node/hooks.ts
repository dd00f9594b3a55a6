import { fileURLToPath, pathToFileURL } from "node:url";
import { installedRoot } from "../../paths/folders";
import { Expander, withInlineMap } from "../expander";

let expander: Expander | undefined;
let isBusy = false;

/** The source that Node is to run for a file. */
export function sourceForNode(code: string, filename: string, isCommonJs: boolean): string {
  // A config that is code is loaded through these same hooks.
  if (isBusy || installedRoot(filename) !== undefined) return code;
  isBusy = true;
  try {
    expander ??= new Expander({}, ".");
    expander.recheck(filename);
    const expansion = expander.expand(code, filename, {
      delivery: { isCommonJs, compilerOptions: { allowImportingTsExtensions: true } },
    });
    return expansion ? withInlineMap(expansion, pathToFileURL(filename).href) : code;
  } catch (error) {
    // Node prints each field of an error.
    throw Object.defineProperty(error, "problems", { enumerable: false });
  } finally {
    isBusy = false;
  }
}

export interface LoadedSource {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

export function expandLoaded(url: string, loaded: LoadedSource): LoadedSource {
  const { format, source } = loaded;
  if (!url.startsWith("file:") || !source || !/^(module|commonjs|typescript)/.test(format ?? "module")) return loaded;
  const code = typeof source === "string" ? source : new TextDecoder().decode(source);
  const expanded = sourceForNode(code, fileURLToPath(url), format?.startsWith("commonjs") ?? false);
  return expanded === code ? loaded : { ...loaded, source: expanded };
}

/** The hook for `module.register`, which runs in a thread of its own. */
export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<LoadedSource>,
): Promise<LoadedSource> {
  return expandLoaded(url, await next(url, context));
}
