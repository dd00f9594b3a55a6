import { basename, dirname, join, resolve } from "node:path";
import type * as Babel from "@babel/core";
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { isRelative } from "../paths/specifiers";
import { asIfRunAt, babelConfigsAbove } from "./babel-configs";
import { findTool, toolOf } from "./tools";

type Substitute = string | string[] | ((match: RegExpExecArray) => string);

/** The options of one entry of babel-plugin-module-resolver, with an absolute `cwd`. */
export interface BabelAlias {
  cwd: string;
  root?: string | string[];
  alias?: Record<string, Substitute> | Record<string, Substitute>[];
}

export function babelAliasOf({ cwd, root, alias }: Partial<BabelAlias>, folder: string): BabelAlias {
  return { cwd: cwd === undefined || /^(babelrc|packagejson)$/.test(cwd) ? folder : resolve(folder, cwd), root, alias };
}

/** What babel-plugin-module-resolver will make of a specifier. */
export class BabelAliases {
  private readonly byFolder = new Memo<BabelAlias[]>();

  constructor(
    private readonly inputs: Inputs,
    private readonly given: BabelAlias[] | undefined,
  ) {}

  of(specifier: string, folder: string): string[] {
    return this.at(folder).flatMap(({ cwd, root = [], alias = [] }) => [
      ...substitutesFor(specifier, [alias].flat()).map((each) => (isRelative(each) ? resolve(cwd, each) : each)),
      ...[root]
        .flat()
        .flatMap((each) => this.foldersOf(resolve(cwd, each)))
        .map((each) => join(each, specifier)),
    ]);
  }

  at(folder: string): BabelAlias[] {
    return this.given ?? this.byFolder.get([folder], () => this.read(folder));
  }

  /** A root may end in `/*` or `/**`. */
  private foldersOf(root: string): string[] {
    const stars = basename(root);
    if (stars !== "*" && stars !== "**") return [root];
    const below = this.inputs
      .list(dirname(root))
      .filter((entry) => entry.isDirectory() && entry.name !== "node_modules");
    const folders = below.map(({ name }) => join(dirname(root), name)).sort();
    return stars === "*" ? folders : [dirname(root), ...folders.flatMap((each) => this.foldersOf(join(each, stars)))];
  }

  private read(folder: string): BabelAlias[] {
    if (findTool("babel-plugin-module-resolver", folder) === undefined) return [];
    const configs = babelConfigsAbove(folder, this.inputs);
    for (const file of configs) this.inputs.track(file);
    try {
      // A partial config runs no plugin, so this one is not started again.
      const babel = toolOf("@babel/core", folder) as { loadPartialConfigSync: typeof Babel.loadPartialConfig };
      const items = (babel.loadPartialConfigSync(asIfRunAt(join(folder, "index.js")))?.options.plugins ??
        []) as Babel.ConfigItem[];
      return items
        .filter(({ file }) => file?.resolved.includes("babel-plugin-module-resolver"))
        .map(({ options, dirname: home }) => babelAliasOf(options || {}, home));
    } catch {
      // No Babel, or a config that loads only asynchronously. A build then hands over its own aliases.
      return [];
    }
  }
}

/** The first key that matches decides. One with `^` or `$` is a regular expression. */
function substitutesFor(specifier: string, lists: Record<string, Substitute>[]): string[] {
  for (const [key, value] of lists.flatMap((list) => Object.entries(list))) {
    const isPattern = key.startsWith("^") || key.endsWith("$");
    const match = new RegExp(isPattern ? key : `^${key.replace(/\W/g, "\\$&")}(/.*|)$`).exec(specifier);
    if (!match) continue;
    if (typeof value === "function") return [value(match)];
    return [value]
      .flat()
      .map((text) =>
        isPattern ? text.replace(/\\(\d+)/g, (_, group: string) => match[Number(group)] ?? "") : text + match[1],
      );
  }
  return [];
}
/** Equal for equal aliases. */
export function describeAliases(aliases: BabelAlias[]): string {
  return JSON.stringify(aliases, (_, value: unknown) => (typeof value === "function" ? String(value) : value));
}
