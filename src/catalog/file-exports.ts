import { isAbsolute } from "node:path";
import { groupBy } from "../collections/group-by";
import type { Graph } from "../exports/graph";
import { DECLARATION_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import type { ModuleRef } from "../paths/specifiers";
import { unlessUnreadable } from "../problems/source-error";
import type { Attributes } from "../syntax/nodes";
import type { Exported } from "./entry-offers";

/** The named exports of a module. Of platform twins, the first that has a name speaks for it. */
export function exportsOfFiles(files: string[], module: ModuleRef, graph: Graph, attributes?: Attributes): Exported[] {
  const all = files.flatMap((file) =>
    graph.namesOf(file, "list").flatMap((name) => exportOfFile(file, name, module, graph, attributes) ?? []),
  );
  return files.length > 1 ? [...groupBy(all, ({ name }) => name).values()].map(([first]) => first!) : all;
}

export function exportOfFile(
  file: string,
  name: string,
  module: ModuleRef,
  graph: Graph,
  attributes?: Attributes,
): Exported | undefined {
  const origin = { kind: "import", module, imported: name, attributes } as const;
  if (installedRoot(file) !== undefined || file.startsWith("node:")) {
    const isAbsentDefault = name === "default" && !graph.summaryOf(file).exports.has(name);
    return isAbsentDefault ? undefined : { name, origin, meaning: DECLARATION_FILE.test(file) ? "type" : "any" };
  }
  const trace = graph.trace(file, name, "list", true);
  return trace && { name, origin, meaning: trace.meaning, files: trace.hops.map((hop) => hop.file) };
}

/** The names in the declarations beside a project's JavaScript file, and beside those that it passes on with `export *`. */
export function declaredBeside(file: string, graph: Graph): string[] {
  const modules = unlessUnreadable(() => graph.behind(file).modules) ?? [file];
  return modules.flatMap((module) => {
    const declarations =
      isAbsolute(module) && installedRoot(module) === undefined
        ? graph.resolver.siblings.declarationsOf(module)
        : undefined;
    return (declarations && unlessUnreadable(() => graph.namesOf(declarations, "types"))) || [];
  });
}
