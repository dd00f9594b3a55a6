import type { BulkConfig, ToolOptions } from "../../config/types";
import { isInside } from "../../paths/folders";
import { projectAt } from "../../project/babel-settings";
import { Expander } from "../expander";

export interface JestSetUp {
  options: Pick<ToolOptions, "config" | "cwd">;
  root: string;
  /** Those that the project had, which ours pass on to. */
  resolver?: string;
  dependencyExtractor?: string;
}

/** In the environment, because Jest gives these modules no options, and loads them in other processes. */
const VARIABLE = "BULK_IMPORTER_JEST";

export function shareSetUp(setUp: JestSetUp): void {
  const others = setUps().filter(({ root }) => root !== setUp.root);
  // A config and its projects can have one root.
  const { resolver, dependencyExtractor } = setUps().find(({ root }) => root === setUp.root) ?? {};
  const merged = {
    ...setUp,
    resolver: setUp.resolver ?? resolver,
    dependencyExtractor: setUp.dependencyExtractor ?? dependencyExtractor,
  };
  process.env[VARIABLE] = JSON.stringify([...others, merged]);
}

function setUps(): JestSetUp[] {
  return JSON.parse(process.env[VARIABLE] ?? "[]") as JestSetUp[];
}

let known: { text: string | undefined; all: (JestSetUp & { expander: Expander })[] } | undefined;

function allSetUps(): (JestSetUp & { expander: Expander })[] {
  const text = process.env[VARIABLE];
  if (known && known.text === text) return known.all;
  const all = setUps().map((setUp) => {
    const { folder, config } = projectAt(setUp.options.cwd ?? setUp.root, setUp.options.config).request;
    return {
      ...setUp,
      expander: new Expander(config === undefined ? {} : { cwd: folder, config: config as BulkConfig }, folder),
    };
  });
  return (known = { text, all: all.sort((a, b) => b.root.length - a.root.length) }).all;
}

/** That of the nearest of Jest's projects. */
export function setUpFor(path: string): JestSetUp & { expander: Expander } {
  const all = allSetUps();
  return all.length === 1 ? all[0]! : (all.find(({ root }) => isInside(root, path)) ?? all.at(-1)!);
}

/** Changes whenever an import could. */
export function currentState(): string {
  return allSetUps()
    .flatMap(({ expander }) => (expander.refresh(), [...expander.projects].map(({ latest }) => latest.fingerprint)))
    .join();
}

/** A module of the project's, which may be compiled from an ES module. */
export function requireDefault<Value>(path: string): Value {
  const loaded = require(path) as { __esModule?: boolean; default?: Value };
  return (loaded.__esModule && loaded.default) || (loaded as Value);
}
