const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { Sandbox, within } = require("../support/sandbox");

const app = (source) => ({ ".bulkrc.json": { x: [[source, ["a"]]] }, "src/a.js": 'import "bulk/x";\na();' });

describe("the files of a command", () => {
  it("each get their package's config, in a monorepo with none at its root", () => {
    const box = new Sandbox({
      ...within("packages/one", app("node:fs")),
      ...within("packages/two", app("two")),
      "tool.js": "",
    });
    assert.deepEqual(box.findings(), [
      "packages/one/.bulkrc.json BULK_NOT_EXPORTED error",
      "packages/two/.bulkrc.json BULK_SOURCE_MISSING warning",
    ]);
    assert.equal(box.run("eject", "--write").status, 0);
    assert.equal(box.read("packages/two/src/a.js"), 'import { a } from "two";\na();');
    assert.ok(box.write({ "tool.js": 'import "bulk/x";' }).findings().includes("tool.js BULK_NO_CONFIG error"));
  });

  it("are those that git would take", () => {
    const names = [
      "build/a.js",
      "src/build/a.js",
      "src/build/b.gen.js",
      "src/tracked.gen.js",
      "src/[id]/out/a.js",
      "src/[id]/deep/out/a.js",
    ];
    const box = new Sandbox({
      ...app("lib"),
      ...Object.fromEntries(names.map((name) => [name, 'import "bulk/x";\na();'])),
      ".gitignore": "build/\n*.gen.js\n",
      "src/.gitignore": "!build/\n",
      "src/[id]/.gitignore": "/out\n",
    });
    const git = (...args) => execFileSync("git", args, { cwd: box.folder, encoding: "utf8", stdio: "pipe" });
    git("init");
    git("add", "--force", "src/tracked.gen.js");
    const { status, stdout } = box.run("eject", "--write");
    const ejected = names.filter((name) => !box.read(name).includes("bulk/"));
    assert.deepEqual(
      ejected,
      names.filter((name) => git("ls-files", "-co", "--exclude-standard").split("\n").includes(name)),
    );
    assert.equal(status, 1);
    assert.match(stdout, /Keep the plugin.*\n {2}build\/a.js\n/);
    assert.doesNotMatch(stdout, /now remove/);
  });
});
