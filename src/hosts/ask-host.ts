import { resolve } from "node:path";
import { isRecord } from "../config/document";
import { BUNDLER_HOST, type Host } from "../paths/specifiers";
import type { Snapshot } from "../project/snapshot";
import { packageNameOf } from "../resolve/packages";

/** Asks a tool for the file of a package. Nothing means that it does not bundle one. */
export type AskResolver = (specifier: string) => Promise<string | undefined>;

/** Where a bundler finds the barrels of a config's `per-host` entries. Nothing for a config with none, or with nobody to ask. */
export function askBundler({ catalog }: Snapshot, ask: AskResolver | undefined): Promise<Host> | undefined {
  const specifiers = catalog?.perHostSources ?? [];
  if (specifiers.length === 0 || !ask) return undefined;
  const answers = specifiers.map(
    async (specifier) =>
      [
        specifier,
        await ask(specifier).then(
          (file) => file && resolve(file),
          () => undefined,
        ),
      ] as const,
  );
  return Promise.all(answers).then((barrels) => ({ ...BUNDLER_HOST, barrels: Object.fromEntries(barrels) }));
}

/** What a loader of webpack, Rspack or Turbopack has for that. */
export interface ResolvingLoader {
  context: string;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false>;
  _compiler?: { options?: { externals?: unknown; plugins?: (object | undefined)[] } };
}

/** Plugins that take a request before the resolver does. */
const REDIRECTS = /Federation|Share|Externals|NormalModuleReplacement|DllReference/;

export function askLoader(loader: ResolvingLoader, snapshot: Snapshot): Promise<Host> | undefined {
  // The resolver does not know what is left outside the bundle, and a function or a pattern could name anything.
  const externals = [loader._compiler?.options?.externals ?? []].flat();
  const isRedirected = loader._compiler?.options?.plugins?.some((plugin) =>
    REDIRECTS.test(plugin?.constructor?.name ?? ""),
  );
  const mayBeExternal = (specifier: string): boolean =>
    isRedirected ||
    externals.some((each) =>
      (typeof each === "string" ? [each] : isRecord(each) ? Object.keys(each) : [specifier]).some(
        (name) => packageNameOf(name) === packageNameOf(specifier),
      ),
    );
  return askBundler(
    snapshot,
    async (specifier) =>
      (!mayBeExternal(specifier) && (await loader.getResolve({ dependencyType: "esm" })(loader.context, specifier))) ||
      undefined,
  );
}
