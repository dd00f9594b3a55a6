import type { NodePath } from "@babel/core";
import type * as t from "@babel/types";
import type { Reference } from "../../plan/plan";
import { closingTagOf, type Site } from "../../scan/site";

/** Finds Babel's path for a site, by the way that the scan took to it. */
export class PathFinder {
  /** Babel's static lookup. `parentPath.get` would make a path for every sibling. */
  private readonly get: (options: object) => NodePath;

  constructor(private readonly program: NodePath<t.Program>) {
    this.get = (program.constructor as unknown as { get(options: object): NodePath }).get;
  }

  referencesAt(references: Reference[]): NodePath[] {
    const paths: NodePath[] = [];
    for (const { site } of references) {
      paths.push(this.find(site));
      // Some versions of Babel count a closing tag as a reference too.
      const closing = closingTagOf(site);
      if (closing && this.find(closing).isReferencedIdentifier()) paths.push(this.find(closing));
    }
    return paths;
  }

  find(site: Site): NodePath {
    if (!site.parent) return this.program;
    return (site.path ??= this.below(this.find(site.parent), site.parent.node, site.key, site.index)) as NodePath;
  }

  /** Tells the path of a statement where it now stands, and returns it. */
  renumber(index: number): NodePath {
    return this.below(this.program, this.program.node, "body", index);
  }

  private below(parentPath: NodePath, parent: t.Node, key: string, index: number): NodePath {
    const { get } = this;
    if (index === -1) return get({ parentPath, parent, container: parent, listKey: undefined, key });
    const container = (parent as unknown as Record<string, t.Node[]>)[key];
    return get({ parentPath, parent, container, listKey: key, key: index });
  }
}
