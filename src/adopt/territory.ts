import { readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import ignore from "ignore";
import { Memo } from "../collections/memo";
import { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { allFilesBelow, entriesIn } from "../inputs/walk";
import { entryTargetsOf } from "../lint/published";
import { foldersUpFrom, isInside } from "../paths/folders";
import { toPosix } from "../paths/specifiers";
import { showPath } from "../problems/phrases";
import { matchPattern } from "../resolve/modes";
import type { Manifest, Package } from "../resolve/packages";
import { Resolver } from "../resolve/resolver";
import type { PackageSetup } from "../setup/package-setup";
import { packageAt, setUpPackage } from "../setup/set-up";
import { workspacesOf } from "../setup/workspaces";

const OWN_BUILD = /^(babel|vite|webpack|rspack|rollup|next|metro|docusaurus|astro|nuxt|gatsby|svelte)[.-]config\./;
const SIDE_PROJECT = /^(examples?|docs?|demos?|website|www|playgrounds?|sandbox|fixtures?|templates?)$/;

/** Knows which files must keep plain imports, because a tool would take or ship them as they are written. */
export class Territory {
  private readonly root: Package;
  private readonly workspaces: string[];
  private readonly byFolder = new Memo<string>();
  private readonly setups = new Memo<{ setup: PackageSetup; shipped: Set<string> }>();

  /** `loadsOf` gives the files that a file imports, for types too. With `ignoresTools`, the user answers for the tools. */
  constructor(
    root: string,
    private readonly loadsOf: (file: string) => string[],
    private readonly ignoresTools: boolean,
  ) {
    this.root = packageAt(root);
    this.workspaces = workspacesOf(this.root);
  }

  /** The folder of the package, or of the nested project, that a file belongs to. */
  ownerOf(file: string): string {
    const { root } = this.root;
    const isProject = (folder: string): boolean =>
      (dirname(folder) === root &&
        /^(examples?|docs?|demos?|scripts)$/.test(basename(folder)) &&
        !this.workspaces.some((each) => isInside(folder, each))) ||
      (entriesIn(folder).some(({ name }) => name === "package.json" || OWN_BUILD.test(name)) && !isOnlyAType(folder));
    return this.byFolder.get(
      [dirname(file)],
      () =>
        (isInside(root, file)
          ? [...foldersUpFrom(dirname(file))].find((folder) => folder === root || isProject(folder))
          : undefined) ?? root,
    );
  }

  /** Why a file must stay as it is. `hasPlugin` says that its Babel config lists the plugin. */
  objectionTo(file: string, hasPlugin: boolean): string | undefined {
    const owner = this.ownerOf(file);
    const { setup, shipped } = this.setupOf(owner);
    if (owner !== this.root.root && !this.isTakenIn(setup, hasPlugin))
      return `${showPath(owner)} has a build of its own, or none, and the plugin does not run there. To convert it, run init --write and adopt in it`;
    if (shipped.has(file))
      return `the entry fields of ${showPath(join(owner, "package.json"))} lead its users to the sources, and they have no plugin. Point those fields at the build`;
    const steps = this.ignoresTools ? [] : setup.manual.filter(({ isBlocking }) => isBlocking);
    if (steps.length === 0) return undefined;
    return `a tool would not expand them. Do this first, or pass --anyway:\n${steps.map((step) => `  - ${showPath(step.file)}: ${step.advice}`).join("\n")}\nThe files`;
  }

  /** What is left to do for the package of a file that was converted. */
  stepsFor(file: string): string[] {
    const { setup } = this.setupOf(this.ownerOf(file));
    const files = [...setup.changes.keys()].map(showPath);
    return [
      ...(files.length > 0 ? [`Run \`bulk-importer init --write\`. It sets up ${files.join(", ")}.`] : []),
      ...(setup.hasCompiler ? [] : ['List the plugin in your Babel config: "plugins": ["bulk-importer"]']),
      ...(isPublished(setup.manifest) ? ["After the next build, run `bulk-importer check --published`."] : []),
    ];
  }

  private isTakenIn(setup: PackageSetup, hasPlugin: boolean): boolean {
    const configs = setup.configsOf(/\.config\.|^\.babelrc/);
    if (configs.some((file) => /bulk-importer/.test(statOf(file) ? readFileSync(file, "utf8") : ""))) return true;
    if (!setup.names.includes("package.json")) return false;
    const isSide = toPosix(relative(this.root.root, setup.root))
      .split("/")
      .some((step) => SIDE_PROJECT.test(step));
    if (this.workspaces.includes(setup.root)) return !isSide;
    // A package with no tools of its own is built by those above it.
    return hasPlugin && !isSide && !setup.hasCompiler && setup.commands.length === 0;
  }

  private setupOf(folder: string): { setup: PackageSetup; shipped: Set<string> } {
    return this.setups.get([folder], () => {
      const own = packageAt(folder);
      const shipped = new Set(isPublished(own.manifest) ? entryFilesOf(own) : []);
      // The set grows while it is walked.
      for (const file of shipped) for (const next of this.loadsOf(file)) shipped.add(next);
      return { setup: setUpPackage(own, this.root.root), shipped };
    });
  }
}

/** `{ "type": "module" }` makes no project. */
function isOnlyAType(folder: string): boolean {
  const keys = Object.keys(packageAt(folder).manifest);
  return keys.length > 0 && keys.every((key) => /^(type|sideEffects|main|module|types)$/.test(key));
}

function isPublished(manifest: Manifest): boolean {
  return manifest.name !== undefined && manifest.private !== true;
}

/** The files that the entry fields name, if npm would ship them. A build's output is among them, but is never converted. */
function entryFilesOf({ root, manifest }: Package): string[] {
  const { publishConfig, files, ...fields } = manifest as Manifest & { publishConfig?: object; files?: string[] };
  const resolver = new Resolver(new Inputs());
  const rules = files && ignore().add(files.map((each) => each.replace(/^(!?)\.?\/?/, "$1/")));
  const isShipped = (file: string): boolean =>
    isInside(root, file) && (rules?.ignores(toPosix(relative(root, file))) ?? true);
  // npm publishes nothing without a version, so an index.js is then an app's.
  return entryTargetsOf({ ...(!("version" in fields) && { main: undefined }), ...fields, ...publishConfig })
    .flatMap((target) =>
      target.includes("*")
        ? allFilesBelow(root).filter((file) => matchPattern(join(root, target), file) !== undefined)
        : (resolver.findFile(join(root, target), "list") ?? []),
    )
    .filter(
      (file) =>
        isShipped(file) || file === resolver.findFile(join(root, (manifest as { main?: string }).main ?? "."), "list"),
    );
}
