import { basename, dirname, join, resolve } from "node:path";
import type { Graph } from "../exports/graph";
import { CODE_FILE, DECLARATION_FILE, isPlatformFile, withoutExtension } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { unlessUnreadable } from "../problems/source-error";
import { modesFor, type Mode } from "../resolve/modes";
import { subpathOf, type Package, type Packages } from "../resolve/packages";

/** The modes for some specifiers of a package. A subpath can be a folder with entry fields of its own. */
export function modesWithin({ root, manifest }: Package, specifiers: string[], packages: Packages): Mode[] {
  const subpaths = specifiers.map(subpathOf);
  const inner = manifest.exports
    ? []
    : subpaths.flatMap((each) => modesFor(packages.at(join(root, each))?.manifest, []));
  return [...new Set([...modesFor(manifest, subpaths), ...inner])];
}

const NO_VERSION = /\.(test|spec|stories|story|min)\.\w+$/;

/** Whether some tool could take another file than `file` for the export `name`, where an import spells `path`. */
export function hasRival(path: string, file: string, name: string, graph: Graph, isRequired = false): boolean {
  const { resolver } = graph;
  if (basename(path) === basename(file)) return false;
  const manifest = resolver.packages.at(path)?.manifest;
  if (manifest && modesFor(manifest, []).some((mode) => resolver.resolvePath(path, mode) !== file)) return true;
  const isFolder = dirname(file) === resolve(path);
  const stems = [withoutExtension(file), ...(isFolder ? [resolve(path)] : [])];
  // Bundlers try extensions in different orders. CommonJS is written for Node's.
  const versions = stems.flatMap((stem) => resolver.siblings.versionsOf(stem));
  if (versions.some((other) => other !== file && (!isRequired || isPlatformFile(other)))) return true;
  // A project can name any platform, as in `Button.harmony.js`.
  const exportsIt = (other: string): unknown => unlessUnreadable(() => graph.summaryOf(other).exports.has(name));
  return (
    installedRoot(file) !== undefined &&
    stems
      .flatMap((stem) => resolver.siblings.suffixed(stem))
      .some(
        (other) =>
          !versions.includes(other) &&
          CODE_FILE.test(other) &&
          !DECLARATION_FILE.test(other) &&
          !NO_VERSION.test(other) &&
          exportsIt(other),
      )
  );
}
