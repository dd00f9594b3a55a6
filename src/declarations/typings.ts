import { readFileSync } from "node:fs";
import type { Catalog } from "../catalog/catalog";
import { isTestGlobal } from "../catalog/known-globals";
import type { Offer } from "../catalog/offer";
import type { Entry } from "../config/model";
import { findDeclarations } from "../modules/declarations";
import { installedRoot } from "../modules/paths";
import { unlessUnreadable } from "../modules/source-error";
import { isPlatformName } from "./library-globals";

/** What TypeScript will know of the sources, and which global names it has already. */
export class Typings {
  private readonly declared = new Map<Entry, Set<string>>();
  /** Declared with `export as namespace`. These two come in through many other packages' types. */
  private readonly umdGlobals = new Set(["React", "_"]);
  private readonly hasTestTypes: boolean;

  constructor(private readonly catalog: Catalog) {
    const { config, sources } = catalog;
    for (const { source } of [...config.exporters.values()].flat()) {
      const file =
        source.kind === "package" ? findDeclarations(source.specifier, config.folder, sources.graph) : undefined;
      const name = file && /^export as namespace ([\w$]+)/m.exec(readFileSync(file, "utf8"))?.[1];
      if (name) this.umdGlobals.add(name);
    }
    this.hasTestTypes = ["@types/jest", "@types/mocha"].some((name) =>
      sources.graph.resolver.packages.find(name, config.folder),
    );
  }

  isGlobal(name: string): boolean {
    return isPlatformName(name) || this.umdGlobals.has(name) || (this.hasTestTypes && isTestGlobal(name));
  }

  /** Whether a wildcard's name exists at run time but not in its source's declarations. */
  isUndeclared({ rank, entry, origin }: Offer): boolean {
    if (rank !== "wildcard" || origin.kind === "member") return false;
    if (!this.declared.has(entry)) this.declared.set(entry, new Set(this.catalog.sources.declaredBy(entry)));
    const names = this.declared.get(entry)!;
    return names.size > 0 && !names.has(origin.imported);
  }

  /** Whether the source is an installed package with no declarations at all. */
  isUntyped({ entry }: Offer): boolean {
    const { sources, config } = this.catalog;
    if (entry.source.kind !== "package" || findDeclarations(entry.written, config.folder, sources.graph)) return false;
    const file = unlessUnreadable(() => sources.barrelOf(entry).file);
    return file !== undefined && installedRoot(file) !== undefined;
  }
}
