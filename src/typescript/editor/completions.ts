import { resolve } from "node:path";
import type ts from "typescript";
import type { Catalog } from "../../catalog/catalog";
import { fits } from "../../catalog/choose";
import { describeOrigin, type Offer } from "../../catalog/offer";
import { exporterIn } from "../../paths/exporter-names";
import { installedRoot } from "../../paths/folders";
import { builtinId } from "../../resolve/builtins";
import { packageNameOf, typesSpecifierOf } from "../../resolve/packages";
import { isBindable, isIdentifierName } from "../../syntax/names";
import type { Need } from "../../syntax/source-file";
import type { Twin } from "../twin";
import type { Editor } from "./service";
import type { Overrides } from "./session";

/** Marks the entries that are added here. */
const SOURCE = "bulk-importer";
/** TypeScript's rank for the names that a file has. */
const IN_SCOPE = "11";

/** Adds the names that a file's bulk imports offer, and that its twin does not import yet. */
export function completions({ session, mapped }: Editor): Overrides {
  const { ScriptElementKind: kinds, SymbolDisplayPartKind: parts } = session.typescript;
  /** For each added entry of the last list: its offer, and the auto-import that it took the place of. */
  let added = new Map<string, { offer: Offer; replaced?: ts.CompletionEntry }>();

  function entriesOf(offers: Offer[]): ts.CompletionEntry[] {
    added = new Map(offers.map((offer) => [offer.name, { offer }]));
    return [...added.keys()].map((name) => ({
      name,
      kind: kinds.alias,
      kindModifiers: "",
      sortText: IN_SCOPE,
      source: SOURCE,
    }));
  }

  const listOf = (entries: ts.CompletionEntry[], isMemberCompletion: boolean): ts.CompletionInfo => ({
    entries,
    isMemberCompletion,
    isGlobalCompletion: false,
    isNewIdentifierLocation: false,
  });

  return {
    getCompletionsAtPosition(name, position, ...rest) {
      const twin = session.twinOf(name);
      const catalog = twin?.catalog?.seenBy(twin.file.filename);
      if (!twin || !catalog) return mapped.getCompletionsAtPosition(name, position, ...rest);
      const offersOf = (exporters: string[], need: Need): Offer[] =>
        catalog
          .readableExporters(twin.file.language === "typescript", undefined, exporters)
          .flatMap((exporter) =>
            [...exporter.offers.values()].flatMap(
              (offers) =>
                offers.find(
                  (offer) =>
                    fits(offer, need) && isIdentifierName(offer.name) && !catalog.comesFrom(offer, twin.file.filename),
                ) ?? [],
            ),
          );

      const spot = spotAt(twin, position, catalog.config.prefix);
      if (spot?.exporter !== undefined)
        return listOf(
          entriesOf(offersOf([spot.exporter], "either").filter((offer) => !spot.taken?.includes(offer.name))),
          true,
        );
      if (spot) {
        const replacementSpan = { start: spot.start!, length: position - spot.start! };
        return listOf(
          [...catalog.config.exporters.keys()].map((each) => ({
            name: `${catalog.config.prefix}/${each}`,
            kind: kinds.externalModuleName,
            sortText: IN_SCOPE,
            replacementSpan,
          })),
          false,
        );
      }

      const list = mapped.getCompletionsAtPosition(name, position, ...rest);
      const inScope = new Set(list?.entries.flatMap((entry) => (entry.hasAction ? [] : entry.name)));
      // Where TypeScript offers one of its own globals, any other variable or type will do too.
      const before = twin.source.slice(Math.max(0, position - 200), position);
      const isExport =
        /\bexport\s+(type\s*)?\{([^{}]*,)?\s*[\w$]*$/.test(before) &&
        !/^[^{}]*\}\s*from\b/.test(twin.source.slice(position));
      const need = isExport
        ? "either"
        : inScope.has("parseInt")
          ? "value"
          : inScope.has("Partial")
            ? "type"
            : undefined;
      const isAfterDot = list?.isMemberCompletion && /(?<!\.\.)\.\s*[\w$]*$/.test(before);
      if (!list || !need || isAfterDot) return list;
      const bare = twin.plan.imports.flatMap(({ isBare, syntax, exporterName }) =>
        isBare && syntax !== "export" ? exporterName : [],
      );
      const entries = entriesOf(
        offersOf(bare, need).filter((offer) => !inScope.has(offer.name) && isBindable(offer.name)),
      );
      const kept = list.entries.filter((entry) => {
        const own = entry.hasAction ? added.get(entry.name) : undefined;
        if (own && isImportOf(own.offer, entry, catalog)) own.replaced = entry;
        return own?.replaced !== entry;
      });
      return { ...list, entries: [...kept, ...entries] };
    },

    getCompletionEntryDetails(name, position, entryName, format, source, preferences, data) {
      const own = source === SOURCE ? added.get(entryName) : undefined;
      if (!own) return mapped.getCompletionEntryDetails(name, position, entryName, format, source, preferences, data);
      const { offer, replaced } = own;
      const details =
        replaced &&
        mapped.getCompletionEntryDetails(
          name,
          position,
          entryName,
          format,
          replaced.source,
          preferences,
          replaced.data,
        );
      const displayParts = [{ text: describeOrigin(offer.origin), kind: parts[parts.text] }];
      return {
        name: entryName,
        kind: kinds.alias,
        kindModifiers: "",
        displayParts,
        ...details,
        codeActions: undefined,
        source: undefined,
        sourceDisplay: undefined,
      };
    },
  };
}

