import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { TsConfigResult } from "get-tsconfig" with { "resolution-mode": "import" };
import type { Catalog } from "../catalog/catalog";
import { groupBy } from "../collections/group-by";
import { problemAt } from "../config/document";
import { statOf } from "../inputs/probe";
import { entriesIn, isPassedOver } from "../inputs/walk";
import { toPosix } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import type { Tsconfigs } from "../resolve/tsconfig";
import { DEFAULT_FOLDER, HEADER } from "./header";
import { typingsOf } from "./typings";

/** The tsconfig of a project's sources. In Vite's template that is tsconfig.app.json, and not the one that lists it. */
export function sourcesTsconfigOf(folder: string, tsconfigs: Tsconfigs): TsConfigResult | undefined {
  const samples = ["src/index.ts", "app/index.ts", "lib/index.ts", "index.ts"].map((name) => join(folder, name));
  return samples.map((file) => tsconfigs.including(file)).find(Boolean) ?? tsconfigs.governing(folder)[0];
}

/** What is left to do so that TypeScript sees the declarations in `folder`; nothing if it does. */
export function includeStep(
  folder: string,
  tsconfig: TsConfigResult | undefined,
  tsconfigs: Tsconfigs,
): string | undefined {
  if (tsconfig && tsconfigs.includes(tsconfig, join(folder, "globals.d.ts"))) return undefined;
  const path = toPosix(relative(tsconfig ? dirname(tsconfig.path) : process.cwd(), folder));
  return `Add ${quote(path)} to "include" in ${tsconfig ? showPath(tsconfig.path) : "your tsconfig.json"}.`;
}

/** Plain tsc would write `bulk/` imports and generated names into a package's own declarations. */
export function leakWarnings(folder: string, { config, sources }: Catalog): Problem[] {
  const { tsconfigs, packages } = sources.graph.resolver;
  const scripts = Object.values(packages.around(config.folder)?.manifest.scripts ?? {}).join("\n");
  const plainRuns = scripts.match(/(?<!bulk-importer\s+)\btsc\b[^&;|\n]*/g) ?? [];
  if (scripts.includes("bulk-importer tsc") && plainRuns.every((run) => run.includes("--noEmit"))) return [];
  const asksInScript = plainRuns.some((run) => /\s(-d|--declaration|--emitDeclarationOnly)(\s|$)/.test(run));
  const beside = readdirSync(config.folder)
    .filter((name) => /^tsconfig\..+\.json$/.test(name))
    .flatMap((name) => tsconfigs.read(join(config.folder, name)));
  const all = new Map([...tsconfigs.governing(config.folder), ...beside].map((tsconfig) => [tsconfig.path, tsconfig]));
  return [...all.values()].flatMap((tsconfig) => {
    const { declaration, composite, emitDeclarationOnly, noEmit } = tsconfig.config.compilerOptions ?? {};
    if (
      noEmit ||
      !(declaration || composite || emitDeclarationOnly || asksInScript) ||
      !tsconfigs.includes(tsconfig, join(folder, "globals.d.ts"))
    )
      return [];
    return {
      code: "BULK_DECLARATIONS_LEAK",
      warning: true,
      location: { file: tsconfig.path },
      cause: `This tsconfig includes ${showPath(folder)} and emits declarations. Plain tsc writes bulk imports and generated names into them, which no user of the package can resolve.`,
      fix: `Build with \`bulk-importer tsc -p ${showPath(tsconfig.path)}\`, and run \`bulk-importer check --published\` before you publish.`,
    };
  });
}

/** What `check` says of the generated declarations, in a project whose TypeScript goes by them. */
export function declarationWarnings(catalog: Catalog): Problem[] {
  const { config, sources } = catalog;
  const all = sources.graph.resolver.tsconfigs.governing(config.folder);
  const below = (folder: string): string[] =>
    entriesIn(folder).flatMap((entry) =>
      entry.isDirectory() && !isPassedOver(entry.name) ? join(folder, entry.name) : [],
    );
  const folders = below(config.folder)
    .flatMap((folder) => [folder, ...below(folder)])
    .filter(holdsDeclarations);
  const hasPlugin = JSON.stringify(all.map((each) => each.config.compilerOptions?.plugins)).includes("bulk-importer");
  const leaks = [...new Set([join(config.folder, DEFAULT_FOLDER), ...folders])].flatMap((folder) =>
    hasPlugin && !folders.includes(folder) ? [] : leakWarnings(folder, catalog),
  );
  if (folders.length === 0 && (all.length === 0 || hasPlugin)) return leaks;
  const offers = catalog
    .readableExporters(false)
    .flatMap(({ specifier, offers }) => [...offers.values()].map(([offer]) => ({ specifier, offer: offer! })));
  const clashes = [...groupBy(offers, ({ offer }) => offer.name).values()].flatMap(([first]): Problem[] => {
    const { specifier, offer } = first!;
    const reason = typingsOf(catalog).installedGlobal(offer.name);
    if (reason === undefined) return [];
    const cause = `With the generated declarations, TypeScript takes a bare ${offer.name} for another: ${reason}.`;
    return [
      {
        ...problemAt(
          offer.place,
          "BULK_GLOBAL_TYPE",
          cause,
          `Write import { ${offer.name} } from ${quote(specifier)}, or check types with \`bulk-importer tsc\`.`,
        ),
        warning: true,
      },
    ];
  });
  return [...leaks, ...clashes];
}

function holdsDeclarations(folder: string): boolean {
  const file = join(folder, "globals.d.ts");
  return statOf(file)?.isFile() === true && readFileSync(file, "utf8").startsWith(HEADER.trimEnd());
}
