import type * as t from "@babel/types";
import { forEachNode } from "./children";
import { calleePath, stringValue } from "./nodes";

export interface Mention {
  value: string;
  start: number;
}

/** The modules that a file names in any way: also in types, in `import()`, and as a worker's URL. */
export function specifiersIn(program: t.Program): Mention[] {
  const found: Mention[] = [];
  forEachNode(program, (node) => {
    const source = specifierIn(node);
    const value = stringValue(source?.type === "TSLiteralType" ? source.literal : source);
    if (value !== undefined) found.push({ value, start: source!.start! });
  });
  return found;
}

function specifierIn(node: t.Node): t.Node | null | undefined {
  if (node.type === "CallExpression")
    return /^(require(\.resolve)?|import(\.meta\.resolve)?)$/.test(calleePath(node.callee))
      ? node.arguments[0]
      : undefined;
  if (node.type === "NewExpression")
    return node.arguments[1] && calleePath(node.arguments[1]) === "import.meta.url" ? node.arguments[0] : undefined;
  if (node.type === "TSImportType") return node.argument;
  return node.type === "TSExternalModuleReference" ? node.expression : (node as t.ImportDeclaration).source;
}
