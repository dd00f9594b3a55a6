import { dirname } from "node:path";
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { DECLARATION_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { isRelative } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import { SourceError, unlessUnreadable } from "../problems/source-error";
import type { BabelAlias } from "../resolve/babel-aliases";
import { builtinExports, builtinId } from "../resolve/builtins";
import { askedWith, type Mode } from "../resolve/modes";
import { Resolver } from "../resolve/resolver";
import { Summaries, type SummaryCache } from "./summaries";
import { emptySummary, type Meaning, type Summary } from "./summary";
import { isSameDefinition, type Definition, type Hop, type Trace } from "./trace";

/** A module reached through `export *`. */
interface Reached {
  file: string;
  via?: string;
  parent?: Reached;
  /** Another platform's version of a module that was reached before it. */
  isTwin?: boolean;
  typeOnly: boolean;
}

interface Listing {
  /** For each name, the modules that export it themselves. */
  owners: Map<string, Reached[]>;
  /** The exporters and installed packages that a project's files pass on with `export *`. */
  outsiders: Set<string>;
  /** Every module that it passes on, itself included. */
  modules: string[];
  /** Why there may be more names. */
  doubts: string[];
}

const MANY_EXPORTS = 500;

/** Follows re-exports between files, without running any. */
export class Graph {
  readonly resolver: Resolver;
  readonly summaries: Summaries;
  private readonly listings = new Memo<Listing>();

  constructor(
    readonly inputs: Inputs,
    readonly isExporter: (specifier: string) => boolean,
    earlier?: SummaryCache,
    aliases?: BabelAlias[],
  ) {
    this.resolver = new Resolver(inputs, aliases);
    this.summaries = new Summaries(inputs, earlier);
  }

  /** The named exports that can be seen, `export *` included. Throws when none can, or a module is missing or broken. */
  namesOf(file: string, mode: Mode): string[] {
    const names = [...this.listingOf(file, mode).owners];
    // As in the language, a name that two `export *` give differently is not exported.
    const isExported = ([name, owners]: (typeof names)[number]): boolean =>
      owners.length === 1 || this.ownerOf(file, name, mode) !== undefined;
    return names.filter(isExported).map(([name]) => name);
  }

  /** What stands behind a file's `export *`. */
  behind(file: string): Omit<Listing, "owners"> {
    return this.listingOf(file, "list");
  }

  /** The definition of an export, past each constant that only copies another constant. */
  originalOf(file: string, name: string): Definition | undefined {
    let definition = this.definitionOf(file, name, "list");
    for (let steps = 0; definition?.kind === "variable" && steps < 20; steps++) {
      const copied = this.summaryOf(definition.file, true).copies.get(definition.name);
      const next = copied?.from === undefined ? undefined : this.follow(copied.from, definition.file, "list");
      const original: Definition | undefined =
        copied?.from === undefined
          ? copied && { ...definition, name: copied.local }
          : next === undefined
            ? undefined
            : this.definitionOf(next, copied.imported, "list");
      const mayChange =
        original?.kind === "variable" && this.summaryOf(original.file, true).constants.get(original.name) === false;
      if (!original || mayChange) break;
      definition = original;
    }
    return definition;
  }

  /**
   * The way from an export to its definition, as far as it can be read; nothing if there is no such
   * export. With `ownFilesOnly` it ends at the door of an installed package.
   */
  trace(file: string, name: string, mode: Mode, ownFilesOnly = false, seen: Hop[] = []): Trace | undefined {
    const here: Hop = { file, name };
    const endsHere = (kind: "variable" | "opaque", local: string, meaning: Meaning, typeOnly = false): Trace =>
      continued([], { hops: [here], definition: { kind, file, name: local }, meaning, isMarkedType: false }, typeOnly);
    if (seen.some((hop) => hop.file === file && hop.name === name)) return undefined;
    seen = [...seen, here];
    if (ownFilesOnly && installedRoot(file) !== undefined) return endsHere("variable", name, "any");

    const summary = this.linksOf(file, name);
    const isContested = summary.hasSpreads && (this.listingOf(file, mode).owners.get(name)?.length ?? 0) > 1;
    if (isContested) return endsHere("opaque", name, "any");
    const found = summary.exports.get(name);
    if (!found) {
      const owner = name === "default" ? undefined : this.ownerOf(file, name, mode, seen);
      const rest = owner && owner.file !== file ? this.trace(owner.file, name, mode, ownFilesOnly, seen) : undefined;
      if (!owner || !rest) return undefined;
      const stars = chainTo(owner).map(({ file, via }) => ({ file, name, via }));
      return continued(stars, { ...rest, hops: rest.hops.slice(1) }, owner.typeOnly);
    }
    if (found.from === undefined)
      return endsHere(found.isOpaque ? "opaque" : "variable", found.local, found.meaning, found.typeOnly);

    const next = this.follow(found.from, file, mode);
    let rest: Trace | undefined;
    if (next !== undefined && found.imported === "*") {
      rest = {
        hops: [{ file: next, name: "*" }],
        definition: { kind: "namespace", file: next },
        meaning: "any",
        isMarkedType: false,
      };
    } else if (next !== undefined) {
      rest = unlessUnreadable(
        () => this.definedIn(next, found.imported) ?? this.trace(next, found.imported, mode, ownFilesOnly, seen),
      );
    }
    if (!rest) return endsHere("opaque", name, "any", found.typeOnly);
    const [first, ...others] = rest.hops;
    return continued([here, { ...first!, via: found.from }], { ...rest, hops: others }, found.typeOnly);
  }

  definitionOf(file: string, name: string, mode: Mode): Definition | undefined {
    return name === "*" ? { kind: "namespace", file } : this.trace(file, name, mode)?.definition;
  }

  /** The modules whose `export *` pass a name on, and last the one that exports it itself. */
  starsTo(file: string, name: string, mode: Mode): Hop[] {
    const summary = this.summaryOf(file);
    const owner = summary.hasSpreads || summary.exports.has(name) ? undefined : this.ownerOf(file, name, mode);
    return owner ? chainTo(owner).map((step) => ({ file: step.file, name, via: step.via })) : [];
  }

  summaryOf(file: string, full = false): Summary {
    if (!file.startsWith("node:")) return this.summaries.of(file, full);
    const summary = emptySummary("esm");
    for (const local of [...builtinExports(file), "default"]) summary.exports.set(local, { local, meaning: "any" });
    this.inputs.fingerprintParts.set(file, [...summary.exports.keys()].join());
    return summary;
  }

  /** Most files behind a barrel define what it takes from them, and parsing them all would slow every process. */
  private definedIn(file: string, name: string): Trace | undefined {
    const own = this.summaries.ownExport(file, name);
    return (
      own && {
        hops: [{ file, name }],
        definition: { kind: "variable", file, name: own.local },
        meaning: own.meaning,
        isMarkedType: false,
      }
    );
  }

  /** In CommonJS and in declarations a lexer sees names, but where they come from takes a parse. */
  linksOf(file: string, name: string): Summary {
    const summary = this.summaryOf(file);
    const { format, exports, loading } = summary;
    // A bundle of a whole package defines its names itself, and is slow to parse.
    const isBundle =
      format === "commonjs" && exports.size > MANY_EXPORTS && !loading.loads.some(({ from }) => isRelative(from));
    const hasOnlyNames = (format === "commonjs" && !isBundle) || DECLARATION_FILE.test(file);
    return hasOnlyNames && exports.has(name) ? this.summaryOf(file, true) : summary;
  }

  follow(specifier: string, from: string, mode: Mode): string | undefined {
    const asker = askedWith(this.summaryOf(from).format === "commonjs" ? "require" : "import", mode);
    return builtinId(specifier) ?? this.resolver.resolve(specifier, dirname(from), asker);
  }

  private ownerOf(file: string, name: string, mode: Mode, seen?: Hop[]): Reached | undefined {
    const all = this.listingOf(file, mode).owners.get(name) ?? [];
    if (all.length < 2) return all[0];
    // A module's own export hides those of the modules behind it.
    const owners = all.filter((owner) => !all.some((other) => other !== owner && chainTo(owner).includes(other)));
    if (owners.length === 1 || mode === "types" || this.summaryOf(file).format === "commonjs") return owners[0];
    const traced = owners.map((owner) => ({ owner, trace: this.trace(owner.file, name, mode, false, seen) }));
    const values = traced.filter(({ owner, trace }) => trace && !owner.typeOnly && trace.meaning !== "type");
    const rivals = values.length > 0 ? values : traced;
    return rivals.slice(1).every(({ trace }) => isSameDefinition(trace?.definition, rivals[0]!.trace?.definition))
      ? rivals[0]!.owner
      : undefined;
  }

  private listingOf(file: string, mode: Mode): Listing {
    return this.listings.get([mode, file], () => this.list(file, mode));
  }

  private list(file: string, mode: Mode): Listing {
    const owners = new Map<string, Reached[]>();
    const outsiders = new Set<string>();
    const unlistable: [Reached, string][] = [];
    const reached = new Map<string, Reached>([[file, { file, typeOnly: false }]]);
    // The map grows while it is walked: breadth first, and each module of a cycle once.
    for (const module of reached.values()) {
      try {
        const summary = this.summaryOf(module.file);
        if (summary.unlistable !== undefined)
          unlistable.push([module, `${showPath(module.file)} cannot be listed: ${summary.unlistable}`]);
        const twins =
          mode === "types" || module.via === undefined ? [] : this.resolver.siblings.twinsOf(module.file, module.via);
        for (const twin of twins) if (!reached.has(twin)) reached.set(twin, { ...module, file: twin, isTwin: true });
        for (const name of summary.exports.keys()) {
          if (name === "default" || name === "module.exports") continue;
          if (module.isTwin && owners.has(name)) continue;
          if (!owners.get(name)?.push(module)) owners.set(name, [module]);
        }
        for (const { from, typeOnly } of summary.stars) {
          const next =
            this.follow(from, module.file, mode) ?? (typeOnly ? this.follow(from, module.file, "types") : undefined);
          const leavesProject = next === undefined ? this.isExporter(from) : installedRoot(next) !== undefined;
          if (leavesProject && installedRoot(module.file) === undefined) outsiders.add(from);
          if (next === undefined) {
            if (mode === "types" || typeOnly || this.isExporter(from)) continue;
            throw new SourceError(
              "BULK_SOURCE_MISSING",
              `${showPath(module.file)} re-exports ${quote(from)}, which cannot be found`,
            );
          }
          const step = { file: next, via: from, parent: module, typeOnly: typeOnly || module.typeOnly };
          const earlier = reached.get(next);
          if (!earlier) reached.set(next, step);
          else if (earlier.typeOnly && !step.typeOnly) earlier.typeOnly = false;
        }
      } catch (error) {
        if (!(error instanceof SourceError)) throw error;
        // A gap in a package's declarations costs a type, never a value.
        if (mode !== "types" || module.file === file)
          throw new SourceError(
            error.code,
            error.message,
            chainTo(module).map((step) => step.file),
          );
      }
    }
    const [module, cause] = unlistable[0] ?? [];
    if (module && mode !== "types" && owners.size === 0)
      throw new SourceError(
        "BULK_SOURCE_UNLISTABLE",
        cause!,
        chainTo(module).map((step) => step.file),
      );
    return { owners, outsiders, modules: [...reached.keys()], doubts: unlistable.map(([, doubt]) => doubt) };
  }
}

function continued(hops: Hop[], rest: Trace, typeOnly: boolean): Trace {
  return { ...rest, hops: [...hops, ...rest.hops], ...(typeOnly && { meaning: "type", isMarkedType: true }) };
}

function chainTo(module: Reached): Reached[] {
  const chain: Reached[] = [];
  for (let step: Reached | undefined = module; step; step = step.parent) chain.unshift(step);
  return chain;
}
