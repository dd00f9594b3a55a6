import { dirname, join } from "node:path";
import type * as t from "@babel/types";
import { createJiti } from "jiti";
import { digest, type Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { installedRoot, isInside } from "../paths/folders";
import { fail, type Problem } from "../problems/problem";
import { Resolver } from "../resolve/resolver";
import { forEachNode } from "../syntax/children";
import { staticKey } from "../syntax/nodes";
import { describeSyntaxError, parseSource } from "../syntax/parse";
import { duplicateKey, isRecord, locateSpan, type Document } from "./document";
import { isResolver } from "./validate-entry";
import { ENTRY_OPTIONS } from "./validate-options";

const OWN_CODE = dirname(__dirname);

/** Runs a config written in JavaScript or TypeScript, and tracks all that it imports. */
export function readCode(file: string, text: string, isPlainUtf8: boolean, inputs: Inputs): Document {
  const ast = parse(file, text);
  const loaded: string[] = [];
  const exported = withFreshModules(inputs, loaded, (): unknown => {
    const jiti = createJiti(file, { tryNative: false });
    try {
      const result = jiti.evalModule(text, {
        filename: file,
        forceTranspile: !isPlainUtf8 || ast.program.sourceType === "module",
      });
      // The result has a default export made up for it, which only the config's own imports should get.
      return require.cache[file] ? require.cache[file].exports : result;
    } catch (error) {
      trackCauses(error, file, inputs);
      const reason = String(error instanceof Error ? error.message : error).replace(/\nRequire stack:[^]*/, "");
      const fix = "Mend the config, or the file that it imports. It must load without top-level await.";
      return fail("BULK_CONFIG_UNREADABLE", { file }, `Running the config failed: ${reason.trim()}`, fix);
    }
  });
  const module = exported as { __esModule?: boolean; default?: unknown; [Symbol.toStringTag]?: string } | undefined;
  const isModule = module?.__esModule === true || module?.[Symbol.toStringTag] === "Module";
  const value = isModule ? module.default : exported;
  if (value === undefined || value === null) {
    const fix = "End it with `export default { … }` or `module.exports = { … }`.";
    fail("BULK_CONFIG_INVALID", { file }, "The config exports nothing.", fix);
  }
  // The config's value stands in the fingerprint, but that does not tell what a resolver will answer.
  if (hasFunction(value)) inputs.fingerprintParts.set(file, digest(text));
  else for (const path of loaded) inputs.fingerprintParts.delete(path);
  return { file, folder: dirname(file), value, text, problems: repeatedKeys(ast, value, file, text) };
}

function hasFunction(config: unknown): boolean {
  return (
    isRecord(config) &&
    Object.values(config).some((entries) => Array.isArray(entries) && entries.flat(2).some(isResolver))
  );
}

function parse(file: string, text: string): t.File {
  try {
    return parseSource(text, file).ast;
  } catch (error) {
    const { reason, location } = describeSyntaxError(error, file, text);
    return fail("BULK_CONFIG_SYNTAX", location, `The config does not parse: ${reason}.`, "Mend the syntax here.");
  }
}

/**
 * Whatever enters `require.cache` during `load` is what the config imports. The project's modules
 * are set aside first: one that is already loaded would be neither seen nor read again.
 */
function withFreshModules<T>(inputs: Inputs, tracked: string[], load: () => T): T {
  const { cache } = require;
  const canReload = (file: string): boolean => !isInside(OWN_CODE, file) && !file.endsWith(".node");
  const setAside = Object.entries(cache).filter(([file]) => installedRoot(file) === undefined && canReload(file));
  for (const [file] of setAside) delete cache[file];
  const before = new Set(Object.keys(cache));
  try {
    return load();
  } finally {
    const loaded = Object.keys(cache).filter((file) => !before.has(file) && canReload(file));
    for (const file of loaded) {
      const root = installedRoot(file);
      if (root !== undefined && /[\\/]jiti$/.test(root)) continue;
      tracked.push(root === undefined ? file : join(root, "package.json"));
      inputs.track(tracked.at(-1)!);
      delete cache[file];
    }
    for (const [file, module] of setAside) cache[file] = module;
  }
}

/** A module that failed has left `require.cache`, and a missing one never entered it. Mending either must be noticed. */
function trackCauses(error: unknown, config: string, inputs: Inputs): void {
  const report = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  const paths = report.match(/(?:[A-Za-z]:)?[\\/][^\n:()'"]*\.(?:[cm]?[jt]sx?|json)\b/g) ?? [];
  const named = paths.filter((path) => installedRoot(path) === undefined && !isInside(OWN_CODE, path) && statOf(path));
  const missing = /^Cannot find module '(.*)'/.exec(report)?.[1];
  for (const file of new Set([config, ...named])) {
    inputs.track(file);
    if (missing !== undefined) new Resolver(inputs).resolve(missing, dirname(file), "require");
  }
}

/** Running the code drops the first of two equal keys without a word, so look in its text. */
function repeatedKeys(ast: t.File, value: unknown, file: string, text: string): Problem[] {
  const problems: Problem[] = [];
  forEachNode(ast, (node) => {
    if (node.type !== "ObjectExpression") return;
    const seen = new Set<string>();
    for (const property of node.properties) {
      const key = property.type === "ObjectProperty" ? staticKey(property.key, property.computed) : undefined;
      if (key === undefined) continue;
      const isConfigKey = Object.hasOwn(ENTRY_OPTIONS, key) || (isRecord(value) && Object.hasOwn(value, key));
      if (seen.has(key) && isConfigKey) {
        problems.push(duplicateKey(key, locateSpan(file, text, [property.start!, property.end!])));
      }
      seen.add(key);
    }
  });
  return problems;
}
