const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { ESLint } = require("eslint");
const { preProcessFile } = require("typescript");
const { root } = require("../support/babel");

describe("the lint rule for the rows of src", () => {
  const eslint = new ESLint({ cwd: root });
  const findings = async (filePath, code) =>
    (await eslint.lintText(code, { filePath }))[0].messages.map(({ message }) => message).join("\n");

  for (const [title, file, code, expected] of [
    ["an import from above", "src/catalog/new.ts", 'import "../config/model";', /^$/],
    ["an import from below", "src/config/new.ts", 'import "../catalog/offer";', /only from the rows above/],
    ["a lazy require from the same row", "src/config/new.ts", 'require("../scan/scope");', /only from the rows above/],
    ["a cycle of types", "src/config/document.ts", 'export type A = import("./model").Entry;', /closes a cycle/],
    [
      "a planner that reads the disk",
      "src/plan/new.ts",
      'import "../inputs/probe"; import "node:fs";',
      /pure[^]*node:fs/,
    ],
    ["a tool that goes past the door", "src/hosts/new.ts", 'import "../plan/plan-file";', /from project/],
    ["a folder with no row", "src/utils/new.ts", "export {};", /Give this folder a row/],
  ]) {
    it(`judges ${title}`, async () => assert.match(await findings(file, code), expected));
  }
});

describe("the types of the entry points", () => {
  it("lead to no package that a user may lack", () => {
    const { exports } = require("../../package.json");
    const packagesOf = (entry) => {
      const [files, packages] = [new Set([join(root, entry)]), new Set()];
      for (const file of files) {
        for (const { fileName } of preProcessFile(readFileSync(file, "utf8")).importedFiles)
          if (fileName.startsWith(".")) files.add(join(dirname(file), `${fileName}.d.ts`));
          else packages.add(fileName);
      }
      return [...packages];
    };
    const found = Object.entries(exports).flatMap(([name, { types }]) =>
      types ? packagesOf(types).map((each) => `${name} ${each}`) : [],
    );
    assert.deepEqual(found, ["./eslint eslint"]);
  });
});
