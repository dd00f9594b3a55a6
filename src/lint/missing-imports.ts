import type * as t from "@babel/types";
import type { Catalog } from "../catalog/catalog";
import type { Exporter } from "../catalog/offer";
import { isTestGlobal, isWellKnownGlobal } from "../globals/known";
import { isDeclaredGlobal } from "../globals/libraries";
import type { Plan } from "../plan/plan";
import { quote } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { VALUE } from "../scan/scope";
import type { Use } from "../scan/walker";
import { forEachNode } from "../syntax/children";
import { locateNode, type SourceFile } from "../syntax/source-file";

export interface MissingImport extends Problem {
  name: string;
  /** The exporters that would provide it, the narrowest first. */
  exporters: Exporter[];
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
    isWellKnownGlobal(name) ||
    (!(meanings & VALUE) && isDeclaredGlobal(name)) ||
    catalog.config.globals?.has(name) ||
    isGlobal(name);
  const found = new Map<string, MissingImport>();
  for (const use of plan.unbound) {
    const name =
      use.template?.spellings.find((each) => catalog.readableExporters(false).some(({ offers }) => offers.has(each))) ??
      use.name;
    if (found.has(name) || use.template?.isOptional || isRealGlobal(use)) continue;
    const need = use.need;
    const providers = catalog
      .readableExporters(need !== "value" && isTyped)
      .map((exporter) => ({
        exporter,
        offers: catalog.choose(
          (exporter.offers.get(name) ?? (need === "type" ? [] : catalog.resolved.of(exporter, name))).filter(
            (offer) => !catalog.comesFrom(offer, file.filename),
          ),
          need,
        ),
      }))
      // lodash's `before` is not what a test means by it.
      .filter(({ offers: [offer] }) => offer && !(offer.rank === "wildcard" && isTestGlobal(name)))
      .sort((a, b) => a.exporter.offers.size - b.exporter.offers.size);
    if (providers.length === 0) continue;
    const exporters = providers.map(({ exporter }) => exporter);
    const statements = exporters.map(({ specifier }) => importStatement(file, specifier));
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
  forEachNode(program, (node) => {
    found ||= node.type === "Identifier" && /^(require|module|exports)$/.test(node.name);
  });
  return found;
}

function importStatement(file: SourceFile, specifier: string): string {
  return usesRequire(file) ? `require(${quote(specifier)})` : `import ${quote(specifier)}`;
}
