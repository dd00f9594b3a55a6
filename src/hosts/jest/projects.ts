import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { statOf } from "../../inputs/probe";
import { entriesIn } from "../../inputs/walk";
import { PACKAGE } from "../../paths/exporter-names";
import { buildError } from "../../problems/build-error";
import { showPath } from "../../problems/phrases";
import { projectNear } from "../../project/babel-settings";

const PICKS_TESTS =
  /^(-o|--(findRelatedTests|onlyChanged|changedSince|lastCommit|changedFilesWithAncestor|watch)(=.*)?)$/;

/** Jest reads the configs of listed projects itself. Without the wrapper, it would silently pick too few of their tests. */
export function refuseUnwrapped(projects: (string | object)[], root: string): void {
  const patterns = projects.filter((each) => typeof each === "string");
  if (patterns.length === 0 || !process.argv.some((arg) => PICKS_TESTS.test(arg))) return;
  const { splitGlob, walkGlob } = require("../../globs/walk") as typeof import("../../globs/walk");
  const { collectFiles } = require("../../project/collect-files") as typeof import("../../project/collect-files");
  const paths = patterns.flatMap((pattern) => {
    const glob = splitGlob(pattern.replace("<rootDir>", ".").replace(/\/$/, ""), root);
    return statOf(glob.root) ? Object.values(walkGlob(glob.root, glob.rest, entriesIn)).flat() : [];
  });
  for (const path of paths) {
    const folder = statOf(path)?.isFile() ? dirname(path) : path;
    const configs =
      path === folder
        ? entriesIn(path).flatMap(({ name }) => (name.startsWith("jest.config.") ? join(path, name) : []))
        : [path];
    const hasText = (file: string, text: string): boolean => readFileSync(file, "utf8").includes(text);
    const isWrapped = configs.some((file) =>
      /bulk-importer|(from |require\()["'][.@]/.test(readFileSync(file, "utf8")),
    );
    if (isWrapped || !collectFiles(folder)!.some((file) => hasText(file, `${projectNear(folder).latest.prefix}/`)))
      continue;
    const cause = `Jest cannot follow the bulk imports in ${showPath(folder)}, and would leave related tests out.`;
    const fix = `Wrap that project's own config with "${PACKAGE}/jest" too.`;
    throw buildError([{ code: "BULK_STALE_CACHE", cause, fix, location: { file: configs[0] ?? folder } }]);
  }
}
