import { dirname, join, resolve } from "node:path";
import type { TsConfigResult } from "get-tsconfig" with { "resolution-mode": "import" };
import type { Inputs } from "../inputs/inputs";
import { foldersUpFrom } from "../paths/folders";

type GetTsconfig = typeof import("get-tsconfig", { with: { "resolution-mode": "import" } });

/** The tsconfig or jsconfig that governs a folder. */
export class Tsconfigs {
  private readonly byFolder = new Map<string, TsConfigResult[]>();
  private readonly matchers = new Map<TsConfigResult, ((specifier: string) => string[]) | null>();

  constructor(private readonly inputs: Inputs) {}

  /** The paths that `paths` and `baseUrl` propose for a specifier. */
  aliasesOf(specifier: string, folder: string): string[] {
    return this.governing(folder).flatMap((tsconfig) => {
      if (!this.matchers.has(tsconfig))
        this.matchers.set(tsconfig, attempt((library) => library.createPathsMatcher(tsconfig)) ?? null);
      return (
        this.matchers
          .get(tsconfig)?.(specifier)
          .map((path) => resolve(path)) ?? []
      );
    });
  }

  /** The nearest config, then those that it references: a root config often only lists the real ones. */
  governing(start: string): TsConfigResult[] {
    let found = this.byFolder.get(start);
    if (found) return found;
    const file = ["tsconfig.json", "jsconfig.json"]
      .map((name) => join(start, name))
      .find((path) => this.inputs.isFile(path));
    const [, parent] = foldersUpFrom(start);
    if (file === undefined) found = parent === undefined ? [] : this.governing(parent);
    else {
      const own = this.read(file);
      const references = (own[0]?.config.references ?? []).map(({ path }) => resolve(dirname(file), path));
      found = [
        ...own,
        ...references
          .filter((path) => dirname(path) === start && this.inputs.isFile(path))
          .flatMap((path) => this.read(path)),
      ];
    }
    this.byFolder.set(start, found);
    return found;
  }

  private read(path: string): TsConfigResult[] {
    this.inputs.track(path);
    // The library's cache is the only record of the files that `extends` led to.
    const reads = new Map<string, string>();
    const config = attempt((library) => library.parseTsconfig(path, reads));
    for (const key of reads.keys()) {
      const file = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
      if (file !== undefined) this.inputs.track(resolve(file));
    }
    return config ? [{ path, config }] : [];
  }
}

/** A broken tsconfig is TypeScript's to report; here it only has no aliases. */
function attempt<T>(use: (library: GetTsconfig) => T): T | undefined {
  const library = require("get-tsconfig") as GetTsconfig;
  try {
    return use(library);
  } catch {
    return undefined;
  }
}
