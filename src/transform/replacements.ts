import { dirname } from "node:path";
import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { moduleKey, type SideEffect } from "../catalog/offer";
import { quote } from "../errors/phrases";
import type { ModuleRef } from "../modules/direct";
import { relativeSpecifier } from "../modules/paths";
import type { Binder, Binding, Reference } from "./bindings";
import { declarationsFor, type Emitted, type Group } from "./emitted";
import type { Scan } from "./find-uses";
import { isThisFile, type Opened } from "./lookup";
import { EVERY_MEANING, type Scope } from "./scope";
import type { Site } from "./site";
import type { Report, SourceFile } from "./source-file";

export interface Replacement {
  bulk: Opened;
  emitted: Emitted[];
  /** Whether the file would be the same without this bulk import. */
  givesNothing: boolean;
}

/** Puts a name or a dotted path in place of a use. */
export interface Rewrite {
  site: Site;
  path: string[];
}

interface Context {
  file: SourceFile;
  catalog: Catalog;
  scan: Scan;
  binder: Binder;
  report: Report;
}

/** Turns bindings into the statements that replace each bulk import, and the uses to rewrite. */
export class Replacer {
  readonly rewrites: Rewrite[] = [];
  /** For each new variable, the places that refer to it. */
  readonly references = new Map<string, Reference[]>();
  private readonly loaded = new Set<string>();

  constructor(private readonly context: Context) {}

  replace(bulk: Opened): Replacement {
    const { file, catalog, binder } = this.context;
    const wanted: (SideEffect | Binding)[] = binder.bindings.filter(({ from }) => from === bulk);
    for (const effect of bulk.typeOnly ? [] : bulk.table.sideEffects) {
      const isNew = this.loaded.size < this.loaded.add(moduleKey(effect)).size;
      if (isNew && !isThisFile(effect.module, file, catalog)) wanted.push(effect);
    }
    wanted.sort((a, b) => orderOf(a) - orderOf(b));

    const groups = new Map<string, Group>();
    const groupOf = (from: Pick<SideEffect, "module" | "attributes">): Group => {
      const key = moduleKey(from);
      let group = groups.get(key);
      if (!group) {
        group = {
          source: this.sourceOf(from.module, bulk.node),
          attributes: from.attributes,
          names: [],
          hasSideEffect: false,
          isLoaded: false,
        };
        groups.set(key, group);
      }
      return group;
    };
    const aliases: Emitted[] = [];
    for (const each of wanted) {
      if (!("offer" in each)) {
        groupOf(each).hasSideEffect = true;
        continue;
      }
      const { origin } = catalog.targetOf(each.offer);
      if (origin.kind === "member") aliases.push(...this.replaceMember(each, origin.path));
      else if (origin !== each.offer.origin && isThisFile(origin.module, file, catalog)) this.refuseSelfImport(each);
      // `require` has no form for a type, and the type is about to be erased.
      else if (each.isValue || bulk.syntax !== "require") this.addImport(each, origin.imported, groupOf(origin));
    }

    const emitted: Emitted[] = [];
    for (const group of groups.values()) emitted.push(...declarationsFor(group, bulk.syntax, file.language));
    const isUsed = wanted.length > 0 || (bulk.isBare && bulk.table.maskedGlobals.size > 0);
    return { bulk, emitted: emitted.concat(aliases), givesNothing: !isUsed };
  }

  private addImport({ name, local, isValue, references, from }: Binding, imported: string, group: Group): void {
    group.names.push({ imported, local, typeOnly: !isValue });
    group.isLoaded ||= isValue && (from.syntax !== "import" || references.some(({ use }) => use.need === "value"));
    if (from.syntax !== "export") this.references.set(local, references);
    if (local !== name) for (const { site } of references) this.rewrites.push({ site, path: [local] });
  }

  /** `sqrt(x)` becomes `Math.sqrt(x)`, which keeps the receiver. Exports and JSX factories need a variable. */
  private replaceMember(binding: Binding, path: string[]): Emitted[] {
    const { binder, scan } = this.context;
    const { from, name, references } = binding;
    if (from.syntax === "export") {
      if (!binding.isValue) return [];
      const local = binder.freshName(`_${name}`);
      const exported = { imported: local, local: name, typeOnly: false };
      return [
        { kind: "alias", local, path: this.reach(path, scan.top, from.node) },
        { kind: "export-locals", names: [exported] },
      ];
    }
    const held: Reference[] = [];
    for (const { use, site } of references) {
      if (use.isJsxFactory || site.parent!.node.type === "ExportSpecifier") held.push({ use, site });
      else this.rewrites.push({ site, path: this.reach(path, use.scope, site.node) });
    }
    if (held.length === 0) return [];
    this.references.set(name, held);
    return [{ kind: "alias", local: name, path: this.reach(path, scan.top, from.node) }];
  }

  /** The path to a global from `scope`, where the file may have taken its name. */
  private reach(path: string[], scope: Scope, node: t.Node): string[] {
    const { binder, report } = this.context;
    const isTaken = (name: string): boolean => scope.sees(name, EVERY_MEANING) || binder.declares(name);
    if (!isTaken(path[0]!)) return path;
    if (isTaken("globalThis")) {
      report(
        "BULK_SHADOWED_GLOBAL",
        node,
        `${path.join(".")} cannot be reached: the file hides both ${path[0]} and globalThis.`,
        "Rename one of the two.",
      );
    }
    return ["globalThis", ...path];
  }

  private refuseSelfImport({ name, from, references }: Binding): void {
    this.context.report(
      "BULK_SELF_IMPORT",
      references[0]?.site.node ?? from.node,
      `${quote(name)} comes from this very file.`,
      "Use the file's own declaration.",
    );
  }

  private sourceOf(module: ModuleRef, node: t.Node): string {
    const { file, report } = this.context;
    if (module.path === undefined) return module.specifier;
    if (file.filename !== undefined) return relativeSpecifier(dirname(file.filename), module.path);
    report(
      "BULK_NO_FILENAME",
      node,
      "This exporter has a relative source, and Babel was not told where this file is.",
      "Pass Babel the `filename` option.",
    );
    return module.path;
  }
}

function orderOf(wanted: SideEffect | Binding): number {
  return "offer" in wanted ? wanted.offer.order : wanted.order;
}
