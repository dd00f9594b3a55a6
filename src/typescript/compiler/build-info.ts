import { dirname, relative, resolve } from "node:path";
import { configFolderOf } from "../../config/find";
import { CODE_FILE } from "../../paths/file-kinds";
import { toPosix } from "../../paths/specifiers";
import type { Twins } from "../twins";
import type { CompiledFiles } from "./files";

/** `tsc -b` goes by the times of its own inputs, so a build-info file also holds the fingerprint of each config. */
interface BuildInfo {
  version?: string;
  bulkImporter?: [folder: string, config: string | null, fingerprint: string][];
  /** For each folder with bulk imports, that of its config. */
  bulkImporterHomes?: [folder: string, home: string][];
}

/** `tsBuildInfoFile` can give it any name. */
export function isBuildInfo(name: string, text: string): boolean {
  return (
    name.endsWith(".tsbuildinfo") ||
    (!CODE_FILE.test(name) && /^\{"(fileNames|root)":/.test(text) && /"version":"[^"]*"\}$/.test(text.slice(-100)))
  );
}

export function stampedBuildInfo(name: string, text: string, { twins, read }: CompiledFiles): string {
  const folders = new Set(
    [...read].flatMap(([file, { twin }]) => (twin ? toPosix(relative(dirname(name), dirname(file))) : [])),
  );
  const bulkImporterHomes = [...folders].map((folder) => [folder, homeOf(folder, name)]);
  const bulkImporter = twins.known.map(({ request: { folder, config }, latest }) => [
    toPosix(relative(dirname(name), folder)),
    typeof config === "string" ? config : null,
    latest.fingerprint,
  ]);
  const { version, ...rest } = JSON.parse(text) as BuildInfo;
  return JSON.stringify({ ...rest, bulkImporter, bulkImporterHomes, version });
}

/** One from another config, or from plain tsc, passes for one of another version of TypeScript. */
export function checkedBuildInfo(name: string, text: string, twins: Twins): string {
  try {
    const info = JSON.parse(text) as BuildInfo;
    const isFresh = info.bulkImporter?.every(
      ([folder, config, fingerprint]) =>
        twins.projectAt({ folder: resolve(dirname(name), folder), config: config ?? undefined }).latest.fingerprint ===
        fingerprint,
    );
    const hasMoved = info.bulkImporterHomes?.some(([folder, home]) => homeOf(folder, name) !== home);
    return isFresh && !hasMoved
      ? text
      : JSON.stringify({ ...info, version: `${info.version} with other bulk imports` });
  } catch {
    // tsc builds anew after a broken one.
    return text;
  }
}

/** Both folders are paths from the build-info file. */
function homeOf(folder: string, name: string): string {
  const home = configFolderOf(resolve(dirname(name), folder));
  return home === undefined ? "" : toPosix(relative(dirname(name), home)) || ".";
}
