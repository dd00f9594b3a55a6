const assert = require("node:assert/strict");
const { join } = require("node:path");
const { root } = require("../support/babel");
const { snippets } = require("../support/docs");
const { Sandbox } = require("../support/sandbox");
const { hosts } = require("./scenario");

const config = { x: [["lib", ["a", "Tag", "T"]]], y: [["other", ["b", "fetch", "twice"]]], z: [["third", ["twice"]]] };

for (const [version, home] of Object.entries({ 9: hosts, 10: root })) {
  for (const parser of ["espree", "typescript-eslint"]) {
    describe(`ESLint ${version} with ${parser}`, () => {
      const folder = join(home, "node_modules/eslint");
      const { ESLint } = require(folder);
      const own = `import recommended from "./recommended.mjs";
        import react from ${JSON.stringify(join(hosts, "node_modules/eslint-plugin-react/lib/rules/jsx-no-undef.js"))};
        ${parser === "espree" ? "const parser = undefined;" : `import parser from ${JSON.stringify(require.resolve("@typescript-eslint/parser"))};`}
        export default [...recommended, {
          files: ["**/*.{js,tsx}"],
          plugins: { react: { rules: { "jsx-no-undef": react } } },
          languageOptions: { ...(parser && { parser }), parserOptions: { ecmaFeatures: { jsx: true } }, globals: { fetch: "readonly" } },
          rules: { "no-undef": "error", "no-unused-vars": "error", "react/jsx-no-undef": "error" },
        }];`;
      const recommended = snippets("docs/linting.md", "eslint.config.mjs")["eslint.config.mjs"];
      const project = (files) =>
        new Sandbox({
          ".bulkrc.json": config,
          "recommended.mjs": recommended,
          "eslint.config.mjs": own,
          ...files,
        }).install();
      const lint = async (box, code, { filePath = "a.js", eslint = new ESLint({ cwd: box.folder }) } = {}) =>
        (await eslint.lintText(code, { filePath }))[0].messages
          .map(({ ruleId, line, column }) => `${line}:${column} ${ruleId}`)
          .sort();
      const fix = async (code) =>
        (await new ESLint({ cwd: project().folder, fix: true }).lintText(code, { filePath: "a.js" }))[0];

      it("is that version", () => assert.ok(ESLint.version.startsWith(`${version}.`)));

      it("accepts provided names in just the files that import their exporter", async () => {
        const box = project();
        assert.deepEqual(await lint(box, 'import "bulk/x";\n<Tag>{a}</Tag>;'), []);
        assert.deepEqual(await lint(box, 'import "bulk/x";\na(b, nothing);'), [
          "2:3 bulk-importer/no-missing-import",
          "2:3 no-undef",
          "2:6 no-undef",
        ]);
        assert.ok((await lint(box, "<Tag />;")).includes("1:2 react/jsx-no-undef"));
        if (parser !== "espree")
          assert.deepEqual(await lint(box, 'import "bulk/x";\nexport let v: T;', { filePath: "a.tsx" }), []);
      });

      it("takes an export of a provided name, a byte-order mark, and a config that the settings name", async () => {
        assert.deepEqual(await lint(project(), '\ufeffimport { a, Tag } from "bulk/x"; nothing; export { a };'), [
          "1:13 no-unused-vars",
          "1:34 no-undef",
        ]);
        const named = own.replace(
          'rules: { "no-undef"',
          "settings: { 'bulk-importer': { config: './other.json' } }, $&",
        );
        const box = project({ "eslint.config.mjs": named, "other.json": { x: [["lib", ["c"]]] } });
        assert.deepEqual(await lint(box, 'import "bulk/x";\nc();'), []);
      });

      it("shows build errors, config errors and bulk imports that give nothing", async () => {
        assert.deepEqual(await lint(project(), '\nimport "bulk/nope";'), ["2:8 bulk-importer/valid-imports"]);
        assert.deepEqual(await lint(project({ ".bulkrc.json": { x: 1 } }), '\nimport "bulk/x";'), [
          "2:1 bulk-importer/valid-imports",
        ]);
        assert.deepEqual(await lint(project(), 'import "bulk/x";'), ["1:1 bulk-importer/no-unused-import"]);
      });

      it("fixes a forgotten import, without capturing a global or guessing", async () => {
        assert.equal(
          (await fix("'use client'\nimport 'own' // why\na(Tag, b)")).output,
          "'use client'\nimport 'own' // why\nimport 'bulk/x'\nimport 'bulk/y'\na(Tag, b)",
        );
        assert.equal(
          (await fix("// licence\n\n/** Doc. */\nfetch(b);")).output,
          '// licence\n\nimport { b } from "bulk/y";\n/** Doc. */\nfetch(b);',
        );
        assert.match((await fix("/** @jest-environment jsdom */\na();")).output, /^\/\*\* @jest.*\nimport/);
        const { output, messages } = await fix("twice();");
        assert.equal(output, undefined);
        assert.deepEqual(
          messages.flatMap(({ suggestions = [] }) => suggestions.map(({ desc }) => desc)),
          ['Add import "bulk/z";', 'Add import "bulk/y";'],
        );
        assert.deepEqual(await lint(project(), "fetch();"), []);
      });

      it("sees a config edit without a restart", async () => {
        const box = project();
        const eslint = new ESLint({ cwd: box.folder });
        assert.deepEqual(await lint(box, 'import "bulk/x";\na(late);', { eslint }), ["2:3 no-undef"]);
        box.write({ ".bulkrc.json": { x: [["lib", ["a", "late"]]] } });
        assert.deepEqual(await lint(box, 'import "bulk/x";\na(late);', { eslint }), []);
      });

      it("sees a config edit through --cache", () => {
        const box = project({ "a.js": 'import "bulk/x";\na();' });
        const run = () => box.node([join(folder, "bin/eslint.js"), "--cache", "a.js"]);
        assert.equal(run().output, "");
        const cache = box.read(".eslintcache");
        assert.deepEqual([run().status, box.read(".eslintcache")], [0, cache]);
        box.write({ ".bulkrc.json": { x: [] } });
        assert.match(run().stdout, /'a' is not defined/);
      });
    });
  }
}
