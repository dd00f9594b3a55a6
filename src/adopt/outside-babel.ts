import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { Inputs } from "../inputs/inputs";
import { Packages } from "../resolve/packages";
import type { Survey } from "./survey";

/** `node file.js`, with no hook that could compile it. */
const NODE_COMMAND =
  /(?:^|[\s;&|])(?:node|tsx|ts-node|bun)\s+(?:--(?!require|import|(?:experimental-)?loader)\S+\s+)*([^\s;&|-][^\s;&|]*)/g;

/** Playwright and Cypress compile their tests themselves. */
const END_TO_END = /(^|[\\/])(cypress|\.storybook(?=.main))[\\/]|\.cy\.\w+$/;

/** The files that run without Babel: tools' configs, the scripts of package.json, end-to-end tests, and all that those import. */
export function filesOutsideBabel(files: string[], read: (file: string) => Survey | undefined): Set<string> {
  const packages = new Packages(new Inputs());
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
    for (const [, script] of Object.values(own?.manifest.scripts ?? {})
      .join(";")
      .matchAll(NODE_COMMAND)) {
      const path = resolve(own!.root, script!);
      if ([path, `${path}.js`, join(path, "index.js")].includes(file)) outside.add(file);
    }
  }
  // The set grows while it is walked.
  for (const file of outside) {
    for (const { id } of read(file)?.loads ?? []) if (isAbsolute(id)) outside.add(id);
  }
  return outside;
}
