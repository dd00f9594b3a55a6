import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Catalog } from "../../catalog/catalog";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import type { Expander } from "../expander";
import type { EsbuildBuild } from "./esbuild";

/** The installed modules behind the exporters. A `direct` wildcard has too many, and is left to the scan. */
function packagesToPrebundle(catalog: Catalog): string[] {
  const specifiers = new Set<string | undefined>();
  for (const { offers, sideEffects } of catalog.readableExporters(false)) {
    for (const { module } of sideEffects) specifiers.add(module.specifier);
    for (const offer of [...offers.values()].flat()) {
      const origin =
        offer.typeOnly || (offer.entry.direct !== false && offer.rank === "wildcard")
          ? undefined
          : catalog.targetOf(offer).origin;
      if (origin?.kind === "import") specifiers.add(origin.module.specifier);
    }
  }
  const isInstalledCode = (specifier: string | undefined): specifier is string => {
    const file = specifier && catalog.sources.graph.resolver.resolve(specifier, catalog.config.folder, "bundler");
    return !!file && installedRoot(file) !== undefined && /\.[cm]?js$/.test(file);
  };
  return [...specifiers].filter(isInstalledCode).sort();
}

/** Vite's dependency scan runs without the project's plugins. This shows it the real imports, and the files behind them. */
export function dependencyOptions(expander: Expander, hasRolldown: boolean): object {
  const { prefix, catalog } = expander.main.refresh();
  const expand = (code: string, file: string): string | undefined => {
    try {
      return CODE_FILE.test(file) ? expander.expand(code, resolve(file), {})?.edited.toString() : undefined;
    } catch {
      // It is reported when the file is served.
      return undefined;
    }
  };
  const name = "bulk-importer:scan";
  const setup = (build: EsbuildBuild): void =>
    build.onLoad({ filter: CODE_FILE, namespace: "file" }, async ({ path }) => {
      const contents = installedRoot(path) === undefined ? expand(await readFile(path, "utf8"), path) : undefined;
      return contents === undefined ? undefined : { contents, loader: "default" };
    });
  return {
    exclude: prefix ? [prefix] : [],
    include: catalog ? packagesToPrebundle(catalog) : [],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, transform: expand }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }),
  };
}
