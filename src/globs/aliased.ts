import { isAbsolute, join } from "node:path";
import { statOf } from "../inputs/probe";
import { DECLARATION_FILE } from "../paths/file-kinds";
import { isRelative, relativeSpecifier } from "../paths/specifiers";
import { quote } from "../problems/phrases";
import { SourceError } from "../problems/source-error";
import { matchPattern } from "../resolve/modes";
import { leavesOf } from "../resolve/public-specifiers";
import type { Resolver } from "../resolve/resolver";
import { splitGlob } from "./walk";

/** A glob as a path from the config's folder, past any alias. */
export function relativeGlob(written: string, from: string, resolver: Resolver): string {
  if (isRelative(written)) return written;
  const refuse = (cause: string, fix: string): never => {
    throw new SourceError("BULK_SOURCE_MISSING", cause, [], fix);
  };
  if (written.startsWith("!"))
    refuse(
      "A source cannot start with !",
      `To leave files out of a glob, give its entry the option { "exclude": [${quote(written.slice(1))}] }.`,
    );

  const paths = isAbsolute(written)
    ? [written]
    : [...resolver.aliasesOf(written, from), ...importsTargets(written, from, resolver)];
  const globs = [...new Set(paths.filter(isAbsolute).map((path) => relativeSpecifier(from, path)))];
  const existing = globs.filter((glob) => statOf(splitGlob(glob, from).root));
  if (existing.length > 1)
    refuse(
      `Its alias can mean ${existing.map(quote).join(" or ")}`,
      "Write the glob as a path from the config, with an entry for each folder that you mean.",
    );
  if (existing.length > 0) return existing[0]!;
  if (statOf(splitGlob(written, from).root) && !/^[*{]/.test(written))
    refuse("Without ./ before it, a source is a package or an alias", `Write ${quote(`./${written}`)}.`);
  if (globs.length > 0) return globs[0]!;
  return refuse(
    "No alias in tsconfig `paths` or package.json `imports` leads it to a folder",
    'Write the glob as a path from the config, such as "./src/lib/*.ts".',
  );
}

/** All that package.json's `imports` can make of a specifier. As in Node, the longest key wins. */
export function importsTargets(written: string, from: string, { packages }: Resolver): string[] {
  const found = written.startsWith("#") ? packages.around(from) : undefined;
  const [key, value] =
    Object.entries(found?.manifest.imports ?? {})
      .filter(([pattern]) => pattern === written || matchPattern(pattern, written) !== undefined)
      .sort(([a], [b]) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0] ?? [];
  return leavesOf(value)
    .filter((target) => isRelative(target) && !DECLARATION_FILE.test(target))
    .map((target) =>
      join(
        found!.root,
        target.replaceAll("*", () => matchPattern(key!, written)!),
      ),
    );
}
