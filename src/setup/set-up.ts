import { Inputs } from "../inputs/inputs";
import { Packages, type Package } from "../resolve/packages";
import { setUpBabel } from "./babel";
import { setUpBundlers } from "./bundlers";
import { setUpLinters } from "./linters";
import { PackageSetup, type FileChanges } from "./package-setup";
import { adviseOnOtherTools, setUpTestRunners } from "./runners";
import { setUpTypeScript } from "./typescript";
import { workspacesOf } from "./workspaces";

/** Works out the edits that make one package's tools expand bulk imports. */
export function setUpPackage(
  { root, manifest }: Package,
  configFolder: string,
  changes: FileChanges = new Map(),
): PackageSetup {
  const setup = new PackageSetup(root, manifest, configFolder, changes);
  for (const step of [setUpTypeScript, setUpLinters, setUpBundlers, setUpBabel, setUpTestRunners, adviseOnOtherTools])
    step(setup);
  return setup;
}

/** The package of a folder, or an empty one there. */
export function packageAt(root: string): Package {
  return new Packages(new Inputs()).at(root) ?? { root, manifest: {} };
}

/** The root, the workspaces that have bulk imports, and those that depend on these and so may load their sources. */
export function packagesToSetUp(root: Package, hasBulkImports: (folder: string) => boolean): Package[] {
  const all = workspacesOf(root).map(packageAt);
  const found = new Set(all.filter((each) => hasBulkImports(each.root)));
  const pointsAtSources = ({ manifest }: Package): boolean =>
    /(?<!\.d)\.tsx?"|\bsrc\//.test(JSON.stringify([manifest.exports, (manifest as { main?: string }).main]));
  // The set grows while it is walked.
  for (const used of found) {
    for (const other of pointsAtSources(used) ? all : []) {
      const { dependencies, devDependencies, peerDependencies } = other.manifest;
      if ((used.manifest.name ?? "") in { ...dependencies, ...devDependencies, ...peerDependencies }) found.add(other);
    }
  }
  return [root, ...found];
}
