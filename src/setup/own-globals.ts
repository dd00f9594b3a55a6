import { DEFAULT_PREFIX } from "../config/model";
import { readText } from "../inputs/read-text";
import { unexplained } from "../plan/unbound";
import { unlessBroken } from "../problems/problem";
import { parseFile } from "../project/parse-file";
import { findBulkImports } from "../scan/bulk-imports";
import { findUses } from "../scan/find-uses";
import { isIdentifierName } from "../syntax/names";

/** For `$globals`: the values that files without bulk imports use, and that no host is known to have. */
export function ownGlobalsOf(files: string[]): string[] {
  const namesIn = (file: string): string[] => {
    const parsed = parseFile(file, readText(file), () => ({}));
    if (findBulkImports(parsed, DEFAULT_PREFIX).length > 0) return [];
    const { uses } = findUses(parsed, DEFAULT_PREFIX, new Set());
    // Those of a template that has no script yet.
    const tags =
      parsed.component?.obstacle?.tagsOnly?.flatMap(({ spellings, isOptional }) =>
        isOptional ? [] : spellings.slice(-1),
      ) ?? [];
    return [
      ...unexplained(uses, undefined).map(({ name }) => name),
      ...(parsed.component?.scriptStart === undefined ? tags : []),
    ];
  };
  return [...new Set(files.flatMap((file) => unlessBroken(() => namesIn(file)) ?? []))].filter(isIdentifierName).sort();
}
