import { dirname } from "node:path";
import { isAlias, isMap, isScalar, isSeq, parseDocument, type Node, type YAMLMap } from "yaml";
import { fail, Failure, type Problem } from "../problems/problem";
import { duplicateKey, isRecord, locateSpan, type Document, type KeyPath, type Span } from "./document";
import { MOST_CONFIG_BYTES } from "./limits";

/** `size` is about the bytes that the value would take with its aliases written out. */
interface Built {
  value: unknown;
  size: number;
}

type Spans = Map<string | number, { key: Span; value: Span }>;

export function readYaml(file: string, text: string): Document {
  // The library's own check for repeated keys is quadratic.
  const parsed = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
  if (parsed.errors.length > 0) {
    throw new Failure(
      parsed.errors.slice(0, 20).map(({ message, pos }) => ({
        code: "BULK_CONFIG_SYNTAX",
        cause: `This is not valid YAML: ${message}.`,
        fix: "Check the indentation, and put quotes around text that starts with *, @ or another sign.",
        location: locateSpan(file, text, pos),
      })),
    );
  }

  const problems: Problem[] = [];
  const anchors = new Map<string, Built>();
  const spans = new WeakMap<object, Spans>();
  const spanOfNode = (node: unknown): Span => {
    const [start, end] = (node as Node | null)?.range ?? [0, 0];
    return [start, end];
  };
  const at = (node: unknown): Problem["location"] => locateSpan(file, text, spanOfNode(node));

  // An alias shares its anchor's value, so a small file never builds a huge one.
  function build(node: unknown): Built {
    if (isAlias(node)) {
      const cause = `The alias *${node.source} has no finished anchor before it.`;
      const fix = `Define &${node.source} earlier, or put quotes around the text.`;
      return anchors.get(node.source) ?? fail("BULK_CONFIG_SYNTAX", at(node), cause, fix);
    }
    let built: Built = { value: null, size: 1 };
    if (isScalar(node)) built = { value: node.value, size: String(node.value).length + 1 };
    else if (isSeq(node)) built = buildList(node.items);
    else if (isMap(node)) built = buildRecord(node);
    if (built.size >= MOST_CONFIG_BYTES) {
      const cause = "With its aliases written out, this config reaches the limit of 10 MB.";
      fail("BULK_LIMIT", at(node), cause, "Use fewer aliases: an exporter can include another instead.");
    }
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, built);
    return built;
  }

  function buildList(items: unknown[]): Built {
    const parts = items.map(build);
    const value = parts.map((part) => part.value);
    spans.set(value, new Map(items.map((item, index) => [index, { key: spanOfNode(item), value: spanOfNode(item) }])));
    return { value, size: parts.reduce((sum, part) => sum + part.size, 1) };
  }

  function buildRecord(map: YAMLMap): Built {
    const value = Object.create(null) as Record<string, unknown>;
    const own: Spans = new Map();
    let size = 1;
    for (const pair of map.items) {
      const key = isScalar(pair.key) ? (pair.key.source ?? "") : text.slice(...spanOfNode(pair.key));
      const part = build(pair.value);
      size += key.length + part.size;
      if (key === "<<") {
        for (const merged of [part.value].flat().filter(isRecord)) {
          for (const name of Object.keys(merged)) value[name] ??= merged[name];
        }
        continue;
      }
      if (own.has(key)) problems.push(duplicateKey(key, at(pair.key)));
      own.set(key, { key: spanOfNode(pair.key), value: spanOfNode(pair.value ?? pair.key) });
      value[key] = part.value;
    }
    spans.set(value, own);
    return { value, size };
  }

  const value = parsed.contents ? build(parsed.contents).value : undefined;
  const spanOf = (path: KeyPath, part: "key" | "value"): Span => {
    let span = spanOfNode(parsed.contents);
    let parent = value;
    for (const step of path) {
      span = spans.get(parent as object)?.get(step)?.[part] ?? span;
      parent = (parent as Record<string | number, unknown> | undefined)?.[step];
    }
    return span;
  };
  return { file, folder: dirname(file), value, problems, text, spanOf };
}
