import { randomUUID } from "node:crypto";
import { isAbsolute, relative } from "node:path";
import type { Config } from "../config/model";
import { digest } from "../inputs/inputs";
import { realPathOf } from "../inputs/probe";
import { isInside } from "../paths/folders";
import { toPosix } from "../paths/specifiers";

const { version } = require("../../package.json") as { version: string };

const tokens = new WeakMap<object, string>();

/** Nothing tells what a resolver in an inline config rests on, so no cache may outlive it. */
function tokenOf(resolver: object): string {
  return tokens.get(resolver) ?? tokens.set(resolver, randomUUID()).get(resolver)!;
}

/** Changes when the output of some file could. Holds no absolute path and no time. */
export function fingerprintOf(config: Config | undefined, parts: [string, string][], fallback: string[]): string {
  if (!config) return digest(JSON.stringify([version, fallback]));
  // Sources are known by their real paths, and the config perhaps by a link.
  const real = realPathOf(config.folder);
  const portable = (path: string): string =>
    isAbsolute(path) ? toPosix(relative(isInside(config.folder, path) ? config.folder : real, path)) : path;
  const exporters = [...config.exporters].map(([name, entries]) => [
    name,
    entries.map((entry) => [
      portable(entry.place.document.folder),
      entry.written,
      entry.selectors.map(({ imported, name, typeOnly }) => [imported, name, typeOnly]),
      [...entry.masks.keys()],
      [
        entry.wildcard,
        entry.sideEffect,
        entry.typeOnly,
        entry.direct,
        entry.attributes,
        entry.exclude,
        entry.extension,
        entry.isPerHost,
        entry.as,
        entry.also,
        entry.source.kind === "resolver" &&
          entry.place.document.file === undefined &&
          tokenOf(entry.source.resolvers[0]!),
      ],
    ]),
  ]);
  const inputs = parts.map(([path, part]) => JSON.stringify([portable(path), part])).sort();
  return digest(JSON.stringify([version, config.prefix, config.globals && [...config.globals], exporters, inputs]));
}
