import { readFileSync } from "node:fs";
import type { Catalog } from "../catalog/catalog";
import type { Offer } from "../catalog/offer";
import type { Entry } from "../config/model";
import { findDeclarations } from "../exports/declarations";
import { isTestGlobal, isWellKnownGlobal } from "../globals/known";
import { isDeclaredGlobal, namesInInstalledLibraries } from "../globals/libraries";
import { TYPESCRIPT_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import type { ModuleRef } from "../paths/specifiers";
import { unlessUnreadable } from "../problems/source-error";
import { globalsOfTypesPackages } from "./types-packages";

/** What TypeScript will know of the sources, and which global names it has already. */
class Typings {
  private readonly declared = new Map<Entry, Set<string>>();
  /** The globals of what is installed. These two come in through many other packages' types. */
  private readonly installedGlobals = new Set(["React", "_"]);
  private ofTypesPackages: Map<string, string> | undefined;
  private readonly hasTestTypes: boolean;

  constructor(private readonly catalog: Catalog) {
    const { config, sources } = catalog;
    for (const { source } of [...config.exporters.values()].flat()) {
      const file =
        source.kind === "package" ? findDeclarations(source.specifier, config.folder, sources.graph) : undefined;
      const name = file && /^export as namespace ([\w$]+)/m.exec(readFileSync(file, "utf8"))?.[1];
      if (name) this.installedGlobals.add(name);
    }
    const typescript = sources.graph.resolver.packages.find("typescript", config.folder);
    for (const name of typescript ? namesInInstalledLibraries(typescript.root) : []) this.installedGlobals.add(name);
    this.hasTestTypes = ["@types/jest", "@types/mocha"].some((name) =>
      sources.graph.resolver.packages.find(name, config.folder),
    );
  }

  /** Says which installed @types package declares a global of this name, if one does. */
  installedGlobal(name: string): string | undefined {
    const owner = (this.ofTypesPackages ??= globalsOfTypesPackages(this.catalog.config.folder)).get(name);
    return owner && `${owner} declares a global of that name`;
  }

  hasDeclarations({ path, specifier, madeUp }: ModuleRef): boolean {
    const { config, sources } = this.catalog;
    const file =
      path === undefined
        ? findDeclarations(specifier, config.folder, sources.graph)
        : sources.graph.resolver.resolvePath(path, "types");
    return file !== undefined && TYPESCRIPT_FILE.test(file) && !madeUp?.query;
  }

  isGlobal({ name, rank }: Offer): boolean {
    // The build refuses to choose between a wildcard and a global.
    if (rank === "wildcard" && isWellKnownGlobal(name)) return true;
    return (
      isDeclaredGlobal(name) ||
      this.installedGlobals.has(name) ||
      this.installedGlobal(name) !== undefined ||
      (this.hasTestTypes && isTestGlobal(name))
    );
  }

  /** Whether a wildcard's name exists at run time but not in its source's declarations. */
  isUndeclared({ rank, entry, origin }: Offer): boolean {
    if (rank !== "wildcard" || origin.kind === "member") return false;
    if (!this.declared.has(entry)) this.declared.set(entry, new Set(this.catalog.sources.declaredBy(entry)));
    const names = this.declared.get(entry)!;
    return names.size > 0 && !names.has(origin.imported);
  }

  /** Whether its source exports it with `export type`, which an import alias may not refer to. */
  isMarkedType({ entry, origin }: Offer): boolean {
    if (origin.kind === "member") return false;
    const { config, sources } = this.catalog;
    const { path, specifier } = origin.module;
    const file =
      path === undefined
        ? findDeclarations(specifier, config.folder, sources.graph)
        : sources.graph.resolver.resolvePath(path, "types");
    const trace =
      file === undefined || entry.attributes
        ? undefined
        : unlessUnreadable(() => sources.graph.trace(file, origin.imported, "types"));
    return trace?.isMarkedType ?? false;
  }

  /** Whether the source is an installed package with no declarations at all. */
  isUntyped({ entry }: Offer): boolean {
    const { sources, config } = this.catalog;
    if (entry.source.kind !== "package" || findDeclarations(entry.written, config.folder, sources.graph)) return false;
    const file = unlessUnreadable(() => sources.barrelOf(entry).file);
    return file !== undefined && installedRoot(file) !== undefined;
  }
}

const known = new WeakMap<Catalog, Typings>();

export function typingsOf(catalog: Catalog): Typings {
  if (!known.has(catalog)) known.set(catalog, new Typings(catalog));
  return known.get(catalog)!;
}
