import { basename, dirname, extname, isAbsolute, join, posix, resolve } from "node:path";
import type ts from "typescript";
import type { Catalog } from "../../catalog/catalog";
import { groupBy } from "../../collections/group-by";
import { locate, placeIn } from "../../config/document";
import { inline } from "../../config/format";
import type { Entry } from "../../config/model";
import { spanInConfig, spanOfSource } from "../../config/spans";
import { lineEndOf } from "../../emit/text/text-editor";
import { relativeGlob } from "../../globs/aliased";
import { nameOfDefault } from "../../globs/default-name";
import { wouldMatch } from "../../globs/match";
import { splitGlob } from "../../globs/walk";
import { statOf } from "../../inputs/probe";
import { allFilesBelow } from "../../inputs/walk";
import { CODE_FILE, sharedStem, withoutExtension } from "../../paths/file-kinds";
import { isInside } from "../../paths/folders";
import { isRelative, pathOf, relativeSpecifier } from "../../paths/specifiers";
import type { Binding } from "../../plan/plan";
import { quote, showLocation, showPath } from "../../problems/phrases";
import { unlessUnreadable } from "../../problems/source-error";
import { namesFile } from "../../resolve/names-file";
import { findUses } from "../../scan/find-uses";
import { isBindable } from "../../syntax/names";
import { Refusal, refusalFor } from "./refusal";
import { occurrencesOf, Renaming } from "./renaming";
import type { Editor } from "./service";
import type { Overrides, Session } from "./session";

/** Follows a moved file or folder in the configs, and in the uses of a name that is made from a file's name. */
export function moveFile({ session, mapped }: Editor): Overrides {
  return {
    getEditsForFileRename(oldName, newName, ...rest) {
      const changes = [...mapped.getEditsForFileRename(oldName, newName, ...rest)];
      const move = new Move(resolve(oldName), resolve(newName), session);
      for (const { latest } of session.twins.known) if (latest.catalog) move.follow(latest.catalog);
      const all = [
        ...changes.flatMap(({ fileName, textChanges }) => textChanges.map((change) => ({ fileName, change }))),
        ...move.changes,
      ];
      const unique = new Map(all.map((each) => [JSON.stringify(each), each]));
      return [...groupBy(unique.values(), ({ fileName }) => fileName)].map(([fileName, list]) => ({
        fileName,
        textChanges: list.map(({ change }) => change).sort((a, b) => a.span.start - b.span.start),
      }));
    },
  };
}

/** Editors ask before the move or after it, so this goes by paths, and reads a file wherever it now is. */
class Move {
  readonly changes: { fileName: string; change: ts.TextChange }[] = [];

  constructor(
    private readonly from: string,
    private readonly to: string,
    private readonly session: Session,
  ) {}

  follow(catalog: Catalog): void {
    for (const entry of [...catalog.config.exporters.values()].flat()) {
      if (entry.source.kind === "glob") this.followGlob(entry, catalog);
      else if (entry.source.kind === "file" || entry.source.kind === "package") this.followSource(entry, catalog);
      this.followOptions(entry);
    }
    for (const { offer } of this.session.allTwins().flatMap(([, { plan }]) => plan.bindings)) {
      const path = offer.rank === "resolver" && offer.origin.kind === "import" && offer.origin.module.path;
      if (path && (isInside(this.from, path) || namesFile(path, this.from))) throw refusalFor(offer);
    }
  }

