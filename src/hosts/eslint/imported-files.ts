import { extname } from "node:path";
import type { Rule } from "eslint";
import { applyEdits } from "../../emit/text/text-editor";
import { CODE_FILE } from "../../paths/file-kinds";
import { toolOf } from "../../resolve/tools";
import { namedProject } from "./analysis";
import { twinForLint } from "./processor";

type Parsers = Record<string, string[]>;
type AnyParser = Partial<{
  parse(text: string, options: object): object;
  parseForESLint(text: string, options: object): object;
  VisitorKeys: object;
}>;

/** What the file that is being linted would have its imports parsed with. */
let current: { context: Rule.RuleContext; parsers: Parsers } | undefined;
const originals = new WeakMap<object, Parsers>();

/**
 * eslint-plugin-import and import-x read imported files from the disk themselves, for `no-cycle` and `named`.
 * This makes them parse those with this module, which gives their twins to the parser that they would have used.
 */
export function showTwinsToImportPlugins(context: Rule.RuleContext): void {
  const { settings } = context;
  if (!originals.has(settings) && Object.isExtensible(settings)) {
    originals.set(settings, {
      ...(settings["import/parsers"] as Parsers),
      ...(settings["import-x/parsers"] as Parsers),
    });
    for (const plugin of ["import", "import-x"]) {
      const own = settings[`${plugin}/parsers`] as Parsers | undefined;
      // A further extension would make the plugin read files that it passes over now.
      const read = [
        ...((settings[`${plugin}/extensions`] as string[] | undefined) ?? [".js", ".mjs", ".cjs"]),
        ...Object.values(own ?? {}).flat(),
      ];
      const value = { [__filename]: read.filter((extension) => CODE_FILE.test(extension)), ...own };
      // ESLint's cache is keyed on the JSON of the settings, which must stay the same.
      Object.defineProperty(settings, `${plugin}/parsers`, {
        value: Object.defineProperty(value, "toJSON", { value: () => own }),
        enumerable: own !== undefined,
      });
    }
  }
  current = { context, parsers: originals.get(settings) ?? {} };
}

export function parseForESLint(text: string, options: { filePath: string }): object {
  const { context, parsers } = current!;
  const name = Object.keys(parsers).find((each) => parsers[each]!.includes(extname(options.filePath)));
  const parser = ((name && toolOf(name, context.cwd)) ?? context.languageOptions.parser) as AnyParser;
  const code = applyEdits(text, twinForLint(text, options.filePath, namedProject(context))?.edits ?? []);
  return (
    parser.parseForESLint?.(code, options) ?? { ast: parser.parse!(code, options), visitorKeys: parser.VisitorKeys }
  );
}
