import { join } from "node:path";
import { inline } from "../config/format";
import { DEFAULT_FOLDER } from "../declarations/header";
import { sourcesTsconfigOf } from "../declarations/tsconfigs";
import { Inputs } from "../inputs/inputs";
import { PLUGIN_NAME } from "../paths/exporter-names";
import { quote } from "../problems/phrases";
import { findTool } from "../resolve/tools";
import { Tsconfigs } from "../resolve/tsconfig";
import { valueAt, withItem } from "./json-config";
import type { PackageSetup } from "./package-setup";
import { runPattern } from "./scripts";

/** Tells whether the package's tools need the generated declarations, and so comes before the bundlers. */
export function setUpTypeScript(setup: PackageSetup): void {
  const tsconfigs = new Tsconfigs(new Inputs());
  const tsconfig = setup.names.includes("tsconfig.json") ? sourcesTsconfigOf(setup.root, tsconfigs) : undefined;
  const manifest = findTool("typescript/package.json", setup.root);
  const isNative = !!manifest && parseInt((require(manifest) as { version: string }).version) >= 7;
  // TypeScript 7 cannot watch on twins, and can check with the declarations.
  setup.editScripts((script) =>
    isNative && /\s(-w|--watch)\b/.test(script)
      ? script
      : script.replace(runPattern("tsc", "g"), "$1bulk-importer tsc"),
  );
  setup.hasCompiler ||= setup.runsOf("tsc|bulk-importer tsc").length > 0;
  if (!tsconfig) return;

  const { path: file, config } = tsconfig;
  const { plugins, declaration, composite, noEmit } = config.compilerOptions ?? {};
  /** A list of its own would hide the one that it extends. */
  const add = (path: string[], inherited: unknown[], value: unknown, mark: string): void =>
    setup.edit({ file, advice: `Add ${inline(value)} to ${path.join(".")}.`, isBlocking: false }, mark, (text) =>
      [...(valueAt(text, path) ? [] : inherited), value].reduce<string>((all, each) => withItem(all, path, each), text),
    );
  if (!JSON.stringify(plugins ?? []).includes(PLUGIN_NAME))
    add(["compilerOptions", "plugins"], plugins ?? [], { name: PLUGIN_NAME }, PLUGIN_NAME);

  const isReadAsWritten =
    setup.runsOf("typedoc").length > 0 ||
    setup
      .configsOf(/eslint(rc|\.config)/)
      .some((each) => /projectService|\bproject\W?:|TypeChecked|type-check/.test(setup.textOf(each)));
  const emits = !noEmit && (declaration === true || composite === true);
  // The declarations of a whole monorepo would draw the other packages' sources in.
  if (!isReadAsWritten && (emits || setup.configFolder !== setup.root)) return;
  setup.needsGenerated = true;
  const folder = setup.generated(file);
  if (!tsconfigs.includes(tsconfig, join(setup.configFolder, DEFAULT_FOLDER, "globals.d.ts")))
    add(["include"], config.include ?? (config.files ? [] : ["**/*"]), folder, quote(folder));
}
