const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { analyze } = require("@typescript-eslint/scope-manager");
const { parse } = require("@typescript-eslint/typescript-estree");
const { babel, optionsFor, plugin } = require("../support/babel");
const { sourcesOf } = require("../support/corpus");

const parseWithOracle = (code, filePath) => parse(code, { filePath, range: true, jsx: !filePath.endsWith(".ts") });

function withoutImports(code, file) {
  const imports = parseWithOracle(code, file).body.filter(({ type }) => type === "ImportDeclaration");
  return imports.reduceRight((text, { range: [start, end] }) => text.slice(0, start) + text.slice(end), code);
}

/** typescript-eslint's free references. */
function freeReferences(code, file) {
  const { globalScope } = analyze(parseWithOracle(code, file), { sourceType: "module", lib: [], jsxPragma: null });
  return globalScope.through;
}

function importedNames(code, file, offered) {
  const config = { all: [["offered", offered]] };
  const options = optionsFor(file, code, { plugins: [[plugin, { config }]], ast: true, code: false });
  const { ast } = babel.transformSync(`${code}\nimport "bulk/all";`, options);
  const imports = ast.program.body.filter(({ type }) => type === "ImportDeclaration");
  return imports.flatMap(({ specifiers }) => specifiers.map(({ imported }) => imported.name));
}

describe("uses, against typescript-eslint's scope analysis", () => {
  for (const [name, least] of Object.entries({ rxjs: 200, zod: 200, three: 600, "ra-core": 500 })) {
    it(`misses no name and imports no decoy in ${name}`, () => {
      const files = sourcesOf(name);
      const disagreements = [];
      for (const file of files) {
        const code = withoutImports(readFileSync(file, "utf8"), file);
        const references = freeReferences(code, file);
        // Assigning to a provided name is an error, and `_` is the wildcard.
        const barred = new Set([
          "_",
          "eval",
          "arguments",
          ...references.filter((each) => each.isWrite()).map(({ identifier }) => identifier.name),
        ]);
        const canOffer = (word) => babel.types.isValidIdentifier(word) && !barred.has(word);
        const offered = [...new Set(code.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu))].filter(canOffer);

        const expected = new Set(references.map(({ identifier }) => identifier.name).filter(canOffer));
        const actual = new Set(importedNames(code, file, [...offered, "neverUsed"]));
        const missed = [...expected].filter((each) => !actual.has(each));
        const decoys = [...actual].filter((each) => !expected.has(each));
        if (missed.length + decoys.length > 0) disagreements.push({ file, missed, decoys });
      }
      assert.deepEqual(disagreements, []);
      assert.ok(files.length >= least, `only ${files.length} files`);
    });
  }
});
