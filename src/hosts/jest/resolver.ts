import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { dependenciesOf, fingerprintAt, SLOT, type Slot } from "./dependencies";
import { requireDefault, setUpFor } from "./set-up";

interface Options {
  basedir: string;
  rootDir?: string;
  defaultResolver: Resolve;
}

type Resolve = (specifier: string, options: Options) => string;
type ProjectResolver = Resolve | { sync?: Resolve; async?: (specifier: string, options: Options) => Promise<string> };

let last: { key: string; specifiers: string[] } | undefined;

function innerOf({ rootDir, basedir }: Options): Exclude<ProjectResolver, Resolve> {
  const { resolver } = setUpFor(rootDir ?? basedir);
  const inner = resolver === undefined ? {} : requireDefault<ProjectResolver>(resolver);
  return typeof inner === "function" ? { sync: inner } : inner;
}

/** Jest's `resolver`: the project's own, but for slots. An empty slot is the file itself. */
export function sync(specifier: string, options: Options): string {
  const resolveWith = innerOf(options).sync ?? options.defaultResolver;
  if (!specifier.startsWith(SLOT)) return resolveWith(specifier, options);
  const { file, index, fingerprint } = JSON.parse(Buffer.from(specifier.slice(SLOT.length), "hex").toString()) as Slot;
  const key = file + fingerprintAt(file);
  if (key === file + fingerprint) return file;
  if (last?.key !== key || index === 0)
    last = { key, specifiers: dependenciesOf(readFileSync(file, "utf8"), file)?.specifiers ?? [] };
  const source = last.specifiers[index];
  if (source === undefined) return file;
  // `moduleNameMapper` is out of reach here, but mostly repeats the tsconfig's paths.
  const aliased = setUpFor(file)
    .expander.projectOf(file)
    .latest.catalog?.sources.graph.resolver.resolveAlias(source, dirname(file), "list");
  return aliased ?? resolveWith(source, options);
}

export async function async(specifier: string, options: Options): Promise<string> {
  return innerOf(options).async?.(specifier, options) ?? sync(specifier, options);
}
