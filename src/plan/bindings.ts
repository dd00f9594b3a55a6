import type { Offer } from "../catalog/offer";
import { isWellKnownGlobal } from "../globals/known";
import { quote } from "../problems/phrases";
import type { WrittenName } from "../scan/bulk-imports";
import type { Scan } from "../scan/find-uses";
import { EVERY_MEANING } from "../scan/scope";
import type { Site } from "../scan/site";
import { importsValue, isAssigned, memberRead } from "../scan/use-kinds";
import type { Use } from "../scan/walker";
import { isBindable } from "../syntax/names";
import { declaresOnlyTypes, nameOf, namesDeclaredBy } from "../syntax/nodes";
import type { Report, SourceFile } from "../syntax/source-file";
import type { Choice, KnownImport, Lookup } from "./lookup";
import type { Binding } from "./plan";

/** Matches a file's uses and written names with offers. */
export class Binder {
  readonly bindings: Binding[] = [];
  /** The uses that no bulk import answers. */
  readonly unbound: Use[] = [];
  private readonly byName = new Map<string, Binding[]>();
  private taken: Set<string> | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly scan: Scan,
    private readonly lookup: Lookup,
    private readonly report: Report,
    private readonly imports: KnownImport[],
  ) {}

  bindAll(): void {
    const written = new Map<string, [WrittenName, KnownImport]>();
    const bare = this.imports.filter(({ isBare, syntax }) => isBare && syntax !== "export");
    for (const from of this.imports) {
      if (from.syntax !== "export") for (const name of from.names) written.set(name.local, [name, from]);
    }
    const used = new Set<string>();
    for (const use of this.scan.uses) {
      const asked = written.get(use.name);
      if (asked) used.add(use.name);
      if (asked?.[0].imported === "*") this.bindMember(use, ...asked);
      else if (asked) this.bindWritten(use, ...asked);
      else if (!this.bindFree(use, bare)) this.unbound.push(use);
    }
    // As in a hand-written import, a name that is never used is imported all the same.
    for (const [name, from] of written.values())
      if (name.imported !== "*" && !used.has(name.local)) this.bindListed(name, from);
    for (const from of this.imports) {
      if (from.syntax === "export") for (const name of from.names) this.bindListed(name, from);
    }
    this.bindStars(this.imports.filter(({ isBare, syntax }) => isBare && syntax === "export"));
    this.chooseLocals();
  }

  /** A name that nothing in the file uses or declares, as near to `wanted` as can be. */
  freshName(wanted: string, mustBeComponent = false): string {
    this.taken ??= new Set([
      ...this.scan.uses.map(({ name }) => name),
      ...this.imports.flatMap(({ names }) => names.map(({ local }) => local)),
    ]);
    const stem = wanted.replace(/[^\p{ID_Continue}$]/gu, "_");
    for (let attempt = mustBeComponent && /^[a-z]/.test(stem) ? 1 : 0; ; attempt++) {
      const name = attempt === 0 ? stem : `_${stem}${attempt === 1 ? "" : attempt}`;
      if (!isBindable(name) || this.taken.has(name) || this.scan.declaresAnywhere(name) || isWellKnownGlobal(name))
        continue;
      this.taken.add(name);
      return name;
    }
  }

  /** Whether the file will have a variable of this name that it does not have yet. */
  declares(name: string): boolean {
    return (
      this.byName.has(name) ||
      this.imports.some(({ syntax, names }) => syntax !== "export" && names.some(({ local }) => local === name))
    );
  }

  private bindFree(use: Use, bare: KnownImport[]): boolean {
    const { template } = use;
    if (template) use.name = this.lookup.spellingAmong(template.spellings, bare);
    const choice = this.lookup.free(use.name, use.need, use.site.node, bare, template?.seesGlobals);
    // A name that the script uses is imported anyway, and then hides the component's own.
    if (choice && template?.mayBeOwn && !this.byName.has(use.name)) {
      const cause = `${use.name} is ambiguous. It could come from ${quote(choice.from.specifier)}, or from this component's props or options, which are computed.`;
      const fix = `To import it, write import { ${use.name} } from ${quote(choice.from.specifier)}. A prop can be read as $props.${use.name}.`;
      this.report("BULK_AMBIGUOUS_NAME", use.site.node, cause, fix);
    } else if (choice) this.refer(use.name, choice, use, use.site, false);
    return choice !== undefined;
  }

  private bindWritten(use: Use, name: WrittenName, from: KnownImport): void {
    const choice = this.lookup.written(name.imported, name.typeOnly ? "type" : use.need, name.node, from);
    if (choice) this.refer(name.local, choice, use, use.site, name.typeOnly);
  }

  private bindMember(use: Use, namespace: WrittenName, from: KnownImport): void {
    const member = use.isImplicit ? undefined : memberRead(use.site);
    if (!member) {
      const cause = `${use.name} stands for ${quote(from.specifier)}, which does not exist at run time, so it cannot be used as an object.`;
      return this.report(
        "BULK_NAMESPACE_ESCAPES",
        use.site.node,
        cause,
        use.template
          ? "Import the names that the template uses one by one."
          : use.isImplicit
            ? "Classic JSX calls its factory on it. Import the factory by name, or use the automatic runtime."
            : `Read each member by name, as in ${use.name}.someName.`,
      );
    }
    const choice = this.lookup.written(member.name, namespace.typeOnly ? "type" : use.need, member.site.node, from);
    if (choice) this.refer(`${use.name}.${member.name}`, choice, use, member.site, namespace.typeOnly);
  }

  private bindListed(name: WrittenName, from: KnownImport): void {
    const choice = this.lookup.listed(name, from);
    if (choice) this.add(name.local, choice, !name.typeOnly && !choice.offer.typeOnly);
  }

  private bindStars(stars: KnownImport[]): void {
    if (stars.length === 0) return;
    // The file's own exports hide those of `export *`, but at run time its types are gone.
    const hidden = new Set<string>();
    const hiddenAsType = new Set<string>();
    for (const node of this.file.program.body.filter((each) => each.type === "ExportNamedDeclaration")) {
      for (const name of namesDeclaredBy(node.declaration)) (declaresOnlyTypes(node) ? hiddenAsType : hidden).add(name);
      for (const { exported } of node.specifiers) hidden.add(nameOf(exported));
    }
    const valuesFirst = stars.toSorted((a, b) => Number(a.typeOnly) - Number(b.typeOnly));
    for (const star of stars) {
      for (const name of star.exporter.offers.keys()) {
        if (hidden.has(name)) continue;
        hidden.add(name);
        const choice = this.lookup.exported(name, star.node, valuesFirst);
        if (!choice) continue;
        const isValue = !choice.from.typeOnly && !choice.offer.typeOnly;
        if (isValue || (this.file.language !== "javascript" && !hiddenAsType.has(name)))
          this.add(name, choice, isValue);
      }
    }
  }

  private refer(name: string, choice: Choice, use: Use, site: Site, typeOnly: boolean): void {
    if (!use.isImplicit && isAssigned(site)) {
      const cause = `${name} comes from ${quote(choice.from.specifier)}, and an import cannot be assigned to.`;
      return this.report(
        "BULK_ASSIGNMENT",
        site.node,
        cause,
        "Declare a variable of your own, or write to globalThis if you mean a global.",
      );
    }
    const obstacle = use.template && objectionInTemplate(choice.offer);
    if (obstacle)
      return this.report("BULK_UNSUPPORTED_FORM", site.node, obstacle, "Write a function for it in the script.");
    if (use.need === "either" && site.parent!.node.type === "ExportSpecifier") this.lookup.whole(choice, site.node);
    let siblings = this.byName.get(name);
    if (!siblings) this.byName.set(name, (siblings = []));
    let binding = siblings.find(({ offer }) => offer === choice.offer);
    if (!binding) siblings.push((binding = this.add(name, choice, false)));
    binding.references.push({ use, site });
    if (binding.isValue || typeOnly || choice.offer.typeOnly) return;
    binding.isValue = importsValue(use.need, site, this.file.language);
  }

  private add(name: string, { offer, from }: Choice, isValue: boolean): Binding {
    const binding = { offer, from, name, local: name, isValue, references: [] };
    this.bindings.push(binding);
    return binding;
  }

  /** One import holds all meanings of its name, so a type steps aside for a value of the same name. */
  private chooseLocals(): void {
    for (const [name, siblings] of this.byName) {
      const member = name.slice(name.indexOf(".") + 1);
      const keeper = siblings.find(({ isValue }) => isValue) ?? siblings[0];
      for (const binding of siblings) {
        const isTaken =
          this.scan.top.has(name, EVERY_MEANING) && binding.references.some(({ use }) => use.need === "type");
        if (member === name && binding === keeper && !isTaken) continue;
        binding.local = this.freshName(
          member,
          binding.references.some(({ site }) => site.node.type === "JSXMemberExpression"),
        );
      }
    }
  }
}

/** A template's use cannot be rewritten, so a member of a global is called through a variable, with no receiver. */
function objectionInTemplate({ origin }: Offer): string | undefined {
  const needsReceiver =
    origin.kind === "member" &&
    !/^(Math|JSON|Object|Number|String|Date|Array|Reflect|Intl|console)$/.test(origin.path.slice(0, -1).join("."));
  return needsReceiver ? `A template would call ${origin.path.join(".")} without its object.` : undefined;
}
