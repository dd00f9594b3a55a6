import type { Dirent } from "node:fs";
import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { Memo } from "../collections/memo";
import { realPathOf, statOf } from "../inputs/probe";
import { isInside } from "../paths/folders";
import { SourceError } from "../problems/source-error";

const MOST_ALTERNATIVES = 1000;

/** A glob split at its first pattern: the folder before it, and the steps from there on. */
export function splitGlob(pattern: string, from: string): { root: string; rest: string } {
  const steps = pattern.split("/");
  const first = steps.findIndex((step) => /[*{]/.test(step));
  const fixed = first === -1 ? steps.length - 1 : first;
  return {
    root: resolve(from, steps.slice(0, fixed).join("/") || (pattern.startsWith("/") ? "/" : ".")),
    rest: steps.slice(fixed).join("/"),
  };
}

/** The files and folders below `root` that a pattern matches. It goes step by step, so a real name can outrank a pattern. */
export function walkGlob(
  root: string,
  pattern: string,
  list: (folder: string) => Dirent[],
): { files: string[]; folders: string[] } {
  const listings = new Memo<Found[]>();
  const entriesOf = (folder: string): Found[] =>
    listings.get([folder], () => list(folder).flatMap((entry) => foundIn(folder, entry)));
  const isOpen = ({ name }: Found): boolean => !name.startsWith(".") && name !== "node_modules";
  const allBelow = (folder: string): Found[] =>
    entriesOf(folder)
      .filter(isOpen)
      .flatMap((each) => (each.isFolder ? [each, ...allBelow(each.path)] : each));

  const matches = expandBraces(pattern).flatMap((alternative) => {
    let found: Found[] = [{ path: root, name: "", isFolder: true }];
    for (const step of alternative.split("/").filter((each) => each !== "" && each !== ".")) {
      const folders = found.filter(({ isFolder }) => isFolder);
      if (step === "**") found = [...folders, ...folders.flatMap(({ path }) => allBelow(path))];
      else if (step === "..") found = folders.map((each) => ({ ...each, path: dirname(each.path) }));
      else {
        const entries = [...new Set(folders.map(({ path }) => path))].flatMap(entriesOf);
        found = entries.filter(({ name }) => name === step);
        if (found.length > 0 || /^\[[A-Za-z_]\w+\]$/.test(step)) continue;
        const isMatch = matcherOf(step, entries);
        found = entries.filter(({ name }) => name !== "node_modules" && isMatch(name));
      }
    }
    return found;
  });
  const pathsOf = (isFolder: boolean): string[] => [
    ...new Set(matches.filter((each) => each.isFolder === isFolder).map(({ path }) => path)),
  ];
  return { files: pathsOf(false), folders: pathsOf(true) };
}

interface Found {
  path: string;
  name: string;
  isFolder: boolean;
}

function foundIn(folder: string, entry: Dirent): Found[] {
  const path = join(folder, entry.name);
  const stats = entry.isSymbolicLink() ? statOf(path) : entry;
  const isLoop = entry.isSymbolicLink() && isInside(realPathOf(path), realPathOf(folder));
  return stats && !isLoop ? [{ path, name: entry.name, isFolder: stats.isDirectory() }] : [];
}

function matcherOf(step: string, entries: Found[]): (name: string) => boolean {
  // A router's `(group)`, `(.)photo` and `[...slug]` are text, also beside a star.
  const asText = (text: string): string => text.replace(/[()[\]]/g, "\\$&");
  const escaped = step
    .replace(/(?<![?*+@!\\])\([^()|]*\)|\[\[?\.\.\.\w+\]\]?/g, asText)
    // So is an `[id]` that some name has.
    .replace(/(?<!\\)\[\w+\]/g, (text) => (entries.some(({ name }) => name.includes(text)) ? asText(text) : text));
  return picomatch(escaped, { nonegate: true });
}

function expandBraces(pattern: string): string[] {
  const alternatives = [pattern];
  for (let index = 0; index < alternatives.length;) {
    const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(alternatives[index]!) ?? [];
    if (choices === undefined) index++;
    else alternatives.splice(index, 1, ...choices.split(",").map((choice) => before + choice + after));
    if (alternatives.length > MOST_ALTERNATIVES)
      throw new SourceError("BULK_LIMIT", "The glob has more than 1,000 alternatives");
  }
  return alternatives;
}
