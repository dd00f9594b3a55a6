import { problemAt } from "../config/document";
import type { Entry } from "../config/model";
import type { Graph } from "../exports/graph";
import { isSameDefinition, type Definition } from "../exports/trace";
import { nameOfDefault } from "../globs/default-name";
import { matchGlob } from "../globs/match";
import { CODE_FILE, isPlatformFile, sharedStem, withoutExtension } from "../paths/file-kinds";
import type { ModuleRef } from "../paths/specifiers";
import { quote, showPath } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { SourceError, unlessUnreadable } from "../problems/source-error";
import { isBindable } from "../syntax/names";
import type { Exported } from "./entry-offers";
import { exportOfFile, exportsOfFiles } from "./file-exports";

/** With these queries Vite gives a file a default export in place of its own. */
const ONLY_DEFAULT = /[?&](raw|url|inline|worker|sharedworker)\b/;

const ASSET_VARIANT = /(@[\d.]+x)?(\.(android|ios|native))?(?=\.(png|jpe?g|gif|webp|bmp)$)/;

/** What one glob entry reads. */
export class GlobSource {
  readonly modules: { module: ModuleRef; files: string[]; isAsset: boolean }[];
  private readonly root: string;
  readonly warnings: Problem[] = [];

  constructor(
    private readonly entry: Entry,
    private readonly graph: Graph,
  ) {
    const { written, exclude, extension, attributes, place } = entry;
    const { matches, root, query, folders } = matchGlob(
      written,
      exclude,
      place.document.folder,
      graph.resolver,
      graph.inputs,
    );
    this.root = root;
    const isModule = graph.resolver.packages.around(root)?.manifest.type === "module";
    // `paths.js` and `paths.windows.js` with other exports are two modules, and Node needs their extensions.
    const apart = matches.flatMap((match) =>
      isModule && !entry.sideEffect && this.shareNoName(match.files)
        ? match.files.map((file) => ({ path: file, files: [file] }))
        : match,
    );
    this.modules = apart.map(({ path, files }) => ({
      module: { path, madeUp: { extension, query } },
      files: files.map((file) => graph.inputs.followLink(file)),
      isAsset:
        !CODE_FILE.test(files[0]!) ||
        attributes?.some(([key]) => key === "type") === true ||
        ONLY_DEFAULT.test(query ?? ""),
    }));
    if (matches.length > 0) return;
    const fix =
      folders.length > 0
        ? `It matches folders, such as ${showPath(folders[0]!)}. Add /* for their files, or /index.* for their index files.`
        : "Correct the pattern. It starts from the config's folder, leaves out tests and stories, and takes a file that is not code only if it names that extension.";
    this.warnings.push({
      ...problemAt(place, "BULK_EMPTY_GLOB", `${quote(written)} matches no file.`, fix),
      warning: true,
    });
  }

  /** The files that are read for their exports. */
  get files(): string[] {
    return this.modules.flatMap(({ files, isAsset }) => (isAsset ? [] : files));
  }

  exports(): Exported[] {
    const made = new Map<string, string>();
    return this.modules.flatMap(({ module, files, isAsset }) => {
      const { attributes } = this.entry;
      const origin = { kind: "import", module, imported: "default", attributes } as const;
      const named = isAsset
        ? []
        : exportsOfFiles(
            files.filter((file) => this.hasNames(file)),
            module,
            this.graph,
            attributes,
          );
      const main: Exported | undefined = isAsset
        ? { name: "default", origin, meaning: "any", files }
        : files.map((file) => exportOfFile(file, "default", module, this.graph, attributes)).find(Boolean);
      const stem = files.length > 1 ? module.path! : withoutExtension(module.path!);
      const defaults = main ? [{ ...main, name: this.nameFor(stem, files[0]!, made) }] : [];
      // The default export of `exports.sum = …` in sum.js is only the object that holds it.
      const isHolder =
        named.some(({ name }) => name === defaults[0]?.name) && this.graph.summaryOf(files[0]!).format === "commonjs";
      if (isHolder) defaults.pop();
      // Metro finds `logo.ios.png` and `logo@2x.png` by a name that no file has.
      const general = isAsset ? module.path!.replace(ASSET_VARIANT, "") : module.path!;
      if (main && general !== module.path && !made.has(general) && !this.graph.inputs.isFile(general)) {
        made.set(general, general);
        defaults.push({
          ...main,
          name: this.nameFor(withoutExtension(general), general, made),
          origin: { ...origin, module: { ...module, path: general } as ModuleRef },
        });
      }
      // The one version of a module is imported without its platform, where that platform's tools build it.
      if (
        main &&
        !isAsset &&
        files.length === 1 &&
        isPlatformFile(module.path!) &&
        !isPlatformFile(this.entry.written)
      ) {
        const path = sharedStem(module.path!);
        defaults.push({
          ...main,
          name: this.nameFor(path, files[0]!, made),
          origin: { ...origin, module: { path, madeUp: {} } },
        });
      }
      return [...named, ...defaults.filter(({ name }) => name !== "" && name !== "default")];
    });
  }

  /** The name of a file's default export. `made` has the file of each name that the template has given so far. */
  private nameFor(stem: string, file: string, made: Map<string, string>): string {
    const { as: template, masks } = this.entry;
    const name = nameOfDefault(stem, template, this.root);
    if (template === undefined || masks.has(name)) return name;
    const refuse = (fault: string, fix: string): never => {
      throw new SourceError(
        "BULK_CONFIG_INVALID",
        `The template ${quote(template)} names ${showPath(file)} ${quote(name)}, ${fault}`,
        [],
        `${fix}, rename the file, or leave it out with \`exclude\`.`,
      );
    };
    if (!isBindable(name))
      refuse("which no variable can be called", 'Give the template a case and a prefix, as in "Icon{name:pascal}"');
    const rival = made.get(name) ?? file;
    const originalOf = (each: string): Definition | undefined =>
      CODE_FILE.test(each) ? this.graph.originalOf(each, "default") : { kind: "variable", file: each, name: "default" };
    if (rival !== file && !isSameDefinition(originalOf(rival), originalOf(file)))
      refuse(`as it does ${showPath(rival)}`, "Use {path:pascal} in the template");
    made.set(name, file);
    return name;
  }

  private shareNoName(files: string[]): boolean {
    if (files.length < 2 || isPlatformFile(files[0]!)) return false;
    const lists = files.map((file) => unlessUnreadable(() => this.graph.summaryOf(file)));
    const names = lists.flatMap((summary) => [...(summary?.exports.keys() ?? [])]);
    return (
      lists.every((summary) => summary?.exports.size && summary.stars.length === 0) &&
      new Set(names).size === names.length
    );
  }

  /** `module.exports = …` is no fault here: it has a default export to give. */
  private hasNames(file: string): boolean {
    const { unlistable, exports, stars } = this.graph.summaryOf(file);
    return unlistable === undefined || stars.length > 0 || [...exports.keys()].some((name) => name !== "default");
  }
}
