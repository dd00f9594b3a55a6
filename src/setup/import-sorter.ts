import { dirname } from "node:path";
import type { ESLint } from "eslint";
import { Memo } from "../collections/memo";
import { searchedFolders } from "../config/find";
import { entriesIn } from "../inputs/walk";
import { ownTool } from "../resolve/tools";
import { biomeFor } from "./formatter";

const SORTS_IMPORTS =
  /(^|\/)(sort-(named-)?imports|consistent-type-specifier-style)$|(import|sort|^i\b)[^/]*\/(order|imports)$/;

/** Puts imports in the order that the project's ESLint rules or its Biome ask for. */
export class ImportSorter {
  private readonly linters = new Memo<Promise<ESLint>>();

  /** The same text where no such rule applies. */
  async sorted(file: string, text: string, before: string): Promise<string> {
    const organize = biomeFor(file, "check", "--write", "--linter-enabled=false", "--formatter-enabled=false");
    if (organize && (await organize(before)) === before) return organize(text);
    const cwd = searchedFolders(dirname(file)).find((folder) =>
      entriesIn(folder).some(({ name }) => name.startsWith("eslint.config.")),
    );
    const path = cwd && ownTool("eslint", file);
    if (!path) return text;
    try {
      const eslint = await this.linters.get([cwd], () => linterAt(path, cwd));
      const { rules = {} } = ((await eslint.calculateConfigForFile(file)) ?? {}) as {
        rules?: Record<string, [number]>;
      };
      const isAsked = Object.entries(rules).some(([rule, [level]]) => level > 0 && SORTS_IMPORTS.test(rule));
      return (isAsked ? (await eslint.lintText(text, { filePath: file }))[0]?.output : undefined) ?? text;
    } catch {
      // A linter that cannot run has no say.
      return text;
    }
  }
}

async function linterAt(path: string, cwd: string): Promise<ESLint> {
  const Linter = await (require(path) as { loadESLint(options: object): Promise<typeof ESLint> }).loadESLint({
    useFlatConfig: true,
  });
  const sorts = ({ ruleId }: { ruleId: string | null }): boolean => SORTS_IMPORTS.test(ruleId ?? "");
  // Other rules, and the types that they need, would only take time. ESLint 8 cannot leave them out.
  const lean = {
    ruleFilter: sorts,
    overrideConfig: { languageOptions: { parserOptions: { project: false, projectService: false } } },
  };
  return new Linter({ cwd, fix: sorts, ...(parseInt(Linter.version) > 8 && lean) });
}
