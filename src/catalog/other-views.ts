import { dirname } from "node:path";
import { modesWithin } from "../barrels/rivals";
import { Memo } from "../collections/memo";
import { problemAt } from "../config/document";
import type { Entry } from "../config/model";
import { installedRoot } from "../paths/folders";
import { relativeSpecifier } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { unlessUnreadable } from "../problems/source-error";
import type { Sources } from "./sources";

/** A source is read once, as the config's folder sees it. This finds where a file or a tool would see another. */
export class OtherViews {
  private readonly builds = new Memo<Map<string, string>>();

  private readonly ownFiles = new Memo<string | undefined>();

  constructor(private readonly sources: Sources) {}

  /** Where an entry's alias leads `file` to another module than the one that was read. */
  aliasProblem(entry: Entry, file: string): Problem | undefined {
    const { resolver } = this.sources.graph;
    const read = this.ownFiles.get([entry], () => unlessUnreadable(() => this.sources.barrelOf(entry).file));
    const seen = read && resolver.aliasSeenBy(entry.written, file);
    if (seen === undefined || seen === read) return undefined;
    const cause = `${quote(entry.written)} is ${showPath(read!)} from the config's folder, but ${showPath(seen)} from ${showPath(file)}.`;
    const path = quote(relativeSpecifier(entry.place.document.folder, seen));
    const fix = `Write the source as a path from the config, such as ${path}, or give ${showPath(dirname(file))} a config of its own.`;
    return problemAt(entry.place, "BULK_SOURCE_UNLISTABLE", cause, fix);
  }

  /** A build of a wildcard's package that exports `name`. Packages are listed by the one that Node imports. */
  buildWith(entry: Entry, name: string): string | undefined {
    return entry.masks.has(name) ? undefined : this.builds.get([entry], () => this.namesOfOtherBuilds(entry)).get(name);
  }

  private namesOfOtherBuilds(entry: Entry): Map<string, string> {
    const { graph } = this.sources;
    const { packages } = graph.resolver;
    const barrel = unlessUnreadable(() => this.sources.barrelOf(entry));
    const found =
      barrel && installedRoot(barrel.file) !== undefined ? packages.find(entry.written, barrel.folder) : undefined;
    const names = new Map<string, string>();
    const seen = new Set([barrel?.file, undefined]);
    for (const mode of found ? modesWithin(found, [entry.written], packages) : []) {
      const file = graph.resolver.resolve(entry.written, barrel!.folder, mode);
      if (seen.size === seen.add(file).size) continue;
      for (const name of unlessUnreadable(() => graph.namesOf(file!, mode)) ?? []) names.set(name, file!);
    }
    for (const { name } of this.sources.exportsOf(entry, false)) names.delete(name);
    return names;
  }
}
