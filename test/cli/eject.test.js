const assert = require("node:assert/strict");
const { chmodSync, readdirSync, statSync } = require("node:fs");
const { Sandbox } = require("../support/sandbox");

const config = {
  x: [
    ["lib", ["a", "b"]],
    ["other", [["default", "C"]]],
    ["globalThis.Math", ["sqrt"]],
  ],
  none: [],
};
const ejected = (text, name = "a.js") => {
  const box = new Sandbox({ ".bulkrc.json": config, [name]: text });
  assert.equal(box.run("eject", "--write").status, 0);
  return box.read(name);
};

describe("eject", () => {
  it("keeps the byte-order mark, line ends, quotes, semicolons and comments", () => {
    assert.equal(
      ejected("\ufeff// top\r\n  import 'bulk/x' // why\r\nimport \"bulk/none\";\r\n\r\na( C,sqrt )\r\n"),
      "\ufeff// top\r\n  import { a } from 'lib'\r\n  import C from 'other' // why\r\n\r\na( C,Math.sqrt )\r\n",
    );
  });

  it("does not let lines run together in code without semicolons", () => {
    assert.equal(
      ejected("require('bulk/x')\n;[a].map(b)\n", "a.cjs"),
      "const { a, b } = require('lib')\n;[a].map(b)\n",
    );
    assert.equal(
      ejected("import 'bulk/x'\nb()\nimport 'bulk/none';\n[1].map(a)\n"),
      "import { a, b } from 'lib'\nb()\n;\n[1].map(a)\n",
    );
  });

  it("prints a diff unless given --write, and changes nothing on a second run", () => {
    const box = new Sandbox({ ".bulkrc.json": config, "a.js": 'import "bulk/x";\na();\n' });
    chmodSync(box.path("a.js"), 0o755);
    assert.match(
      box.run("eject").stdout,
      /^--- a\/a.js\n\+\+\+ b\/a.js\n@@.*\n-import "bulk\/x";\n\+import { a } from "lib";\n/,
    );
    assert.equal(box.read("a.js"), 'import "bulk/x";\na();\n');
    assert.match(box.run("eject", "--write").stdout, /Changed 1 file\./);
    assert.match(box.run("eject", "--write").stdout, /Changed 0 files\./);
    assert.equal(statSync(box.path("a.js")).mode & 0o777, 0o755);
    assert.deepEqual(readdirSync(box.folder).sort(), [".bulkrc.json", ".git", "a.js"]);
  });

  it("imports the types that only JSDoc names, in a comment", () => {
    const comment = "/** @typedef {{ C: string }} Own\n * @param {Array<C> | Own} b */";
    assert.equal(
      ejected(`import "bulk/x";\n${comment}\na();`),
      `/** @import C from "other" */\nimport { a } from "lib";\n${comment}\na();`,
    );
  });

  it("names the pages and programs that still have a bulk import", () => {
    const files = { "index.html": '<script type="module">import "bulk/x";</script>', "bin/run": 'require("bulk/x");' };
    const { status, stdout } = new Sandbox({ ".bulkrc.json": config, "README.md": 'import "bulk/x";', ...files }).run(
      "eject",
      "--write",
    );
    assert.equal(status, 1);
    assert.match(stdout, /Keep the plugin[^]*:\n {2}bin\/run\n {2}index.html\n$/);
  });

  it("leaves what it cannot parse, decode or expand untouched, and does the rest", () => {
    const bad = {
      "broken.js": 'import "bulk/x"; a(',
      "unknown.js": 'import "bulk/nope";',
      "wide.js": Buffer.from('\ufeffimport "bulk/x"; a();', "utf16le"),
    };
    const box = new Sandbox({ ".bulkrc.json": config, ...bad, "z.js": 'import "bulk/x"; a();' });
    const { status, stdout } = box.run("eject", "--write");
    assert.deepEqual([status, box.read("z.js")], [1, 'import { a } from "lib"; a();']);
    assert.match(stdout, /Left 3 files untouched/);
    for (const [name, text] of Object.entries(bad)) assert.equal(box.read(name), text.toString());
  });
});
