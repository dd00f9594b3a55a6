import { dirname } from "node:path";
import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import type { Need } from "../catalog/choose";
import { moduleKey, type SideEffect } from "../catalog/offer";
import { quote } from "../errors/phrases";
import { relativeSpecifier } from "../modules/paths";
import { isModuleSyntax } from "../modules/syntax";
import { declarationsFor, type Emitted, type Group } from "./emitted";
import { isThisFile, type Found, type Opened } from "./lookup";
import type { Site } from "./site";
import type { Report, SourceFile } from "./source-file";

export interface Reference {
  need: Need;
  /** What to replace, if anything: the name, or all of `x.a`. */
  site: Site;
}

/** A name that one bulk import must bring into the file, or re-export. */
export interface Binding<R extends Reference = Reference> extends Found {
  /** The name as the file wrote it. */
  name: string;
  /** The same, unless that name is taken. */
  local: string;
  isValue: boolean;
  references: R[];
}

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

/** All that changes in a file. */
export interface Edits {
  replacements: Replacement[];
  rewrites: Rewrite[];
  /** For each new variable, the places that refer to it. */
  references: Map<string, Reference[]>;
}

/** Turns bindings into the statements that replace each bulk import, and the uses to rewrite. */
export class Replacer<B extends Binding> {
  private loaded: Set<string> | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly catalog: Catalog,
    private readonly report: Report,
    private readonly edits: Edits,
    private readonly replaceMember: (binding: B, path: string[]) => Emitted[],
  ) {}

  replaceAll(imports: Opened[], bindings: B[]): void {
    let staysModule = false;
    for (const bulk of imports) {
      const replacement = this.replace(bulk, bindings);
      this.edits.replacements.push(replacement);
      staysModule ||= bulk.syntax !== "require" && (replacement.emitted[0]?.kind ?? "alias") !== "alias";
    }
    if (!staysModule) this.keepModule();
  }

  private keepModule(): void {
    const moduleSyntax = this.edits.replacements.filter(({ bulk }) => bulk.syntax !== "require");
    const staysModule =
      moduleSyntax.some(({ emitted }) => emitted.some(({ kind }) => kind !== "alias")) ||
      this.file.program.body.filter(isModuleSyntax).length > moduleSyntax.length;
    if (!staysModule) moduleSyntax[0]?.emitted.push({ kind: "export-locals", names: [] });
  }

  private replace(bulk: Opened, bindings: B[]): Replacement {
    const { file, catalog } = this;
    const wanted: (SideEffect | B)[] = [];
    for (const binding of bindings) if (binding.from === bulk) wanted.push(binding);
    if (!bulk.typeOnly && bulk.table.sideEffects.length > 0) wanted.push(...this.newSideEffects(bulk));
    wanted.sort(inConfigOrder);

    const groups = new Map<string, Group>();
    const aliases: Emitted[] = [];
    for (const each of wanted) {
      if (!("offer" in each)) {
        this.groupOf(each, groups, bulk).hasSideEffect = true;
        continue;
      }
      const { origin } = catalog.targetOf(each.offer);
      if (origin.kind === "member") aliases.push(...this.replaceMember(each, origin.path));
      else if (origin !== each.offer.origin && isThisFile(origin.module, file, catalog)) this.refuseSelfImport(each);
      // `require` has no form for a type, and the type is about to be erased.
      else if (each.isValue || bulk.syntax !== "require")
        this.addImport(each, origin.imported, this.groupOf(origin, groups, bulk));
    }

    const emitted: Emitted[] = [];
    for (const group of groups.values()) emitted.push(...declarationsFor(group, bulk.syntax, file.language));
    for (const alias of aliases) emitted.push(alias);
    const isUsed = wanted.length > 0 || (bulk.isBare && bulk.table.maskedGlobals.size > 0);
    return { bulk, emitted, givesNothing: !isUsed };
  }

  private newSideEffects({ table }: Opened): SideEffect[] {
    const loaded = (this.loaded ??= new Set());
    return table.sideEffects.filter(
      (effect) =>
        loaded.size < loaded.add(moduleKey(effect)).size && !isThisFile(effect.module, this.file, this.catalog),
    );
  }

  private groupOf(from: Pick<SideEffect, "module" | "attributes">, groups: Map<string, Group>, bulk: Opened): Group {
    const key = moduleKey(from);
    let group = groups.get(key);
    if (!group) {
      const source = from.module.specifier ?? this.pathTo(from.module.path, bulk.node);
      group = { source, attributes: from.attributes, names: [], hasSideEffect: false, isLoaded: false };
      groups.set(key, group);
    }
    return group;
  }

  private addImport({ name, local, isValue, references, from }: B, imported: string, group: Group): void {
    group.names.push({ imported, local, typeOnly: !isValue });
    group.isLoaded ||= isValue && (from.syntax !== "import" || references.some(isValueUse));
    if (from.syntax !== "export") this.edits.references.set(local, references);
    if (local !== name) for (const { site } of references) this.edits.rewrites.push({ site, path: [local] });
  }

  private refuseSelfImport({ name, from, references }: B): void {
    this.report(
      "BULK_SELF_IMPORT",
      references[0]?.site.node ?? from.node,
      `${quote(name)} comes from this very file.`,
      "Use the file's own declaration.",
    );
  }

  private pathTo(path: string, node: t.Node): string {
    const { filename } = this.file;
    if (filename !== undefined) return relativeSpecifier(dirname(filename), path);
    this.report(
      "BULK_NO_FILENAME",
      node,
      "This exporter has a relative source, and Babel was not told where this file is.",
      "Pass Babel the `filename` option.",
    );
    return path;
  }
}

const isValueUse = ({ need }: Reference): boolean => need === "value";

function inConfigOrder(a: SideEffect | Binding, b: SideEffect | Binding): number {
  return ("offer" in a ? a.offer : a).order - ("offer" in b ? b.offer : b).order;
}
