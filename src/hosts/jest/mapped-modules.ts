import { join } from "node:path";
import { decodeLoosely } from "../../inputs/decode";
import { DiskCache } from "../../inputs/disk-cache";
import type { Inputs } from "../../inputs/inputs";
import { JEST_HOST, type Host } from "../../paths/specifiers";
import { forEachNode } from "../../syntax/children";
import { staticKey } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";

const CONFIG = /^(jest\b.*\.([cm]?[jt]s|json)|package\.json)$/;

/** Jest tells a Babel plugin nothing of its config, so the patterns are read from the configs' text. */
const patternsAt = new DiskCache((inputs, root) =>
  inputs
    .list(root)
    .filter(({ name }) => CONFIG.test(name))
    .flatMap(({ name }) => patternsIn(join(root, name), inputs)),
);

/** Jest with the `moduleNameMapper` of the configs in these folders. */
export function jestHostIn(folders: string[]): Host {
  const patterns = (): RegExp[] => [...new Set(folders)].flatMap((folder) => patternsAt.get(folder));
  return { ...JEST_HOST, replaces: (specifier) => patterns().some((pattern) => pattern.test(specifier)) };
}

/** Each key of `moduleNameMapper`, and each that starts like one: the object may be put together elsewhere. */
function patternsIn(file: string, inputs: Inputs): RegExp[] {
  const keys: string[] = [];
  try {
    const text = decodeLoosely(inputs.readTracked(file));
    if (!text.includes("moduleNameMapper")) return [];
    forEachNode(parseSource(file.endsWith(".json") ? `(${text})` : text, file).ast.program, (node) => {
      if (node.type !== "ObjectProperty") return;
      const key = staticKey(node.key, node.computed);
      if (key?.startsWith("^")) keys.push(key);
      if (key !== "moduleNameMapper" || node.value.type !== "ObjectExpression") return;
      for (const each of node.value.properties)
        if (each.type === "ObjectProperty") keys.push(staticKey(each.key, each.computed) ?? "");
    });
    return keys.map((key) => new RegExp(key));
  } catch {
    // What cannot be read may map anything.
    return [/^/];
  }
}
