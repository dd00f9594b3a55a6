import { dirname } from "node:path";
import type { Catalog } from "../catalog/catalog";
import { moduleKey, type ImportOrigin, type Offer, type SideEffect } from "../catalog/offer";
import type { Target } from "../catalog/routes";
import { relativeSpecifier, type MadeUp } from "../paths/specifiers";
import { quote } from "../problems/phrases";
import { needsValue } from "../scan/use-kinds";
import { isModuleSyntax } from "../syntax/nodes";
import type { Report, SourceFile } from "../syntax/source-file";
import { directTargets, inBarrelOrder } from "./direct-targets";
import type { Choice, KnownImport } from "./lookup";
import type { MemberReplacer } from "./members";
import type { Binding, Plan, Reference, Replacement } from "./plan";
import { declarationsFor, type Group, type Statement } from "./statements";

/** Turns bindings into the statements that replace each bulk import, and the uses to rewrite. */
export class Replacer {
  private loaded: Set<string> | undefined;
  private targets: Map<Offer, Target> | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly catalog: Catalog,
    private readonly report: Report,
    private readonly plan: Plan,
    private readonly members: MemberReplacer,
  ) {}

  replaceAll(imports: KnownImport[], bindings: Binding[]): void {
    if (bindings.some(({ offer }) => offer.entry.direct === true))
      this.targets = directTargets(bindings, imports, this.file, this.catalog);
    let staysModule = false;
    for (const bulk of imports) {
      const replacement = this.replace(bulk, bindings);
      this.plan.replacements.push(replacement);
      staysModule ||= bulk.syntax !== "require" && (replacement.statements[0]?.kind ?? "alias") !== "alias";
    }
    if (!staysModule && !this.file.component) this.keepModule();
  }

  /** Gives the types that only JSDoc comments name an `@import`, which loads nothing. */
  addDocImports(choices: Choice[]): void {
    for (const replacement of this.plan.replacements) {
      const groups = new Map<string, Group>();
      for (const { offer, from } of choices) {
        const { origin, name } = offer;
        if (from.node === replacement.bulk.node && origin.kind === "import")
          this.groupOf(origin, groups, from).names.push({ imported: origin.imported, local: name, typeOnly: true });
      }
      const statements = [...groups.values()].flatMap((group) => declarationsFor(group, "import", "typescript"));
      replacement.statements.unshift(...statements.map((each) => ({ ...each, isInComment: true })));
      replacement.givesNothing &&= statements.length === 0;
    }
  }

  private keepModule(): void {
    const moduleSyntax = this.plan.replacements.filter(({ bulk }) => bulk.syntax !== "require");
    const staysModule =
      moduleSyntax.some(({ statements }) => statements.some(({ kind }) => kind !== "alias")) ||
      this.file.program.body.filter(isModuleSyntax).length > moduleSyntax.length;
    if (!staysModule) moduleSyntax[0]?.statements.push({ kind: "export-locals", names: [] });
  }

  private replace(bulk: KnownImport, bindings: Binding[]): Replacement {
    const { file, catalog } = this;
    const wanted: (SideEffect | Binding)[] = [];
    for (const binding of bindings) if (binding.from === bulk) wanted.push(binding);
    if (!bulk.typeOnly && bulk.exporter.sideEffects.length > 0)
      wanted.push(...bulk.exporter.sideEffects.filter((effect) => this.isNew(effect)));
    wanted.sort(inConfigOrder);

    const groups = new Map<string, Group>();
    const aliases: Statement[] = [];
    for (const each of this.targets ? inBarrelOrder(wanted, this.targets) : wanted) {
      if (!("offer" in each)) {
        this.groupOf(each, groups, bulk).hasSideEffect = true;
        continue;
      }
      const { origin } = this.targets?.get(each.offer) ?? catalog.targetOf(each.offer);
      if (origin.kind === "member") aliases.push(...this.members.replace(each, origin.path));
      else if (
        each.offer.entry.direct !== false &&
        origin.module !== (each.offer.origin as ImportOrigin).module &&
        catalog.isFile(origin.module, file.filename)
      )
        this.refuseSelfImport(each);
      // `require` has no form for a type, and the type is about to be erased.
      else if (each.isValue || bulk.syntax !== "require")
        this.addImport(each, origin.imported, this.groupOf(origin, groups, bulk));
      const isUsedAsValue =
        each.isValue &&
        (bulk.syntax === "export" || each.references.some(({ use, site }) => needsValue(use.need, site)));
      for (const module of (isUsedAsValue && each.offer.also) || [])
        if (this.isNew({ module })) this.groupOf({ module }, groups, bulk).hasSideEffect = true;
    }

    const statements: Statement[] = [];
    for (const group of groups.values()) statements.push(...declarationsFor(group, bulk.syntax, file.language));
    for (const alias of aliases) statements.push(alias);
    const isUsed = wanted.length > 0 || (bulk.isBare && bulk.exporter.maskedGlobals.size > 0);
    return { bulk, statements, givesNothing: !isUsed };
  }

  /** A side effect is imported once in a file. */
  private isNew(effect: Pick<SideEffect, "module" | "attributes">): boolean {
    const loaded = (this.loaded ??= new Set());
    return loaded.size < loaded.add(moduleKey(effect)).size && !this.catalog.isFile(effect.module, this.file.filename);
  }

  /** Two entries can reach one module, so groups go by the specifier that is written. */
  private groupOf(
    { module, attributes }: Pick<SideEffect, "module" | "attributes">,
    groups: Map<string, Group>,
    bulk: KnownImport,
  ): Group {
    const source = module.specifier ?? this.pathTo(module.path, module.madeUp, bulk);
    const key = attributes ? JSON.stringify([source, attributes]) : source;
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { source, attributes, names: [], hasSideEffect: false, isLoaded: false }));
    return group;
  }

  private addImport({ name, local, isValue, references, from }: Binding, imported: string, group: Group): void {
    group.names.push({ imported, local, typeOnly: !isValue });
    group.isLoaded ||= isValue && (from.syntax !== "import" || references.some(isValueUse));
    if (from.syntax !== "export") this.plan.references.set(local, references);
    if (local !== name) for (const { site } of references) this.plan.rewrites.push({ site, path: [local] });
  }

  private refuseSelfImport({ name, from, references }: Binding): void {
    this.report(
      "BULK_SELF_IMPORT",
      references[0]?.site.node ?? from.node,
      `${quote(name)} comes from this very file.`,
      "Use the file's own declaration.",
    );
  }

  private pathTo(path: string, madeUp: MadeUp | undefined, { node, syntax }: KnownImport): string {
    const { filename, delivery } = this.file;
    if (filename !== undefined && !madeUp) return relativeSpecifier(dirname(filename), path);
    if (filename !== undefined) {
      const importer = { file: filename, ...delivery?.() };
      return this.catalog.spell(path, madeUp!, syntax === "require" ? { ...importer, isCommonJs: true } : importer);
    }
    this.report(
      "BULK_NO_FILENAME",
      node,
      "This exporter has a relative source, and Babel was not told where this file is.",
      "Pass Babel the `filename` option.",
    );
    return path;
  }
}

const isValueUse = ({ use }: Reference): boolean => use.need === "value";

function inConfigOrder(a: SideEffect | Binding, b: SideEffect | Binding): number {
  return ("offer" in a ? a.offer : a).order - ("offer" in b ? b.offer : b).order;
}
