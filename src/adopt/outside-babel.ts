import { basename, dirname, relative } from "node:path";
import { Memo } from "../collections/memo";
import { Inputs } from "../inputs/inputs";
import { pathOf } from "../paths/specifiers";
import type { Package } from "../resolve/packages";
import { Resolver } from "../resolve/resolver";
import { commandsIn, runByNode } from "../setup/scripts";
import { filesNamedIn, type Survey } from "./survey";

/** Playwright and Cypress compile their tests themselves. */
const END_TO_END = /(^|[\\/])(cypress|\.storybook(?=.main))[\\/]|\.cy\.\w+$/;

/** The files that run without Babel: tools' configs, the scripts of package.json, end-to-end tests, and all that those import. */
export function filesOutsideBabel(files: string[], read: (file: string) => Survey | undefined): Set<string> {
  const resolver = new Resolver(new Inputs());
  const { packages } = resolver;
  const programs = new Memo<(string | undefined)[]>();
  const programsOf = ({ root, manifest }: Package): (string | undefined)[] =>
    Object.values(manifest.scripts ?? {})
      .flatMap(commandsIn)
      .flatMap(runByNode)
      .map((path) => resolver.findFile(pathOf(path, root), "require"));
  const outside = new Set<string>();
  for (const file of files) {
    const folder = dirname(file);
    const own = packages.around(folder);
    // Deeper in a package, `app.config.ts` is a source like any other.
    const isAtTop = folder === process.cwd() || folder === own?.root;
    if (isAtTop && /\.config\.|^\.\w+rc\./.test(basename(file))) outside.add(file);
    const mayBePlaywright = own && JSON.stringify(own.manifest.devDependencies ?? {}).includes("playwright");
    if (
      END_TO_END.test(relative(process.cwd(), file)) ||
      (mayBePlaywright && read(file)?.loads.some(({ id }) => /^@?playwright\/test/.test(id)))
    )
      outside.add(file);
    if (own && programs.get([own], () => programsOf(own)).includes(file)) outside.add(file);
  }
  // The set grows while it is walked.
  for (const file of outside) {
    const survey = read(file);
    for (const next of survey ? filesNamedIn(survey) : []) outside.add(next);
  }
  return outside;
}
