import type * as t from "@babel/types";
import type { Binder, ScannedBinding } from "./bindings";
import type { Emitted } from "./emitted";
import type { Scan } from "./find-uses";
import type { Edits, Reference } from "./replacements";
import { EVERY_MEANING, type Scope } from "./scope";
import type { Report } from "./source-file";

interface Context {
  scan: Scan;
  binder: Binder;
  report: Report;
  edits: Edits;
}

/** Replaces the names that stand for members of a global object. */
export class MemberReplacer {
  constructor(private readonly context: Context) {}

  /** `sqrt(x)` becomes `Math.sqrt(x)`, which keeps the receiver. Exports and JSX factories need a variable. */
  replace(binding: ScannedBinding, path: string[]): Emitted[] {
    const { binder, scan, edits } = this.context;
    const { from, name, references } = binding;
    if (from.syntax === "export") {
      if (!binding.isValue) return [];
      const local = binder.freshName(`_${name}`);
      const exported = { imported: local, local: name, typeOnly: false };
      return [
        { kind: "alias", local, path: this.reach(path, scan.top, from.node) },
        { kind: "export-locals", names: [exported] },
      ];
    }
    const held: Reference[] = [];
    for (const { use, site } of references) {
      if (use.isJsxFactory || site.parent!.node.type === "ExportSpecifier") held.push({ need: use.need, site });
      else edits.rewrites.push({ site, path: this.reach(path, use.scope, site.node) });
    }
    if (held.length === 0) return [];
    edits.references.set(name, held);
    return [{ kind: "alias", local: name, path: this.reach(path, scan.top, from.node) }];
  }

  /** The path to a global from `scope`, where the file may have taken its name. */
  private reach(path: string[], scope: Scope, node: t.Node): string[] {
    const { binder, report } = this.context;
    const isTaken = (name: string): boolean => scope.sees(name, EVERY_MEANING) || binder.declares(name);
    if (!isTaken(path[0]!)) return path;
    if (isTaken("globalThis")) {
      report(
        "BULK_SHADOWED_GLOBAL",
        node,
        `${path.join(".")} cannot be reached: the file hides both ${path[0]} and globalThis.`,
        "Rename one of the two.",
      );
    }
    return ["globalThis", ...path];
  }
}
