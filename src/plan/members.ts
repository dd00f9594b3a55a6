import type * as t from "@babel/types";
import type { Scan } from "../scan/find-uses";
import { EVERY_MEANING, type Scope } from "../scan/scope";
import type { Report } from "../syntax/source-file";
import type { Binder } from "./bindings";
import type { Binding, Plan, Reference } from "./plan";
import type { Statement } from "./statements";

/** Replaces the names that stand for members of a global object. */
export class MemberReplacer {
  constructor(
    private readonly scan: Scan,
    private readonly binder: Binder,
    private readonly report: Report,
    private readonly plan: Plan,
  ) {}

  /** `sqrt(x)` becomes `Math.sqrt(x)`, which keeps the receiver. Exports and JSX factories need a variable. */
  replace(binding: Binding, path: string[]): Statement[] {
    const { binder, scan, plan } = this;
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
      if (use.isImplicit || site.parent!.node.type === "ExportSpecifier") held.push({ use, site });
      else plan.rewrites.push({ site, path: this.reach(path, use.scope, site.node) });
    }
    if (held.length === 0) return [];
    plan.references.set(name, held);
    return [{ kind: "alias", local: name, path: this.reach(path, scan.top, from.node) }];
  }

  /** The path to a global from `scope`, where the file may have taken its name. */
  private reach(path: string[], scope: Scope, node: t.Node): string[] {
    const { binder, report } = this;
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
