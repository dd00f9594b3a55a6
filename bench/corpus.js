const { readFileSync } = require("node:fs");
const { extname } = require("node:path");
const { babel, optionsFor } = require("../test/support/babel");
const { sourcesOf } = require("../test/support/corpus");

const OFFERED = 300;

/**
 * Published TS and TSX files with their imports cut out, and the names that they import most.
 * All other imported names come from one hand-written import, which every contender keeps.
 */
function loadCorpus() {
  const counts = new Map();
  const parsed = ["rxjs", "ra-core"]
    .flatMap(sourcesOf)
    .filter((file) => /(?<!\.spec|\.stories)\.tsx?$/.test(file))
    .map((file, index) => {
      const code = readFileSync(file, "utf8");
      const statements = babel.parseSync(code, optionsFor(file, code)).program.body;
      const imports = statements.filter(({ type }) => type === "ImportDeclaration");
      const locals = imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
      for (const name of locals) counts.set(name, (counts.get(name) ?? 0) + 1);
      const exported = statements
        .flatMap((node) => (node.source ? [] : (node.specifiers ?? [])))
        .map(({ local }) => local.name);
      const body = imports.reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), code);
      return { name: `src/file${index}${extname(file)}`, body, locals, exported };
    });
  const isGlobal = (name) => name === "_" || name in globalThis || name in require("globals").browser;
  const names = [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name)
    .filter((name) => !isGlobal(name))
    .slice(0, OFFERED);
  const isOffered = (name) => names.includes(name);
  const files = parsed

    // The peers cannot make `export { a }` parse without its import.
    .filter(({ locals, exported }) => locals.some(isOffered) && !exported.some(isOffered))
    .map(({ name, body, locals }) => {
      const others = locals.filter((local) => !isOffered(local));
      return { name, body: others.length > 0 ? `import { ${others.join(", ")} } from "others";\n${body}` : body };
    });
  return { files, names };
}

module.exports = { loadCorpus };
