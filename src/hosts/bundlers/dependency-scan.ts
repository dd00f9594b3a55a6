import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { loadsInText } from "../../exports/loading";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { askBundler, type AskResolver } from "../ask-host";
import type { Expander } from "../expander";
import type { EsbuildBuild } from "./esbuild";

/** Vite's dependency scan runs without the project's plugins. This shows it the real imports, and the files behind them. */
export function dependencyOptions(
  expander: Expander,
  hasRolldown: boolean,
  askerFor?: (importer: string) => AskResolver,
): object {
  const { prefix } = expander.main.refresh();
  const load = async (path: string): Promise<string | undefined> => {
    try {
      const file = resolve(path);
      const code = SCANNED.test(file) && installedRoot(file) === undefined ? await readFile(file, "utf8") : "";
      if (code === "" || !expander.concerns(code, file)) return undefined;
      const host = askerFor && (await askBundler(expander.projectOf(file).latest, askerFor(file)));
      const expansion = expander.expand(code, file, { delivery: { keepsSources: true, host } });
      const text = expansion?.edited.toString();
      // The scan would read a component's scripts alone, and miss what its template brings in.
      return expansion?.file.component
        ? loadsInText(text!.replace(/\bimport\s*\(/g, "import "))
            .map(({ from }) => `import ${JSON.stringify(from)};`)
            .join("")
        : text;
    } catch {
      // It is reported when the file is served.
      return undefined;
    }
  };
  const name = "bulk-importer:scan";
  const setup = (build: EsbuildBuild): void => {
    for (const namespace of ["file", "html"])
      build.onLoad({ filter: SCANNED, namespace }, async ({ path }) => {
        const contents = await load(path);
        return contents === undefined ? undefined : { contents, loader: CODE_FILE.test(path) ? "default" : "js" };
      });
  };
  return {
    exclude: prefix ? [prefix] : [],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, load }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }),
  };
}

const SCANNED = /\.([cm]?[jt]sx?|vue|svelte)$/;
