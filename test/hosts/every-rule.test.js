const assert = require("node:assert/strict");
const { cpSync } = require("node:fs");
const { join, relative } = require("node:path");
const js = require("@eslint/js");
const { ESLint } = require("eslint");
const typescript = require("typescript-eslint");
const { expand } = require("../../dist/entries/api");
const plugin = require("../../dist/entries/eslint");
const { fixtures } = require("../fixtures/cases");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

describe("every core and typescript-eslint rule, over the fixtures", () => {
  const notTypeScriptSyntax = ["uses/flow", "uses/decorator-of-an-object-property"];
  const cases = fixtures.filter(
    ({ name, output, hasPresets }) => output !== undefined && !hasPresets && !notTypeScriptSyntax.includes(name),
  );
  const compilerOptions = {
    allowJs: true,
    strict: true,
    jsx: "preserve",
    module: "preserve",
    target: "esnext",
    moduleDetection: "force",
    types: [],
  };

  async function findingsOf(isTwin, more) {
    const box = new Sandbox({ "tsconfig.json": { compilerOptions, include: ["**/input.*"] } }).link(
      "node_modules",
      join(root, "node_modules"),
    );
    cpSync(join(root, "fixtures"), box.folder, { recursive: true, verbatimSymlinks: true });
    const files = cases.map(({ name, input }) => `${name}/${input}`);
    if (isTwin)
      for (const file of files) box.write({ [file]: expand(box.read(file), { filename: box.path(file) }).code });
    // One program for all: the project service looks past a fixture's own tsconfig only at times, and never under CI.
    const languageOptions = { parserOptions: { project: "./tsconfig.json", tsconfigRootDir: box.folder } };
    const overrideConfig = [
      js.configs.all,
      ...typescript.configs.all,
      { files: ["**/input.*"], languageOptions },
      ...more,
    ];
    const results = await new ESLint({ cwd: box.folder, overrideConfigFile: true, overrideConfig }).lintFiles(files);
    assert.deepEqual(
      results.filter(({ fatalErrorCount }) => fatalErrorCount > 0).map(({ filePath }) => filePath),
      [],
    );
    return results.flatMap(({ filePath, messages }) =>
      messages
        .filter(({ ruleId }) => !ruleId?.startsWith("bulk-importer/"))
        .map(({ ruleId, messageId }) => `${relative(box.folder, filePath)} ${ruleId} ${messageId}`),
    );
  }

  it("finds nothing that the twin lacks", async () => {
    const [twin, bulk] = [await findingsOf(true, []), await findingsOf(false, [plugin.configs.recommended])];
    assert.ok(cases.length > 40 && bulk.length > 200, `${cases.length} fixtures, ${bulk.length} findings`);
    const count = (list, finding) => list.filter((each) => each === finding).length;
    assert.deepEqual(
      bulk.filter((finding) => count(bulk, finding) > count(twin, finding)),
      [],
    );
  });

  it("does not crash without the processor", async () => {
    const { plugins, rules } = plugin.configs.recommended;
    assert.ok((await findingsOf(false, [{ plugins, rules }])).length > 200);
  });
});
