import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import { isTestGlobal, isWellKnownGlobal } from "../catalog/known-globals";
import { isDeclaredGlobal } from "../declarations/library-globals";
import { nearest, quote } from "../errors/phrases";
import { type Problem } from "../errors/problem";
import { hostBabel } from "../host-babel";
import { isOwnOffer } from "./lookup";
import type { Plan } from "./plan";
import { VALUE } from "./scope";
import { locateNode, type SourceFile } from "./source-file";
import { undefinedExports } from "./undefined-exports";
import type { Use } from "./walker";

/** All that would stop the build of this file. */
export function buildProblems(file: SourceFile, plan: Plan): Problem[] {
  if (plan.problems.length > 0) return plan.problems;
  const free = new Set(plan.unbound.map(({ name }) => name));
  return undefinedExports(file, (name) => !free.has(name));
}

export function unusedImports(file: SourceFile, plan: Plan): (Problem & { node: t.Node })[] {
  return (plan.problems.length > 0 ? [] : plan.replacements)
    .filter(({ givesNothing }) => givesNothing)
    .map(({ bulk: { node, specifier, table } }) => ({
      code: "BULK_UNUSED_IMPORT",
      warning: true,
      cause: `${quote(specifier)} gives this file nothing.`,
      fix: likelyTypo(plan, [...table.offers.keys()]) ?? "Remove it.",
      location: locateNode(file, node),
      node,
    }));
}

function likelyTypo({ unbound }: Plan, offered: string[]): string | undefined {
  for (const name of new Set(unbound.map((use) => use.name))) {
    const near = isDeclaredGlobal(name) || isWellKnownGlobal(name) ? undefined : nearest(name, offered);
    if (near && near[1] <= name.length / 4) return `Is ${name} meant to be ${near[0]}? If not, remove the import.`;
  }
  return undefined;
}

export interface MissingImport extends Problem {
  name: string;
  /** The exporters that would provide it, the narrowest first. */
  exporters: string[];
  /** Whether all of them mean the same by it. */
  isCertain: boolean;
}

/** Names that an exporter provides, used without it. Declarations hide these from TypeScript. */
export function missingImports(
  file: SourceFile,
  plan: Plan,
  catalog: Catalog,
  isGlobal: (name: string) => boolean,
): MissingImport[] {
  if (plan.problems.length > 0) return [];
  const isTyped = file.language !== "javascript";
  const isRealGlobal = ({ name, meanings }: Use): boolean =>
    isWellKnownGlobal(name) || (!(meanings & VALUE) && isDeclaredGlobal(name)) || isGlobal(name);
  const found = new Map<string, MissingImport>();
  for (const use of plan.unbound) {
    const { name } = use;
    if (found.has(name) || isRealGlobal(use)) continue;
    const need = use.need;
    const providers = [...catalog.readableTables(need !== "value" && isTyped)]
      .map(([exporter, table]) => ({
        exporter,
        table,
        offers: catalog.choose(
          (table.offers.get(name) ?? []).filter((offer) => !isOwnOffer(offer, file, catalog)),
          need,
        ),
      }))
      // lodash's `before` is not what a test means by it.
      .filter(({ offers: [offer] }) => offer && !(offer.rank === "wildcard" && isTestGlobal(name)))
      .sort((a, b) => a.table.offers.size - b.table.offers.size);
    if (providers.length === 0) continue;
    const exporters = providers.map(({ exporter }) => exporter);
    const statements = exporters.map((exporter) => importStatement(file, `${catalog.config.prefix}/${exporter}`));
    const meanings = providers.flatMap(({ offers }) => offers.map((offer) => ({ ...offer, rank: "named" as const })));
    found.set(name, {
      code: "BULK_MISSING_IMPORT",
      cause: `${name} is used without the bulk import that provides it.`,
      fix: `Add ${statements.join(" or ")}.`,
      location: locateNode(file, use.site.node),
      name,
      exporters,
      isCertain: catalog.choose(meanings, need).length === 1,
    });
  }
  return [...found.values()];
}

/** The names in ESLint's `global` comments. */
export function commentedGlobals(comments: readonly t.Comment[]): Set<string> {
  return new Set(
    comments.flatMap(({ value }) => /^\s*globals?\s([^]*)/.exec(value)?.[1]!.match(/[\p{ID_Continue}$]+/gu) ?? []),
  );
}

export function usesRequire({ program, filename }: SourceFile): boolean {
  if (program.sourceType === "module" || /\.m[jt]s$|\.[jt]sx$|\.ts$/.test(filename ?? "")) return false;
  let found = filename?.endsWith(".cjs") ?? false;
  hostBabel().types.traverseFast(program, (node) => {
    found ||= node.type === "Identifier" && /^(require|module|exports)$/.test(node.name);
  });
  return found;
}

function importStatement(file: SourceFile, specifier: string): string {
  return usesRequire(file) ? `require(${quote(specifier)})` : `import ${quote(specifier)}`;
}