/** Whether an auto-import would bring in what an offer has already. */
function isImportOf({ origin, files }: Offer, { data }: ts.CompletionEntry, catalog: Catalog): boolean {
  if (origin.kind === "member" || !data) return false;
  const file = data.fileName && resolve(data.fileName);
  const { specifier } = origin.module;
  if (file && (files?.includes(file) || catalog.isFile(origin.module, file))) return true;
  if (specifier === undefined) return file !== undefined && installedRoot(file) === undefined && !files;
  const written = data.moduleSpecifier ?? data.ambientModuleName;
  const names = [specifier, typesSpecifierOf(specifier)].map(packageNameOf);
  return (
    (written !== undefined && (builtinId(written) ?? written) === (builtinId(specifier) ?? specifier)) ||
    names.some((each) => data.fileName?.includes(`/node_modules/${each}/`))
  );
}

/** A place that asks for one exporter's names, or with `start` for the exporters themselves. By the text, which may be half typed. */
function spotAt(
  { source, plan }: Twin,
  position: number,
  prefix: string,
): { exporter?: string; taken?: string[]; start?: number } | undefined {
  const [before, after] = [
    source.slice(Math.max(0, position - 2000), position),
    source.slice(position, position + 2000),
  ];
  const typed = /\b(?:import|from)\s*["']([^"'\n]*)$/.exec(before)?.[1];
  if (typed !== undefined)
    return exporterIn(typed, prefix) === undefined ? undefined : { start: position - typed.length };
  const head = /\b(?:import|export)\s+(?:type\s*)?\{([^{}]*?)[\w$]*$/.exec(before)?.[1];
  const [, tail, specifier = ""] = (head !== undefined && /^[\w$]*([^{}]*)\}\s*from\s*["'](.*?)["']/.exec(after)) || [];
  const exporter = /\bas\s*$/.test(head ?? "") ? undefined : exporterIn(specifier, prefix);
  if (exporter !== undefined) return { exporter, taken: `${head},${tail}`.split(/[^\w$]+/) };
  const object = /(?<![\w$.])([\w$]+)\??\.[\w$]*$/.exec(before)?.[1];
  const bulk = plan.imports.find(({ names }) =>
    names.some(({ imported, local }) => imported === "*" && local === object),
  );
  return bulk && { exporter: bulk.exporterName };
}
