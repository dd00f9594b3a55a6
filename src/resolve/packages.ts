import { realpathSync } from "node:fs";
import Module from "node:module";
import { basename, join, resolve } from "node:path";
import { Memo } from "../collections/memo";
import { decodeLoosely } from "../inputs/decode";
import type { Inputs } from "../inputs/inputs";
import { statOf } from "../inputs/probe";
import { askOnce } from "../inputs/steady";
import { foldersUpFrom, installedRootAt } from "../paths/folders";

export interface Manifest {
  name?: string;
  exports?: unknown;
  sideEffects?: unknown;
  browser?: unknown;
  babel?: unknown;
  bulk?: unknown;
  type?: string;
  types?: string;
  typings?: string;
  imports?: unknown;
  "react-native"?: unknown;
  scripts?: Record<string, string>;
  private?: boolean;
  packageManager?: string;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: object;
  devDependencies?: object;
  peerDependencies?: object;
  optionalDependencies?: object;
  typesVersions?: Record<string, Record<string, string[]>>;
}

export interface Package {
  /** The real folder, past any link. */
  root: string;
  manifest: Manifest;
}

interface PlugAndPlay {
  findPnpApi(issuer: string): { resolveToUnqualified(request: string, issuer: string, options?: object): string };
}

export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** `@types/scope__name/sub` for `@scope/name/sub`. */
export function typesSpecifierOf(specifier: string): string {
  return `@types/${specifier.replace(/^@([^/]*)\//, "$1__")}`;
}

export class Packages {
  private readonly byName = new Memo<Package | undefined>();
  private readonly nearest = new Memo<Package | undefined>();
  private readonly byFolder = new Memo<Package | undefined>();

  constructor(private readonly inputs: Inputs) {}

  /** The package that `specifier` names when imported from `folder`. */
  find(specifier: string, folder: string): Package | undefined {
    const name = packageNameOf(specifier);
    return this.byName.get([folder, name], () => this.search(name, folder));
  }

  /** The nearest package.json at or above `folder`. */
  around(folder: string): Package | undefined {
    return this.nearest.get([folder], () => {
      for (const root of foldersUpFrom(installedRootAt(folder) ?? folder)) {
        const found = this.at(root);
        if (found) return found;
      }
      return undefined;
    });
  }

  private search(name: string, from: string): Package | undefined {
    if (name === "" || /^[#.]|:/.test(name)) return undefined;
    if (process.versions.pnp) return this.searchPlugAndPlay(name, from);
    const isInstalled = installedRootAt(from) !== undefined;
    for (const folder of foldersUpFrom(from)) {
      if (basename(folder) === "node_modules") continue;
      const link = join(folder, "node_modules", name);
      if (statOf(join(link, "package.json"))) {
        // By the link too: under pnpm an upgrade moves the link and may leave the old files.
        this.inputs.track(join(link, "package.json"));
        return this.at(realpathSync.native(link));
      }
      if (!isInstalled) this.inputs.expectAbsent(join(link, "package.json"));
    }
    return undefined;
  }

  /** Yarn keeps packages in archives, and says where in one file that every install rewrites. */
  private searchPlugAndPlay(name: string, from: string): Package | undefined {
    try {
      const issuer = join(from, "/");
      const api = (Module as unknown as PlugAndPlay).findPnpApi(issuer);
      this.inputs.track(api.resolveToUnqualified("pnpapi", issuer));
      return this.at(resolve(api.resolveToUnqualified(name, issuer, { considerBuiltins: false })));
    } catch {
      // Not a dependency of that folder's package.
      return undefined;
    }
  }

  at(root: string): Package | undefined {
    const file = join(root, "package.json");
    return this.byFolder.get([root], () =>
      this.inputs.isFile(file) ? { root, manifest: this.read(file) } : undefined,
    );
  }

  private read(file: string): Manifest {
    try {
      return (JSON.parse(decodeLoosely(this.inputs.readTracked(file))) as Manifest | null) ?? {};
    } catch {
      // The resolver reports a broken package.json where it matters.
      return {};
    }
  }
}

const LOCKFILES = ["package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

/** Any install rewrites the lockfile, also one that puts another copy of a package nearer to some file. */
export function trackLockfile(start: string, inputs: Inputs): void {
  for (const folder of foldersUpFrom(start)) {
    const file = LOCKFILES.map((name) => join(folder, name)).find(statOf);
    if (file !== undefined) return inputs.track(file);
    if (folder === inputs.boundary) return;
  }
}

/** The nearest folder at or above `start` that has packages of its own. */
export function installFolderOf(start: string): string | undefined {
  const marker = process.versions.pnp ? "package.json" : "node_modules";
  return askOnce(installFolderOf, start, () =>
    [...foldersUpFrom(start)].find((folder) => statOf(join(folder, marker))),
  );
}

/** `./sub` for `name/sub`, and `.` for `name`. */
export function subpathOf(specifier: string): string {
  return `.${specifier.slice(packageNameOf(specifier).length)}`;
}
