import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Catalog } from "../../catalog/catalog";
import { loadsInText } from "../../exports/loading";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { askBundler, type AskResolver } from "../ask-host";
import type { Expander } from "../expander";
import type { EsbuildBuild } from "./esbuild";

/** The installed modules behind the exporters. A `direct` wildcard has too many, and is left to the scan. */
function packagesToPrebundle(catalog: Catalog): string[] {
  const specifiers = new Set<string | undefined>();
  for (const { offers, sideEffects } of catalog.readableExporters(false)) {
    for (const { module } of sideEffects) specifiers.add(module.specifier);
    for (const offer of [...offers.values()].flat()) {
      const origin =
        offer.typeOnly || offer.entry.isPerHost || (offer.entry.direct !== false && offer.rank === "wildcard")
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
export function dependencyOptions(
  expander: Expander,
  hasRolldown: boolean,
  askerFor?: (importer: string) => AskResolver,
): object {
  const { prefix, catalog } = expander.main.refresh();
  const load = async (path: string): Promise<string | undefined> => {
    try {
      const file = resolve(path);
      const code = SCANNED.test(file) && installedRoot(file) === undefined ? await readFile(file, "utf8") : "";
      if (code === "" || !expander.concerns(code, file)) return undefined;
      const host = askerFor && (await askBundler(expander.projectOf(file).latest, askerFor(file)));
      const expansion = expander.expand(code, file, { delivery: { keepsSources: true, host } });
      const text = expansion?.edited.toString();
      // The scan would read a component's scripts alone, and miss what its template brings in.
      return expansion?.file.component
        ? loadsInText(text!.replace(/\bimport\s*\(/g, "import "))
            .map(({ from }) => `import ${JSON.stringify(from)};`)
            .join("")
        : text;
    } catch {
      // It is reported when the file is served.
      return undefined;
    }
  };
  const name = "bulk-importer:scan";
  const setup = (build: EsbuildBuild): void => {
    for (const namespace of ["file", "html"])
      build.onLoad({ filter: SCANNED, namespace }, async ({ path }) => {
        const contents = await load(path);
        return contents === undefined ? undefined : { contents, loader: CODE_FILE.test(path) ? "default" : "js" };
      });
  };
  return {
    exclude: prefix ? [prefix] : [],
    include: catalog ? packagesToPrebundle(catalog) : [],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, load }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }),
  };
}

const SCANNED = /\.([cm]?[jt]sx?|vue|svelte)$/;