  /** The paths in `exclude`, `also` and `direct`, as far as they are spelled out. */
  private followOptions({ place, exclude, also = [], direct }: Entry): void {
    const { folder, file, text } = place.document;
    const lists = { exclude, also, direct: typeof direct === "string" ? [direct] : [] };
    for (const [key, patterns] of Object.entries(lists)) {
      for (const pattern of patterns.filter(isRelative)) {
        const path = pathOf(pattern, folder);
        if (this.moved(path) === path && this.moved(folder) === folder) continue;
        const span = spanInConfig(placeIn(place, 2, key));
        const start = span ? text!.indexOf(pattern, span[0]) : -1;
        const now = relativeSpecifier(this.moved(folder), this.moved(path));
        if (start === -1 || start > span![1])
          throw new Refusal(
            `${quote(pattern)} (${showLocation(locate(place))}) cannot be changed for you. Make it ${quote(now)}.`,
          );
        this.edit(this.session.editable(file!), start, start + pattern.length, now);
      }
    }
  }

  private moved(path: string): string {
    return isInside(this.from, path) ? this.to + path.slice(this.from.length) : path;
  }

  private followSource(entry: Entry, catalog: Catalog): void {
    const { source, written, place } = entry;
    const { folder } = place.document;
    const paths =
      source.kind === "file"
        ? [source.path]
        : catalog.sources.graph.resolver.aliasesOf(written, catalog.config.folder).filter(isAbsolute);
    const path =
      paths.find((each) => isInside(this.from, each) || namesFile(each, this.from)) ??
      (source.kind === "file" ? source.path : undefined);
    if (path === undefined) return;
    const target = isInside(this.from, path) || !namesFile(path, this.from) ? this.moved(path) : this.spelledLike(path);
    const byPath = relativeSpecifier(this.moved(folder), target);
    // An alias stays where it still leads there.
    const aliased = posix.join(posix.dirname(written), relativeSpecifier(dirname(path), target));
    const keepsAlias =
      source.kind === "package" &&
      catalog.sources.graph.resolver.aliasesOf(aliased, catalog.config.folder).includes(target);
    if (target !== path || this.moved(folder) !== folder) this.setSource(entry, keepsAlias ? aliased : byPath);
  }

  /** The file's new path, with or without its extension and `index` as `path` had them. */
  private spelledLike(path: string): string {
    const stem = withoutExtension(this.to);
    if (CODE_FILE.test(path))
      return stem + (extname(this.to) === extname(this.from) ? extname(path) : extname(this.to).replace(/tsx?$/, "js"));
    return basename(stem) === "index" && basename(path) !== "index" ? dirname(stem) : stem;
  }

  private followGlob(entry: Entry, catalog: Catalog): void {
    const { folder } = entry.place.document;
    const { resolver } = catalog.sources.graph;
    const pattern = unlessUnreadable(() => relativeGlob(entry.written, folder, resolver));
    if (pattern === undefined) return;
    const { root, rest } = splitGlob(pattern, folder);
    if (this.moved(root) !== root || (this.moved(folder) !== folder && isRelative(entry.written)))
      this.setSource(entry, relativeSpecifier(this.moved(folder), join(this.moved(root), "/")) + rest);

    const matches = (file: string, glob: string): boolean => wouldMatch(file, glob, entry.exclude, folder, resolver);
    const newPattern = relativeSpecifier(folder, join(this.moved(root), "/")) + rest;
    const here = statOf(this.to) ? this.to : this.from;
    for (const file of statOf(here)?.isDirectory() ? allFilesBelow(here) : [here]) {
      const before = this.from + file.slice(here.length);
      const after = this.moved(before);
      if (!matches(before, pattern)) continue;
      const exports = unlessUnreadable(() => catalog.sources.graph.summaryOf(file).exports);
      const [oldName, newName] = [
        nameOfDefault(sharedStem(before), entry.as, root),
        nameOfDefault(sharedStem(after), entry.as, this.moved(root)),
      ];
      const hasMadeName = exports?.has("default") === true && !exports.has(oldName);
      if (!matches(after, newPattern))
        this.keepOffering(
          entry,
          catalog,
          after,
          hasMadeName ? oldName : undefined,
          unlessUnreadable(() => catalog.sources.graph.namesOf(file, "list")) ?? [],
        );
      else if (hasMadeName && newName !== oldName) this.renameUses(entry, catalog, [before, after], oldName, newName);
    }
  }

