import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { DEFAULT_PREFIX } from "../config/model";
import type { BulkEntry } from "../config/types";
import { TEST_FILE } from "../paths/file-kinds";
import { isInside } from "../paths/folders";
import { relativeSpecifier, toPosix } from "../paths/specifiers";
import { unexplained } from "../plan/unbound";
import { packageNameOf } from "../resolve/packages";
import { findReferences } from "../scan/find-uses";
import { isCommonWord } from "./common-words";
import { entriesFor, type Meanings, type Shared } from "./propose-entries";
import type { Survey } from "./survey";

/** Counts the imports that a project repeats, and makes a config of them. */
export class Proposal {
  private readonly shared = new Map<string, Shared>();
  private readonly declared = new Set<string>();
  private readonly globals = new Set<string>();
  private readonly unexplained = new Set<string>();
  /** For each module, how often it is loaded before each other one. */
  private readonly precedes = new Map<string, Map<string, number>>();

  private readonly votes = (first: string, second: string): number => this.precedes.get(first)?.get(second) ?? 0;

  constructor(private readonly root: string) {}

  add({ file, plan, hand, loads }: Survey, owner: string): void {
    for (const [node, scope] of findReferences(file.program).declared)
      if (scope.parent) this.declared.add((node as t.Identifier).name);
    for (const { name } of plan.unbound) this.globals.add(name);
    for (const { name } of unexplained(plan.unbound, undefined)) this.unexplained.add(name);
    const isTest =
      /\.stories\.|[\\/](testing|__mocks__)[\\/]/.test(sep + relative(this.root, file.filename)) ||
      TEST_FILE.test(toPosix(relative(this.root, file.filename)));
    for (const { names, id, module, attributes } of hand) {
      const source = module.specifier ?? relativeSpecifier(this.root, module.path);
      // In a config these would read as a glob or a global.
      if (/\*|\{.*,|^globalThis\b/.test(source)) continue;
      for (const { local, imported, writtenAsType } of names.filter(({ uses }) => uses.length > 0)) {
        // In a monorepo, a package's own files reach a module by its path, and the others by the package's name.
        const key = JSON.stringify([id, imported, local, attributes, owner]);
        const binding = this.shared.get(key) ?? {
          local,
          imported,
          id,
          attributes,
          spellings: new Map<string, number>(),
          files: 0,
          isAlwaysType: true,
          isOnlyInTests: true,
          owner,
        };
        this.shared.set(key, binding);
        binding.files++;
        binding.isAlwaysType &&= writtenAsType;
        binding.isOnlyInTests &&= isTest;
        binding.spellings.set(source, (binding.spellings.get(source) ?? 0) + 1);
      }
    }
    // Imports of types load nothing, but `eject` should put them back in their place too.
    const written = [
      ...loads.map(({ id, statement }) => ({ id, at: statement.start! })),
      ...hand.map(({ id, node }) => ({ id, at: node.start! })),
    ];
    const ids = [...new Set(written.sort((a, b) => a.at - b.at).map(({ id }) => id))];
    ids.forEach((id, index) => {
      const later = this.precedes.get(id) ?? new Map<string, number>();
      this.precedes.set(id, later);
      for (const other of ids.slice(index + 1, index + 50)) later.set(other, (later.get(other) ?? 0) + 1);
    });
  }

  /** For `$globals`: the values that the files use, and that no host is known to have. */
  get ownGlobals(): string[] {
    return [...this.unexplained].sort();
  }

  /** For each package: an exporter for each of its folders and larger dependencies, one for them all, and one for its tests. */
  exporters(minFiles: number): Map<string, BulkEntry[]> {
    const exporters = new Map<string, BulkEntry[]>();
    const included = (name: string): BulkEntry => [`${DEFAULT_PREFIX}/${name}`, ["_"]];
    const owners = groupBy([...this.shared.values()], ({ owner }) => owner);
    for (const [owner, candidates] of owners) {
      const bindings = this.worthSharing(candidates, minFiles);
      const modules = new Map(
        [...groupBy(candidates, ({ local }) => local)].map(([name, all]) => [name, all.map(({ id }) => id)]),
      );
      for (const name of this.globals) modules.set(name, [""]);
      const taken: Meanings = { modules, isCommon: (name) => isCommonWord(name, this.declared) };
      const scope =
        owner === this.root
          ? ""
          : `${plainName(isNameTaken(owner, owners.keys()) ? relative(this.root, owner) : basename(owner))}.`;
      const groups = groupBy(bindings, (binding) => groupOf(binding, bindings));
      const rank = usualOrder([...new Set(bindings.map(({ id }) => id))].sort(), this.votes);
      const idsOf = (name: string): string[] => [...new Set(groups.get(name)!.map(({ id }) => id))];
      const groupRank = usualOrder([...groups.keys()].sort(), (a, b) =>
        idsOf(a).reduce((sum, first) => idsOf(b).reduce((all, second) => all + this.votes(first, second), sum), 0),
      );
      const entriesOf = (group: Shared[]): BulkEntry[] =>
        entriesFor(
          group.toSorted((a, b) => rank.get(a.id)! - rank.get(b.id)!),
          this.root,
          taken,
        );
      const parts = [...groups]
        .filter(([name]) => name !== TESTS)
        .sort(([a], [b]) => groupRank.get(a)! - groupRank.get(b)!);
      for (const [name, group] of parts) if (name !== LOOSE) exporters.set(scope + name, entriesOf(group));
      const all = parts.flatMap(([name, group]) => (name === LOOSE ? entriesOf(group) : [included(scope + name)]));
      const whole = parts.length === 1 && parts[0]![0] !== LOOSE ? scope + parts[0]![0] : scope.slice(0, -1) || LOOSE;
      if (all.length > 0 && !exporters.has(whole)) exporters.set(whole, all);
      if (groups.has(TESTS))
        exporters.set(scope + TESTS, [...(all.length > 0 ? [included(whole)] : []), ...entriesOf(groups.get(TESTS)!)]);
    }
    return exporters;
  }

  /** Of each name, the meaning that most files give it. */
  private worthSharing(candidates: Shared[], minFiles: number): Shared[] {
    const byName = new Map<string, Shared>();
    for (const binding of candidates) {
      const { local, files } = binding;
      // A name that some file uses as a global would bar that file from the whole exporter.
      const isWorthIt = files >= minFiles && !this.globals.has(local) && !isCommonWord(local, this.declared);
      if (isWorthIt && files > (byName.get(local)?.files ?? 0)) byName.set(local, binding);
    }
    return [...byName.values()].sort((a, b) => a.local.localeCompare(b.local, "en"));
  }
}

/** The exporter of a package's names that fit no other, which also includes the others. */
const LOOSE = "app";
const TESTS = "test";
/** With fewer names, a dependency gets no exporter of its own. */
const FEW = 3;

function groupOf({ id, isOnlyInTests, owner }: Shared, all: Shared[]): string {
  if (isOnlyInTests) return TESTS;
  if (id.startsWith("node:")) return "node";
  if (/^(@\/|[~#$])/.test(id)) return LOOSE;
  if (!isAbsolute(id)) {
    const name = packageNameOf(id);
    const size = all.filter(
      (other) => !other.isOnlyInTests && !isAbsolute(other.id) && packageNameOf(other.id) === name,
    ).length;
    return size < FEW || [LOOSE, TESTS].includes(name) ? "packages" : plainName(name);
  }
  if (!isInside(owner, id)) return "packages";
  const [folder = LOOSE] = toPosix(relative(owner, dirname(id)))
    .split("/")
    .filter((step, index) => step !== "" && step !== "internal" && (index > 0 || !/^(src|source)$/.test(step)));
  return folder === TESTS ? "testing" : plainName(folder);
}

function plainName(text: string): string {
  return text.replace(/^[^a-z]+/i, "").replace(/[^\w-]/g, "-") || LOOSE;
}

function isNameTaken(owner: string, owners: Iterable<string>): boolean {
  return [...owners].some((other) => other !== owner && basename(other) === basename(owner));
}

/** Expansions follow the config, so it lists the sources as the files tend to load them. */
function usualOrder(ids: string[], votes: (first: string, second: string) => number): Map<string, number> {
  const order: string[] = [];
  const insertBest = (id: string): void => {
    let [best, score, bestScore] = [0, 0, 0];
    order.forEach((other, index) => {
      score += votes(other, id) - votes(id, other);
      if (score >= bestScore) [best, bestScore] = [index + 1, score];
    });
    order.splice(best, 0, id);
  };
  ids.forEach(insertBest);
  for (const id of [...ids, ...ids]) insertBest(order.splice(order.indexOf(id), 1)[0]!);
  return new Map(order.map((id, index) => [id, index]));
}
