import { dirname } from "node:path";
import * as jsonc from "jsonc-parser";
import { Failure, type Problem } from "../problems/problem";
import { duplicateKey, locateSpan, type Document, type KeyPath, type Span } from "./document";

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

/** Reads JSON with comments, and knows where everything stands. With `key`, the config is that key of the file. */
export function readJsonc(file: string, text: string, key?: string): Document {
  const problems: Problem[] = [];
  const faults: Problem[] = [];
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let property = "";
  let topKey = "";

  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else parent[property] = value;
  };
  const begin = (container: (typeof open)[number]): void => {
    add(container);
    open.push(container);
  };
  const end = (): void => void open.pop();

  const visitor: jsonc.JSONVisitor = {
    // No prototype, so that `__proto__` is a key like any other.
    onObjectBegin: () => begin(Object.create(null) as Record<string, unknown>),
    onArrayBegin: () => begin([]),
    onObjectEnd: end,
    onArrayEnd: end,
    onLiteralValue: add,
    onObjectProperty(name, offset, length) {
      property = name;
      if (open.length === 2) topKey = name;
      if (name in open.at(-1)! && (key === undefined || topKey === key)) {
        problems.push(duplicateKey(name, locateSpan(file, text, [offset, offset + length])));
      }
    },
    onError(error, offset, length, line) {
      // One slip makes the parser complain several times on a line.
      if (faults.at(-1)?.location.start?.line === line + 1 || faults.length >= 20) return;
      const reason = jsonc.printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
      faults.push({
        code: "BULK_CONFIG_SYNTAX",
        cause: `This is not valid JSON: ${reason.toLowerCase()}.`,
        fix: "Check the commas and brackets, and put keys and strings in straight double quotes.",
        location: locateSpan(file, text, [offset, offset + length]),
      });
    },
  };
  jsonc.visit(text, visitor, OPTIONS);
  if (faults.length > 0) throw new Failure([...faults, ...problems]);

  let tree: jsonc.Node | undefined;
  const spanOf = (path: KeyPath, part: "key" | "value"): Span | undefined => {
    tree ??= jsonc.parseTree(text, [], OPTIONS);
    const value = nodeAt(tree, key === undefined ? path : [key, ...path]);
    const node = part === "key" && value?.parent?.type === "property" ? value.parent.children![0] : value;
    return node && [node.offset, node.offset + node.length];
  };
  const value = key === undefined ? root[0] : (root[0] as Record<string, unknown> | null)?.[key];
  return { file, folder: dirname(file), value, problems, text, spanOf };
}

const properties = new WeakMap<jsonc.Node, Map<unknown, jsonc.Node | undefined>>();

/** Of a key written twice this finds the last, as the value does. */
function nodeAt(tree: jsonc.Node | undefined, path: KeyPath): jsonc.Node | undefined {
  let node = tree;
  for (const step of path) {
    if (!node?.children) return undefined;
    if (node.type === "object" && !properties.has(node)) {
      properties.set(node, new Map(node.children.map(({ children }) => [children?.[0]?.value, children?.[1]])));
    }
    node = node.type === "object" ? properties.get(node)!.get(step) : node.children[step as number];
  }
  return node;
}
