import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type * as t from "@babel/types";
import { decodeLoosely } from "../inputs/decode";
import { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { foldersUpFrom } from "../paths/folders";
import { Packages } from "../resolve/packages";
import { isModuleSyntax, namesDeclaredBy } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";

/** The global names of the @types packages that a folder sees, each with its package. Node's are known already. */
export function globalsOfTypesPackages(start: string): Map<string, string> {
  const globals = new Map<string, string>();
  for (const scope of [...foldersUpFrom(start)].map((folder) => join(folder, "node_modules/@types")).filter(statOf)) {
    for (const name of readdirSync(scope)
      .filter((each) => each !== "node" && statOf(join(scope, each))?.isDirectory())
      .sort()) {
      const { types, typings } = new Packages(new Inputs()).at(join(scope, name))?.manifest ?? {};
      const files = new Set([join(scope, name, types || typings || "index.d.ts")]);
      // The set grows while it is walked.
      for (const file of files) {
        const path = [file, `${file}.d.ts`].find((each) => statOf(each)?.isFile());
        const text = path === undefined ? "" : decodeLoosely(readFileSync(path));
        for (const [, reference] of text.matchAll(
          /^(?:\/\/\/\s*<reference\s+path=|import\s*(?=["']\.))["'](.*?)["']/gm,
        ))
          files.add(resolve(dirname(file), reference!));
        for (const global of globalsIn(text)) if (!globals.has(global)) globals.set(global, `@types/${name}`);
      }
    }
  }
  return globals;
}

function globalsIn(text: string): string[] {
  const umd = /^export as namespace ([\w$]+)/m.exec(text)?.slice(1) ?? [];
  if (/^(import|export)\b/m.test(text) && !/\bdeclare global\b/.test(text)) return umd;
  try {
    const { body } = parseSource(text, "index.d.ts", { attachComment: false, errorRecovery: true }).ast.program;
    const blocks = body.flatMap((node) =>
      node.type === "TSModuleDeclaration" && node.kind === "global" ? (node.body as t.TSModuleBlock).body : [],
    );
    return [
      ...umd,
      ...(body.some(isModuleSyntax) ? blocks : body).flatMap((node) =>
        namesDeclaredBy("declaration" in node ? node.declaration : node),
      ),
    ];
  } catch {
    // TypeScript reports a package that does not parse.
    return umd;
  }
}
