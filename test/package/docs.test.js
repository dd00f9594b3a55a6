const assert = require("node:assert/strict");
const { existsSync, readdirSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { compile, root } = require("../support/babel");
const { namedBlocks } = require("../support/docs");
const { Sandbox } = require("../support/sandbox");

const read = (file) => readFileSync(join(root, file), "utf8");
const PAGES = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];

describe("the manual", () => {
  for (const page of ["README.md", "docs/config.md", "docs/imports.md", "docs/commands.md"]) {
    it(`has examples in ${page} that do what they say`, () => {
      const box = new Sandbox().install(["lodash-es", "date-fns"]);
      let checked = 0;
      for (const { name, code } of namedBlocks(page)) {
        const [, file] = /(.*) becomes$/.exec(name) ?? [];
        if (file) {
          assert.equal(box.run("expand", file).output, code);
          assert.equal(box.compile(box.read(file), file), compile(code, {}, { filename: file }));
        } else if (name.startsWith("$ bulk-importer ")) {
          assert.equal(box.run(...name.split(" ").slice(2)).output, code);
        } else {
          box.write({ [name]: code });
          continue;
        }
        checked++;
      }
      assert.ok(checked > 0);
    });
  }

  it("has a typed config that loads", () => {
    const { name, code } = namedBlocks("docs/typescript.md").find((block) => block.name === "bulk.config.ts");
    assert.match(new Sandbox({ [name]: code }).install().compile('import "bulk/math"; sqrt(4);'), /Math\.sqrt\(4\)/);
  });

  it("explains every error code, and no other", () => {
    const codesIn = (text) => [...new Set(text.match(/BULK_[A-Z_]+/g))].sort();
    assert.deepEqual(codesIn(read("docs/errors.md")), codesIn(read("src/problems/problem.ts")));
  });

  it("links only to pages and headings that exist, and to every page from the README", () => {
    for (const page of PAGES) {
      for (const [, file, anchor] of read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        assert.ok(existsSync(join(root, target)), `${page} links to ${target}`);
        const anchors = read(target)
          .match(/^#+ .*/gm)
          .map((heading) => heading.replace(/^#+ /, "").toLowerCase().replaceAll(".", "").replaceAll(" ", "-"));
        assert.ok(!anchor || anchors.includes(anchor), `${page} links to ${target}#${anchor}`);
      }
      assert.ok(page === "README.md" || read("README.md").includes(`(${page})`), page);
    }
  });
});
