import { basename, dirname, join, relative } from "node:path";
import picomatch from "picomatch";
import { statOf } from "../inputs/probe";
import { readText } from "../inputs/read-text";
import { allFilesBelow } from "../inputs/walk";
import { foldersUpFrom } from "../paths/folders";
import { toPosix } from "../paths/specifiers";
import type { Package } from "../resolve/packages";

/** The folders of a monorepo's packages. Empty for any other project. */
export function workspacesOf({ root, manifest: { workspaces } }: Package): string[] {
  const pnpm = join(root, "pnpm-workspace.yaml");
  const listed = statOf(pnpm)
    ? ((require("yaml") as typeof import("yaml")).parse(readText(pnpm)) as { packages?: string[] } | null)
    : workspaces;
  const patterns = ((Array.isArray(listed) ? listed : listed?.packages) ?? []).map((each) =>
    each.replace(/^(!?)\.\/|\/$/g, "$1"),
  );
  if (patterns.length === 0) return [];
  const excluded = patterns.flatMap((each) => (each.startsWith("!") ? each.slice(1) : []));
  const matches = picomatch(
    patterns.filter((each) => !each.startsWith("!")),
    { ignore: excluded },
  );
  const manifests = allFilesBelow(root).filter((file) => basename(file) === "package.json");
  return manifests
    .map((file) => dirname(file))
    .filter((folder) => folder !== root && matches(toPosix(relative(root, folder))));
}

const LOCKS = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock", npm: "package-lock.json" };

/** How the project's package manager installs a tool, and how it runs one. */
export function packageManagerOf({ root, manifest }: Package): { install: string; run: string } {
  const locked = [...foldersUpFrom(root)].flatMap(
    (folder) => Object.entries(LOCKS).find(([, lock]) => statOf(join(folder, lock)))?.[0] ?? [],
  );
  const name = /^(pnpm|yarn|bun|npm)@/.exec(manifest.packageManager ?? "")?.[1] ?? locked[0] ?? "npm";
  return name === "npm"
    ? { install: "npm install --save-dev", run: "npx" }
    : { install: `${name} add -D`, run: name === "bun" ? "bunx" : name };
}
