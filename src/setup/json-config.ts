import { findNodeAtLocation, parseTree, type Node, type ParseError } from "jsonc-parser";
import { inline } from "../config/format";
import { Unsafe } from "./code-config";

/** Adds `value` to the list at `path`, making what is missing on the way. It only inserts text. */
export function withItem(text: string, path: string[], value: unknown): string {
  const root = treeOf(text);
  const depth = path.findIndex((_, index) => !findNodeAtLocation(root, path.slice(0, index + 1)));
  const holder = findNodeAtLocation(root, depth === -1 ? path : path.slice(0, depth))!;
  if (holder.type !== (depth === -1 ? "array" : "object")) throw new Unsafe();
  const nested = path.slice(depth + 1).reduceRight<unknown>((inner, key) => ({ [key]: inner }), [value]);
  const item = depth === -1 ? inline(value) : `${inline(path[depth])}: ${inline(nested)}`;
  const last = holder.children!.at(-1);
  if (!last) return spliced(text, holder.offset + 1, 0, depth === -1 ? item : ` ${item} `);
  const end = last.offset + last.length;
  const indent = /\r?\n[ \t]*$/.exec(text.slice(0, last.offset))?.[0];
  const [rest, comma] = /^[ \t]*(,?)[ \t]*(\/\/[^\r\n]*)?(?=[\r\n])/.exec(text.slice(end)) ?? [];
  // A comment at the end of the last line stays on it.
  if (indent && rest !== undefined)
    return spliced(text, end, rest.length, `${comma ? "" : ","}${rest}${indent}${item}${comma}`);
  return spliced(text, end, 0, `,${indent ?? " "}${item}`);
}

export function withValue(text: string, path: string[], value: unknown): string {
  const { offset, length } = findNodeAtLocation(treeOf(text), path)!;
  return spliced(text, offset, length, inline(value));
}

export function valueAt(text: string, path: string[]): Node | undefined {
  return findNodeAtLocation(treeOf(text), path);
}

function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text.replace(/^\ufeff/, " "), errors, { allowTrailingComma: true });
  if (root?.type !== "object" || errors.length > 0) throw new Unsafe();
  return root;
}

function spliced(text: string, offset: number, length: number, added: string): string {
  return text.slice(0, offset) + added + text.slice(offset + length);
}