  private renameUses(entry: Entry, catalog: Catalog, paths: string[], oldName: string, newName: string): void {
    const renaming = new Renaming(catalog, oldName);
    renaming.inSourceOf(entry);
    const isIt = ({ offer: { origin } }: Binding): boolean =>
      origin.kind === "import" && paths.some((path) => catalog.isFile(origin.module, path));
    for (const {
      file,
      span: [start, end],
      prefixText = "",
      suffixText = "",
    } of occurrencesOf([renaming], isIt, true, this.session)) {
      const twin = this.session.twinOf(file);
      const isTag = /<\/?$/.test(twin?.source.slice(Math.max(0, start - 2), start) ?? "") && /^[a-z]/.test(newName);
      const scan = twin && findUses(twin.file, "", new Set());
      if (
        !isBindable(newName) ||
        isTag ||
        scan?.declaresAnywhere(newName) ||
        scan?.uses.some(({ name }) => name === newName)
      )
        throw new Refusal(
          `${oldName} cannot become ${newName} in ${showPath(file)}. Keep the old name with the selector [${quote(newName)}, ${quote(oldName)}], or choose another file name.`,
        );
      this.edit(file, start, end, prefixText + newName + suffixText);
    }
  }

  /** A file that leaves its glob gets an entry of its own, with the names that it had there. */
  private keepOffering(
    entry: Entry,
    catalog: Catalog,
    file: string,
    madeName: string | undefined,
    named: string[],
  ): void {
    const { document } = entry.place;
    const names = [
      ...named.map((name) => [name, name]),
      ...(madeName === undefined ? [] : [["default", madeName]]),
    ] as [string, string][];
    const isSpelled = names.some(
      ([, name]) => entry.masks.has(name) || entry.selectors.some(({ imported }) => imported === name),
    );
    if (!entry.sideEffect && !isSpelled && (!entry.wildcard || names.length === 0)) return;
    const span = spanInConfig(entry.place);
    const written = span && document.text!.slice(...span);
    if (isSpelled || !written?.startsWith("["))
      throw new Refusal(
        `${showPath(file)} leaves the glob ${quote(entry.written)} (${showLocation(locate(entry.place))}). Give it an entry of its own.`,
      );
    const selectors = entry.sideEffect
      ? []
      : [...(named.length > 0 ? ["_"] : []), ...names.filter(([imported]) => imported === "default")];
    const spelled = catalog.spell(file, { extension: entry.extension }, { file });
    const options = { ...(entry.typeOnly && { type: true }), ...(entry.also && { also: entry.also }) };
    const added = inline([
      relativeSpecifier(this.moved(document.folder), join(dirname(file), spelled)),
      selectors,
      ...(Object.keys(options).length > 0 ? [options] : []),
    ]);
    const [lead] = /[ \t]*(- )?$/.exec(document.text!.slice(0, span![0]))!;
    const isOnItsLine = document.text![span![0] - lead.length - 1] === "\n";
    const separator =
      (lead.endsWith("- ") ? "" : ",") + (isOnItsLine ? lineEndOf(document.text!, span![1]) + lead : " ");
    this.edit(this.session.editable(document.file!), span![1], span![1], separator + added);
  }

  private setSource(entry: Entry, source: string): void {
    if (source === entry.written) return;
    const span = /["'\\]/.test(source) ? undefined : spanOfSource(entry);
    if (!span)
      throw new Refusal(
        `The source ${quote(entry.written)} (${showLocation(locate(entry.place))}) cannot be changed for you. Make it ${quote(source)}.`,
      );
    this.edit(this.session.editable(entry.place.document.file!), ...span, source);
  }

  private edit(fileName: string, start: number, end: number, newText: string): void {
    this.changes.push({ fileName, change: { span: { start, length: end - start }, newText } });
  }
}
