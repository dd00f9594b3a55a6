import type * as t from "@babel/types";
import { namesDeclaredBy } from "../syntax/nodes";
import { summarizeEsm } from "./summarize-esm";
import type { Summary } from "./summary";

/** Everything in a declaration file is a type as far as a build goes. */
export function summarizeDeclarations(body: t.Statement[]): Summary {
  const summary = summarizeEsm(body, true);
  const assigned = body.find((node) => node.type === "TSExportAssignment")?.expression;
  // With no export list of its own, an ambient block exports all that it declares.
  const exportsAll = !body.some(
    (node) =>
      node.type === "ExportAllDeclaration" ||
      (node.type === "ExportNamedDeclaration" && !node.declaration) ||
      (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier"),
  );
  const addAll = (statements: t.Statement[]): void => {
    for (const node of statements) {
      if (node.type === "TSImportEqualsDeclaration" || (node.type === "TSModuleDeclaration" && node.kind === "global"))
        continue;
      for (const local of namesDeclaredBy(node)) summary.exports.set(local, { local, meaning: "type" });
    }
  };

  if (assigned?.type === "Identifier") {
    for (const node of body) {
      if (node.type === "TSModuleDeclaration" && namesDeclaredBy(node)[0] === assigned.name) {
        const members = summarizeDeclarations(statementsOf(node));
        for (const local of members.exports.keys()) summary.exports.set(local, { local, meaning: "type" });
      } else if (node.type === "TSImportEqualsDeclaration" && node.id.name === assigned.name) {
        const { moduleReference } = node;
        if (moduleReference.type === "TSExternalModuleReference")
          summary.stars.push({ from: moduleReference.expression.value, typeOnly: true });
      }
    }
  } else if (!assigned && exportsAll) {
    addAll(body);
  }
  delete summary.unlistable;
  for (const [name, found] of summary.exports) {
    if (found.from === undefined) summary.exports.set(name, { ...found, meaning: "type" });
  }
  return summary;
}

/** The bodies of the `declare module "name"` blocks for any of `names`. */
export function ambientBlocks(body: t.Statement[], names: string[]): t.Statement[][] {
  return body
    .filter((node) => node.type === "TSModuleDeclaration")
    .filter(({ id }) => id.type === "StringLiteral" && names.includes(id.value))
    .map(statementsOf);
}

function statementsOf({ body }: t.TSModuleDeclaration): t.Statement[] {
  if (!body) return [];
  return body.type === "TSModuleBlock" ? body.body : [body];
}
