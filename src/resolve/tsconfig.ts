import { dirname, join, resolve } from "node:path";
import type { TsConfigResult } from "get-tsconfig" with { "resolution-mode": "import" };
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { isInside } from "../paths/folders";

type GetTsconfig = typeof import("get-tsconfig", { with: { "resolution-mode": "import" } });

const BASE = "tsconfig.base.json";
const NAMES = ["tsconfig.json", "jsconfig.json", BASE];

/** The tsconfig or jsconfig that governs a folder. */
export class Tsconfigs {
  private readonly byFolder = new Memo<TsConfigResult[]>();
  private readonly matchers = new Memo<((specifier: string) => string[]) | null | undefined>();
  private readonly paths = new Memo<string[]>();
  private readonly fileMatchers = new Memo<((file: string) => unknown) | undefined>();

  constructor(private readonly inputs: Inputs) {}

  /** The paths that `paths` and `baseUrl` propose for a specifier. */
  aliasesOf(specifier: string, folder: string): string[] {
    return this.governing(folder).flatMap((tsconfig) => this.pathsFor(specifier, tsconfig));
  }

  /** The same for one file. The configs that a root config lists can each have paths of their own. */
  aliasesIn(specifier: string, file: string): string[] {
    const all = this.aliasesOf(specifier, dirname(file));
    const own = new Set(all).size > 1 ? this.including(file) : undefined;
    return own ? this.pathsFor(specifier, own) : all;
  }

  private pathsFor(specifier: string, tsconfig: TsConfigResult): string[] {
    return this.paths.get([tsconfig, specifier], () => {
      const match = this.matchers.get([tsconfig], () => attempt((library) => library.createPathsMatcher(tsconfig)));
      return match?.(specifier).map((path) => resolve(path)) ?? [];
    });
  }

  /** The config that takes in a file, or else the nearest. */
  of(file: string): TsConfigResult | undefined {
    const candidates = this.governing(dirname(file));
    return (candidates.length > 1 ? this.including(file) : undefined) ?? candidates[0];
  }

  including(file: string): TsConfigResult | undefined {
    return this.governing(dirname(file)).find((tsconfig) => this.includes(tsconfig, file));
  }

  includes(tsconfig: TsConfigResult, file: string): boolean {
    return !!this.fileMatchers.get([tsconfig], () => attempt((library) => library.createFilesMatcher(tsconfig)))?.(
      file,
    );
  }

  /** The nearest config, then those below it that it references: a root config often only lists the real ones. */
  governing(start: string): TsConfigResult[] {
    return this.byFolder.get([start], () => {
      const file = NAMES.map((name) => join(start, name)).find((path) => this.inputs.isFile(path));
      if (file === undefined) return dirname(start) === start ? [] : this.governing(dirname(start));
      // An Nx workspace has its `paths` in the base config alone.
      const files = new Set([file, ...[join(start, BASE)].filter((path) => this.inputs.isFile(path))]);
      const found: TsConfigResult[] = [];
      // The set grows while it is walked.
      for (const path of files) {
        for (const tsconfig of this.read(path)) {
          found.push(tsconfig);
          for (const reference of tsconfig.config.references ?? []) {
            const target = resolve(
              dirname(path),
              reference.path,
              reference.path.endsWith(".json") ? "" : "tsconfig.json",
            );
            if (isInside(start, target) && this.inputs.isFile(target)) files.add(target);
          }
        }
      }
      return found;
    });
  }

  read(path: string): TsConfigResult[] {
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
