import type * as t from "@babel/types";
import { transformSpan } from "@volar/typescript/lib/node/transform";
import type ts from "typescript";
import type { Catalog } from "../../catalog/catalog";
import { describeOrigin, type Offer } from "../../catalog/offer";
import type { Entry, Selector } from "../../config/model";
import { realPathOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import type { Binding } from "../../plan/plan";
import { quote } from "../../problems/phrases";
import { unlessUnreadable } from "../../problems/source-error";
import { closingTagOf } from "../../scan/site";
import { endsOf, lastNameOf, spanOf, zoneAt, type Twin } from "../twin";
import { Refusal, refusalFor } from "./refusal";
import { occurrencesAt, occurrencesOf, Renaming, type Occurrence } from "./renaming";
import type { Editor } from "./service";
import type { Overrides, Session } from "./session";
import { Symbols } from "./symbols";

/** Renames an export in its uses and in the configs, from its definition or from a use. */
export function rename({ session, mapped }: Editor): Overrides {
  /** Nothing where no bulk import is concerned. */
  function plan(
    name: string,
    position: number,
    inStrings = false,
    inComments = false,
  ): ts.RenameLocation[] | undefined {
    const symbols = new Symbols(session);
    const twin = session.twinOf(name);
    const namespace = twin && namespaceAt(twin, position);
    if (namespace) return namespace.map((node) => ({ fileName: name, textSpan: spanOf(node) }));
    const binding = twin && bindingAt(twin, position)?.binding;
    if (!binding) {
      const offset = session.toTwin(name, position);
      const symbol = offset === undefined ? undefined : symbols.at(name, offset);
      // An `export *` of an exporter lists its names in the twin.
      const isGenerated = (each: ts.Declaration): boolean => {
        const [file, at] = symbols.placeOf(each);
        return !!session.twinOf(file) && !!zoneAt(session.twinOf(file)!, at);
      };
      const declaration = symbols.chainOf(symbol, symbol?.name ?? "").find((each) => !isGenerated(each));
      // As by hand, an import is renamed in its own file alone.
      if (
        !declaration ||
        session.typescript.isImportSpecifier(declaration) ||
        session.typescript.isImportClause(declaration)
      )
        return undefined;
      return renameExport(declaration, symbols, inStrings, inComments);
    }

    const { offer } = binding;
    const { origin } = offer;
    if (offer.rank === "resolver" && !binding.from.names.some(({ local }) => local === binding.name))
      throw refusalFor(offer);
    // The `c` of `import { a as c }` is the file's own.
    const written = binding.from.names.find(({ local }) => local === binding.name);
    const taken = written && endsOf(written.node)[0];
    const isOwnName = taken && written.imported !== written.local && (position < taken.start! || position > taken.end!);
    if (isOwnName) return localRename(name, twin, binding);
    const [entry, selector] = givingSelector(offer, twin.catalog!) ?? [];
    if (entry && selector) {
      const renaming = new Renaming(twin.catalog!, offer.name);
      renaming.inSelectorOf(entry, selector);
      return locationsOf([renaming], (each) => each.offer.entry === offer.entry, true, session);
    }
    const piece = twin.zones
      .flatMap(({ names }) => names)
      .find(({ local, is }) => local === binding.local && (is === "both" || is === "imported"));
    const imported = origin.kind === "import" && piece ? symbols.at(name, piece.start) : undefined;
    const root = symbols.chainOf(imported, offer.name).at(-1);
    const isOwn =
      root && installedRoot(root.getSourceFile().fileName) === undefined && root.getSourceFile().fileName !== name;
    if (isOwn) return renameExport(root, symbols, inStrings, inComments);
    const local = written?.imported === binding.name ? localRename(name, twin, binding) : undefined;
    if (local) return local;
    if (origin.kind === "import" && origin.imported === "default")
      throw new Refusal(`${offer.name} is made from the name of its file. Rename that file.`);
    throw new Refusal(
      `${offer.name} is ${describeOrigin(origin)}, which is not this project's to rename. Give it another name in the config: [${quote(offer.name)}, "otherName"].`,
    );
  }

  function renameExport(
    root: ts.Declaration,
    symbols: Symbols,
    inStrings: boolean,
    inComments: boolean,
  ): ts.RenameLocation[] | undefined {
    const [file, offset] = symbols.placeOf(root);
    const name = symbols.nodeAt(file, offset)!.getText();
    const isIt = (source: string): boolean => symbols.chainOf(symbols.exportOf(source, name), name).includes(root);
    const concerned = new Set<Entry>();
    const renamings = session.twins.known.flatMap(({ latest: { catalog } }) => {
      if (!catalog) return [];
      const renaming = new Renaming(catalog, name);
      for (const entry of [...catalog.config.exporters.values()].flat()) {
        const hasFiles = entry.source.kind !== "global" && entry.source.kind !== "exporter" && !entry.sideEffect;
        if (!hasFiles || !unlessUnreadable(() => catalog.sources.filesOf(entry))?.some(isIt)) continue;
        concerned.add(entry);
        renaming.inSourceOf(entry);
      }
      return renaming;
    });

    // TypeScript keeps the old name on a re-export. Where a config has that name, the new one goes all the way.
    const found = new Map<string, ts.RenameLocation>();
    const starts: [string, number][] = [[file, offset]];
    for (const [index, [from, at]] of starts.entries()) {
      for (const location of session.base.findRenameLocations(from, at, inStrings, inComments, {
        providePrefixAndSuffixTextForRename: true,
      }) ?? []) {
        const key = JSON.stringify([location.fileName, location.textSpan.start]);
        if (found.has(key)) continue;
        const isReexport =
          concerned.size > 0 &&
          session.typescript.isExportSpecifier(
            symbols.nodeAt(location.fileName, location.textSpan.start)!.parent ?? root,
          );
        const goesOn =
          isReexport && (location.suffixText !== undefined || (index === 0 && location.prefixText !== undefined));
        found.set(key, goesOn ? { ...location, prefixText: undefined, suffixText: undefined } : location);
        if (goesOn && location.suffixText !== undefined) starts.push([location.fileName, location.textSpan.start]);
      }
    }
    const touchesTwin = [...found.values()].some(
      ({ fileName, textSpan }) => session.twinOf(fileName) && zoneAt(session.twinOf(fileName)!, textSpan.start),
    );
    if (concerned.size === 0 && !touchesTwin) return undefined;
    for (const { fileName, textSpan } of found.values()) {
      const twin = session.twinOf(fileName);
      const piece = twin && zoneAt(twin, textSpan.start)?.names.find(({ start }) => start === textSpan.start);
      const { offer } = twin?.plan.bindings.find(({ local }) => local === piece?.local) ?? {};
      if (offer?.rank === "resolver") throw refusalFor(offer);
    }

    // What a bulk import provides is renamed by what the config will then offer, and not by how the twin spells it.
    const byHand = [...found.values()].flatMap((location) => {
      const twin = session.twinOf(location.fileName);
      if (!twin) return location;
      const span = zoneAt(twin, location.textSpan.start)
        ? undefined
        : transformSpan(session.language, location.fileName, location.textSpan, false, () => true)?.textSpan;
      return span && !bindingAt(twin, span.start) ? { ...location, textSpan: span, contextSpan: undefined } : [];
    });
    const isBound = ({ offer: { entry, origin } }: Binding): boolean =>
      concerned.has(entry) &&
      origin.kind === "import" &&
      origin.imported === name &&
      (entry.source.kind !== "glob" || isIt(realPathOf(origin.module.path!)) || !CODE_FILE.test(origin.module.path!));
    return [...byHand, ...locationsOf(renamings, isBound, false, session)];
  }

  return {
    getRenameInfo(name, position, preferences) {
      const twin = session.twinOf(name);
      const isHere = ({ start, end }: t.Node): boolean => start! <= position && position <= end!;
      const node = twin && (namespaceAt(twin, position)?.find(isHere) ?? bindingAt(twin, position)?.node);
      try {
        const locations = plan(name, position);
        if (!node || !locations) return mapped.getRenameInfo(name, position, preferences);
        const displayName = twin!.source.slice(node.start!, node.end!);
        return {
          canRename: true,
          kind: session.typescript.ScriptElementKind.alias,
          kindModifiers: "",
          displayName,
          fullDisplayName: displayName,
          triggerSpan: spanOf(node),
        };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { canRename: false, localizedErrorMessage: error.message };
      }
    },
    findRenameLocations(
      name: string,
      position: number,
      inStrings: boolean,
      inComments: boolean,
      preferences?: unknown,
    ) {
      try {
        return (
          plan(name, position, inStrings, inComments) ??
          mapped.findRenameLocations(name, position, inStrings, inComments, preferences as ts.UserPreferences)
        );
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return undefined;
      }
    },
  };
}

function locationsOf(
  renamings: Renaming[],
  isIt: (binding: Binding) => boolean,
  keepsExports: boolean,
  session: Session,
): ts.RenameLocation[] {
  return occurrencesOf(renamings, isIt, keepsExports, session).map(locationOf);
}

function locationOf({ file, span: [start, end], ...texts }: Occurrence): ts.RenameLocation {
  return { fileName: file, textSpan: { start, length: end - start }, ...texts };
}

/** The binding whose name stands at a position of the file: in a use, or in a bulk import's braces. */
function bindingAt({ plan }: Twin, position: number): { binding: Binding; node: t.Node } | undefined {
  for (const binding of plan.bindings) {
    const written = binding.from.names.find(({ local }) => local === binding.name)?.node;
    const sites = binding.references.flatMap(({ use, site }) =>
      use.isImplicit ? [] : [site, closingTagOf(site) ?? site],
    );
    const node = [...(written ? endsOf(written) : []), ...sites.map((site) => lastNameOf(site.node))].find(
      ({ start, end }) => start! <= position && position <= end!,
    );
    if (node) return { binding, node };
  }
  return undefined;
}

/** Each place of the `x` of `import * as x`, if the position is at one of them. */
function namespaceAt({ plan }: Twin, position: number): t.Node[] | undefined {
  const all = plan.imports.flatMap((bulk) =>
    bulk.names.flatMap(({ imported, local, node }) => {
      if (imported !== "*" || bulk.syntax !== "import") return [];
      const uses = plan.bindings.flatMap(({ references }) => references.filter(({ use }) => use.name === local));
      const sites = uses.flatMap(({ use: { site } }) => [site, closingTagOf(site) ?? []].flat());
      return [[(node as t.ImportNamespaceSpecifier).local, ...sites.map((site) => site.node)]];
    }),
  );
  return all.find((nodes) => nodes.some(({ start, end }) => start! <= position && position <= end!));
}

/** The selector that gives an offer its name, where that is not the name of the export. */
function givingSelector({ place, name }: Offer, catalog: Catalog): [Entry, Selector] | undefined {
  const pairs = [...catalog.config.exporters.values()]
    .flat()
    .flatMap((entry) => entry.selectors.map((selector): [Entry, Selector] => [entry, selector]));
  return pairs.find(([, selector]) => selector.place === place && selector.name === name && selector.imported !== name);
}

/** Renames a name that the file wrote in a bulk import's braces, in that file alone. */
function localRename(fileName: string, { plan }: Twin, binding: Binding): ts.RenameLocation[] | undefined {
  const { from, name } = binding;
  const written = from.names.find(({ local }) => local === name);
  if (!written) return undefined;
  const [taken, own] = endsOf(written.node);
  const prefixText = taken.start === own.start ? name + (from.syntax === "require" ? ": " : " as ") : undefined;
  const sites = plan.bindings
    .flatMap((each) => (each.from === from && each.name === name ? each.references : []))
    .filter(({ use }) => !use.isImplicit);
  const uses = sites.flatMap(({ site }) => occurrencesAt(fileName, site, name, true));
  return [{ fileName, textSpan: spanOf(own), prefixText }, ...uses.map(locationOf)];
}
