import { dirname, extname } from "node:path";
import { statOf } from "../inputs/probe";
import { CODE_FILE, sharedStem, withoutExtension } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { relativeSpecifier, type Delivery, type MadeUp } from "../paths/specifiers";
import type { Resolver } from "./resolver";

/** Who imports a module. */
export interface Importer extends Delivery {
  file: string;
}

/** How a person would write the import of a path that a glob or `direct` made up. */
export function spell(path: string, { extension, query = "" }: MadeUp, importer: Importer, resolver: Resolver): string {
  if (importer.keepsSources && extension === undefined && importer.compiledTo === undefined)
    return relativeSpecifier(dirname(importer.file), path) + query;
  const own = query === "" && installedRoot(path) === undefined ? CODE_FILE.exec(path)?.[0] : undefined;
  const spelled = own ? withoutExtension(path) + (extension ?? extensionFor(path, own, importer, resolver)) : path;
  const specifier = relativeSpecifier(dirname(importer.file), spelled);
  // To Node's `import` a specifier is a URL. Bundlers and `require` take it for a path.
  const isUrl =
    /[#?%\\\t\r\n]/.test(specifier) &&
    !importer.keepsSources &&
    !importer.isCommonJs &&
    isEsModule(importer.file, resolver);
  return (isUrl ? specifier.replace(/[#?%\\\t\r\n]/g, encodeURIComponent) : specifier) + query;
}

function extensionFor(path: string, own: string, importer: Importer, resolver: Resolver): string {
  if (importer.compiledTo !== undefined) return importer.compiledTo;
  if (!/ts|x/.test(own)) return own;
  const usual = usualExtension(own, importer, resolver);
  if (usual === own) return own;
  // That spelling could reach a neighbour of the same name.
  const stem = withoutExtension(path);
  const hasRival = resolver.siblings
    .versionsOf(sharedStem(path))
    .some((each) => each !== path && withoutExtension(each) === stem);
  return hasRival || (extname(stem) !== "" && statOf(stem)?.isFile()) ? own : usual;
}

/** What the importing file's project writes for a file that is not plain JavaScript. */
function usualExtension(own: string, importer: Importer, resolver: Resolver): string {
  const options = importer.compilerOptions ?? resolver.tsconfigs.including(importer.file)?.config.compilerOptions;
  const scripts = Object.values(resolver.packages.around(dirname(importer.file))?.manifest.scripts ?? {});
  const isCompiled =
    scripts.some((script) => /\bbabel\s.*(-d|--out-dir)\b/.test(script)) ||
    (options?.outDir !== undefined && !options.noEmit && !options.emitDeclarationOnly && options.jsx !== "preserve");
  const isChecked = own !== ".jsx" && options !== undefined;
  const takesOwn = isChecked
    ? options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions
    : !isCompiled;
  if (takesOwn) return own;
  if (/^\.[cm]/.test(own)) return own.replace("ts", "js");
  const keepsJsx = own.endsWith("x") && options?.jsx === "preserve" && options.outDir !== undefined && !options.noEmit;
  const resolvesAsNode = /^node(\d\d|next)$/i.test(options?.module ?? "") || isCompiled;
  return resolvesAsNode && !importer.isCommonJs && isEsModule(importer.file, resolver)
    ? keepsJsx
      ? ".jsx"
      : ".js"
    : "";
}

function isEsModule(file: string, { packages }: Resolver): boolean {
  return (
    /\.m[jt]s$/.test(file) || (!/\.c[jt]s$/.test(file) && packages.around(dirname(file))?.manifest.type === "module")
  );
}
