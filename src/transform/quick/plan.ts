import type { Catalog } from "../../catalog/catalog";
import type { Need } from "../../catalog/choose";
import { exporterIn } from "../../config/model";
import { Failure } from "../../errors/problem";
import { readImport, type WrittenName } from "../bulk-imports";
import { Lookup, type Found, type Opened } from "../lookup";
import { Replacer, type Binding, type Edits, type Reference } from "../replacements";
import type { Site } from "../site";
import type { SourceFile } from "../source-file";
import { needsValue } from "../use-kinds";
import { Mentions, type Names } from "./mentions";
import { isSureToBind, roleOf, valueRole, type Role } from "./roles";

export interface QuickPlan extends Edits {
  bindings: Binding[];
}

/** All that a file does with one name. */
interface Usage {
  references: Reference[];
  declarations: Site[];
  isAssigned: boolean;
}

/**
 * The edits of `planFile` for an ordinary file, found without working out its scopes. Nothing where
 * that would take a guess, or where there is something to report: the full plan then decides.
 * A use of one of the `doubtful` names as a value also leaves it to the full plan.
 */
export function planQuickly(file: SourceFile, catalog: Catalog, doubtful?: Names): QuickPlan | undefined {
  try {
    return new QuickPlanner(file, catalog).plan(doubtful);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

class QuickPlanner {
  private readonly imports: Opened[] = [];
  private readonly bare: Opened[] = [];
  private written: Map<string, [WrittenName, Opened]> | undefined;
  private readonly offered: Names[] = [];
  private readonly usages = new Map<string, Usage>();
  private readonly bindings: Binding[] = [];
  private isUnsure = false;
  private readonly giveUp = (): void => void (this.isUnsure = true);

  constructor(
    private readonly file: SourceFile,
    private readonly catalog: Catalog,
  ) {}

  plan(doubtful: Names | undefined): QuickPlan | undefined {
    const { file, catalog, imports, bindings, giveUp } = this;
    this.openImports();
    if (this.isUnsure || imports.length === 0) return undefined;
    this.findUsages(doubtful ? [...this.offered, doubtful] : this.offered);
    if (this.isUnsure) return undefined;

    // The full plan words the errors.
    const report = giveUp;
    const lookup = new Lookup(file, catalog, report);
    for (const [name, usage] of this.usages) {
      const { references, declarations } = usage;
      if (references.length === 0 || (declarations.length > 0 && isOwn(usage))) continue;
      const isUnofferedType = doubtful && references.every(({ need }) => need === "type") && !this.isOffered(name);
      if (isUnofferedType) continue;
      if (declarations.length > 0 || usage.isAssigned) return undefined;
      this.bind(name, references, lookup);
    }
    if (this.written) this.bindUnused(this.written, lookup);
    if (this.isUnsure) return undefined;

    const plan: QuickPlan = { replacements: [], rewrites: [], references: new Map(), bindings };
    // A member of a global needs the scopes, to tell whether the file hides that global.
    const replaceMember = (): [] => (giveUp(), []);
    new Replacer(file, catalog, report, plan, replaceMember).replaceAll(imports, bindings);
    return this.isUnsure ? undefined : plan;
  }

  private openImports(): void {
    const { file, catalog } = this;
    const { prefix, exporters } = catalog.config;
    for (const node of file.program.body) {
      if (node.type !== "ImportDeclaration") continue;
      const { source } = node;
      const exporter = exporterIn(source.value, prefix);
      if (exporter === undefined) continue;
      if (!exporters.has(exporter) || node.importKind === "typeof") return void this.giveUp();
      const { syntax, isBare, typeOnly, names } = readImport(node, file.text);
      const table = catalog.table(exporter, file.language === "typescript");
      const bulk = { node, source, specifier: source.value, exporter, syntax, isBare, typeOnly, names, table };
      this.imports.push(bulk);
      if (!isBare) this.noteWritten(bulk);
      else {
        this.bare.push(bulk);
        this.offered.push(table.offers);
        if (table.maskedGlobals.size > 0) this.offered.push(table.maskedGlobals);
      }
    }
  }

  private noteWritten(bulk: Opened): void {
    if (!this.written) this.offered.push((this.written = new Map()));
    const seen = new Set<string>();
    for (const name of bulk.names) {
      const { imported, typeOnly } = name;
      if (imported === "*" || imported === "default" || (typeOnly && this.file.language === "flow")) this.giveUp();
      // One export under two names is emitted in the order of their first uses.
      if (seen.has(imported)) this.giveUp();
      seen.add(imported);
      this.written.set(name.local, [name, bulk]);
    }
  }

  private findUsages(wanted: Names[]): void {
    const { program, jsxFactories } = this.file;
    const mentions = new Mentions(wanted, `${this.catalog.config.prefix}/`);
    const top: Site = { node: program, parent: undefined, key: "program", index: -1, path: undefined };
    for (let index = 0, next = 0; index < program.body.length; index++) {
      const node = program.body[index]!;
      if (node === this.imports[next]?.node) next++;
      else mentions.search(node, top, "body", index);
    }
    if (mentions.isIncomplete) return void this.giveUp();
    for (const site of mentions.identifiers) this.note(site.node.name, site, roleOf(site));

    const factories = mentions.jsx.length > 0 ? jsxFactories() : undefined;
    if (!factories) return;
    const { element, fragment } = factories;
    for (const site of mentions.jsx) {
      if (mentions.isWanted(element)) this.note(element, site, valueRole(site));
      if (site.node.type === "JSXFragment" && mentions.isWanted(fragment)) this.note(fragment, site, valueRole(site));
    }
  }

  private note(name: string, site: Site, role: Role): void {
    if (role === "nothing") return;
    if (role === "unsure") return void this.giveUp();
    let usage = this.usages.get(name);
    if (!usage) this.usages.set(name, (usage = { references: [], declarations: [], isAssigned: false }));
    if (role === "declaration") usage.declarations.push(site);
    else usage.references.push({ need: role === "assignment" ? "value" : role, site });
    if (role === "assignment") usage.isAssigned = true;
  }

  private isOffered(name: string): boolean {
    return this.offered.some((names) => names.has(name));
  }

  /** All of a name's uses must arrive at one offer. */
  private bind(name: string, references: Reference[], lookup: Lookup): void {
    const asked = this.written?.get(name);
    const typeOnly = asked?.[0].typeOnly ?? false;
    let found: Found | undefined;
    let answered: Need | undefined;
    let isValue = false;
    for (const { need, site } of references) {
      isValue ||= needsValue(need, site);
      if (need === answered) continue;
      answered = need;
      const next = asked
        ? lookup.written(asked[0].imported, typeOnly ? "type" : need, site.node, asked[1])
        : lookup.free(name, need, site.node, this.bare);
      if (!next || (found && found.offer !== next.offer)) return void this.giveUp();
      found ??= next;
    }
    this.add(name, found!, isValue && !typeOnly, references);
  }

  /** As in a hand-written import, a name that is never used is imported all the same. */
  private bindUnused(written: Map<string, [WrittenName, Opened]>, lookup: Lookup): void {
    const used = new Set(this.bindings.map(({ name }) => name));
    for (const [name, from] of written.values()) {
      const found = used.has(name.local) ? undefined : lookup.listed(name, from);
      if (found) this.add(name.local, found, !name.typeOnly, []);
    }
  }

  private add(name: string, { offer, from }: Found, isValue: boolean, references: Reference[]): void {
    this.bindings.push({ offer, from, name, local: name, isValue: isValue && !offer.typeOnly, references });
  }
}

function isOwn({ references, declarations }: Usage): boolean {
  return references.every(({ need, site }) => declarations.some((each) => isSureToBind(each, site, need === "type")));
}
