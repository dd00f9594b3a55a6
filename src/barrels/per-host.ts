import { dirname, isAbsolute } from "node:path";
import type { Graph } from "../exports/graph";
import type { Hop } from "../exports/trace";
import { CODE_FILE } from "../paths/file-kinds";
import { installedRoot, installedRootAt } from "../paths/folders";
import { isRelative, type Host } from "../paths/specifiers";
import { unlessUnreadable } from "../problems/source-error";
import { loaderOf, type Mode } from "../resolve/modes";
import { packageNameOf, type Package } from "../resolve/packages";
import { publicSubpaths } from "../resolve/public-specifiers";
import { positionOf, type Barrel, type DirectImport } from "./direct-import";
import { needsBarrel } from "./exceptions";
import { modesWithin } from "./rivals";
import { declaresNoSideEffects, isFirm, isReplaced } from "./skippable";

/** The ways in which a host could resolve a package's subpaths. Where its barrel is known, those that lead there. */
function modesOfHost(
  specifier: string,
  more: string[],
  found: Package,
  folder: string,
  host: Host,
  { resolver }: Graph,
): Mode[] {
  const isOfHost = (mode: Mode): boolean => {
    const { conditionNames, mainFields } = loaderOf(mode);
    if (!conditionNames.includes(host.syntax)) return false;
    if (host.barrels) return resolver.resolve(specifier, folder, mode) === host.barrels[specifier];
    // A bundler's other conditions follow its target and mode, and Jest's its environment.
    const takesModule = conditionNames.includes("module") || mainFields.includes("module");
    return host.isBundler ? mode === "bundler" || takesModule : mainFields[0] === "main" && !takesModule;
  };
  return [
    ...modesWithin(found, [specifier, ...more], resolver.packages),
    ...(host.isBundler ? ["list" as const] : []),
  ].filter((mode) => isOfHost(mode) && (mode !== "list" || !found.manifest.exports));
}

function installedPackageOf(specifier: string | undefined, folder: string, { resolver }: Graph): Package | undefined {
  const isPlain = specifier !== undefined && !resolver.resolveAlias(specifier, folder, "list");
  const found = isPlain ? resolver.packages.find(specifier, folder) : undefined;
  return found && installedRootAt(found.root) !== undefined ? found : undefined;
}

/** Whether a host takes something else for a package's barrel, or for the path `deep`: an alias, a mock or an external. */
export function isReplacedBy(
  host: Host,
  { module: { specifier }, folder }: Barrel,
  deep: string | undefined,
  graph: Graph,
): boolean {
  const found = installedPackageOf(specifier, folder, graph);
  if (!found) return false;
  if (!host.barrels) return [specifier, deep].some((each) => each !== undefined && host.replaces?.(each));
  const file = host.barrels[specifier!];
  const modes = [...modesWithin(found, [specifier!], graph.resolver.packages), "list" as const];
  return file === undefined || !modes.some((mode) => graph.resolver.resolve(specifier!, folder, mode) === file);
}

/**
 * The import that gives one host the same value as `name` from a package's barrel. Nothing where that cannot be shown.
 * Only a barrel that is declared free of side effects is skipped: bundlers enter such a package anywhere already.
 */
export function targetForHost(
  { module: { specifier }, folder }: Barrel,
  name: string,
  host: Host,
  graph: Graph,
  readsMembersOnly: boolean,
): DirectImport | undefined {
  const { resolver } = graph;
  const found = installedPackageOf(specifier, folder, graph);
  if (!found || needsBarrel(found.manifest, name)) return undefined;
  const modesWith = (...more: string[]): Mode[] => modesOfHost(specifier!, more, found, folder, host, graph);
  const [mode, ...others] = modesWith();
  const file = mode && resolver.resolve(specifier!, folder, mode);
  if (!file || others.some((other) => resolver.resolve(specifier!, folder, other) !== file)) return undefined;

  const hops: Hop[] = [{ file, name }];
  for (
    let next = stepFrom(hops[0]!, mode, graph);
    next && hops.length < MOST_HOPS;
    next = stepFrom(next, mode, graph)
  ) {
    // A Jest test has no server and no client.
    const losesBoundary =
      host.isBundler && graph.summaryOf(hops.at(-1)!.file).isBoundary && !graph.summaryOf(next.file).isBoundary;
    if (losesBoundary) break;
    hops.push(next);
    if (installedRoot(next.file) !== installedRoot(file)) break;
  }
  for (const [index, hop] of [...hops.entries()].slice(1).reverse()) {
    const isCommonJs = CODE_FILE.test(hop.file) && graph.summaryOf(hop.file).format === "commonjs";
    // Bundlers disagree on the default export of CommonJS, and a compiler copies its namespace.
    if (isCommonJs && ((hop.name === "default" && host.syntax === "import") || (hop.name === "*" && !readsMembersOnly)))
      continue;
    const isOwn = installedRoot(hop.file) === installedRoot(file);
    const specifiers = isOwn
      ? publicSubpaths(found, hop.file).map((subpath) => packageNameOf(specifier!) + subpath)
      : isRelative(hop.via!)
        ? []
        : [hop.via!];
    const reaches = (deep: string): boolean =>
      !/[#?%]/.test(deep) &&
      (isOwn
        ? modesWith(deep).every((each) => resolver.resolve(deep, folder, each) === hop.file)
        : resolver.packages.find(deep, folder)?.root ===
            resolver.packages.find(deep, dirname(hops[index - 1]!.file))?.root &&
          !resolver.resolveAlias(deep, folder, "list"));
    const deep = specifiers.find(reaches);
    if (deep)
      return { module: { specifier: deep }, imported: hop.name, position: positionOf(hops.slice(0, index + 1), graph) };
  }
  return undefined;
}

const MOST_HOPS = 20;

/** The module that a barrel takes an export from, if nothing is lost by going there. It does not read that module. */
function stepFrom({ file, name }: Hop, mode: Mode, graph: Graph): Hop | undefined {
  if (name === "*" || !CODE_FILE.test(file) || !declaresNoSideEffects(file, graph) || isReplaced(file, graph))
    return undefined;
  return unlessUnreadable(() => {
    const summary = graph.linksOf(file, name);
    // esbuild's helpers leave a list open, but what they copy is in plain sight.
    const isOpen = summary.isOpen && summary.wholes?.get(name)?.imported !== "*";
    if (isOpen || summary.isConditional || summary.hasSpreads || graph.resolver.siblings.twinsOf(file).length > 0)
      return undefined;
    const link = summary.wholes?.get(name) ?? summary.exports.get(name);
    const via = link ? link.from : graph.starsTo(file, name, mode)[1]?.via;
    const next = via === undefined ? undefined : graph.follow(via, file, mode);
    if (next === undefined || !isAbsolute(next)) return undefined;
    const hop = { file: next, via, name: link?.from === undefined ? name : link.imported };
    // `exports.a = require("./a")` is the default export only of a module that was never an ES module.
    if (summary.wholes?.get(name)?.imported === "default" && graph.inputs.read(next).includes("__esModule"))
      return undefined;
    return !isRelative(via!) || isFirm(file, hop, graph) ? hop : undefined;
  });
}
