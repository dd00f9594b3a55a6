import { join } from "node:path";
import { decodeLoosely } from "../inputs/decode";
import { TYPESCRIPT_FILE } from "../paths/file-kinds";
import { unlessUnreadable } from "../problems/source-error";
import { builtinId } from "../resolve/builtins";
import { packageNameOf, typesSpecifierOf } from "../resolve/packages";
import { parseSource } from "../syntax/parse";
import type { Graph } from "./graph";
import { ambientBlocks, summarizeDeclarations } from "./summarize-declarations";

/** The file that declares a package's types: its own, or that of its @types package. */
export function findDeclarations(specifier: string, folder: string, { resolver }: Graph): string | undefined {
  const builtin = builtinId(specifier);
  const specifiers = builtin
    ? [`@types/node/${builtin.slice("node:".length)}`]
    : [specifier, typesSpecifierOf(specifier)];
  for (const candidate of specifiers) {
    const found = resolver.packages.find(candidate, folder);
    const subpath = candidate.slice(packageNameOf(candidate).length + 1);
    const redirected =
      found && !found.manifest.exports && !builtin ? typesVersionOf(found.manifest.typesVersions, subpath) : undefined;
    const file =
      (redirected && resolver.resolvePath(join(found!.root, redirected), "types")) ??
      resolver.resolve(candidate, folder, "types");
    if (file && TYPESCRIPT_FILE.test(file)) return file;
    const code = found && !builtin ? resolver.resolve(candidate, folder, "list") : undefined;
    const beside = code && resolver.resolvePath(code, "types");
    if (beside && TYPESCRIPT_FILE.test(beside)) return beside;
  }
  return undefined;
}

/** Every name that a package's declarations export; nothing if it has none that can be read. */
export function declaredNames(specifier: string, folder: string, graph: Graph): string[] | undefined {
  const file = findDeclarations(specifier, folder, graph);
  const names = file === undefined ? undefined : unlessUnreadable(() => graph.namesOf(file, "types"));
  if (file === undefined || names?.length !== 0) return names;
  // A file with no exports may hold `declare module "name"` instead, as @types/node does.
  const { body } = parseSource(decodeLoosely(graph.inputs.read(file)), file).ast.program;
  const bare = specifier.replace(/^node:/, "");
  const blocks = ambientBlocks(body, [bare, `node:${bare}`]);
  return blocks
    .flatMap((block) => [...summarizeDeclarations(block).exports.keys()])
    .filter((name) => name !== "default");
}

/** Follows the mapping meant for the newest TypeScript. */
function typesVersionOf(
  versions: Record<string, Record<string, string[]>> | undefined,
  subpath: string,
): string | undefined {
  const mapping = Object.entries(versions ?? {}).find(([range]) => /^(\*|>)/.test(range) && !range.includes("<"))?.[1];
  const wanted = subpath || "index.d.ts";
  return mapping?.[wanted]?.[0] ?? mapping?.["*"]?.[0]?.replace("*", wanted);
}
