import type { Catalog } from "../../catalog/catalog";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { problemsOf } from "../../problems/problem";
import { babelSettingsFor } from "../../project/babel-settings";
import { expandText } from "../../project/expand-text";
import { parseFile } from "../../project/parse-file";
import type { Project } from "../../project/project";

/** The installed modules behind the exporters. A `direct` wildcard has too many, and is left to the scan. */
export function packagesToPrebundle(catalog: Catalog): string[] {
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

/** Vite's dependency scan runs without Babel. This shows it the real imports, and the files behind them. */
export function scannerPlugin(project: Project): object {
  return {
    name: "bulk-importer:scan",
    transform(code: string, id: string): string | null {
      const snapshot = project.latest;
      if (!CODE_FILE.test(id) || installedRoot(id) !== undefined || !snapshot.mayConcern(code)) return null;
      try {
        return expandText(
          parseFile(id, code, () => babelSettingsFor(id)),
          snapshot,
        ).edited.toString();
      } catch (error) {
        // Babel reports it when the file is served.
        problemsOf(error);
        return null;
      }
    },
  };
}
