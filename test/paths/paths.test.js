const assert = require("node:assert/strict");
const { posix, win32 } = require("node:path");
const fc = require("fast-check");
const { installedRoot, isInside } = require("../../dist/paths/folders");
const { relativeSpecifier } = require("../../dist/paths/specifiers");
const { namesFile } = require("../../dist/resolve/names-file");

describe("paths", () => {
  it("writes relative specifiers with forward slashes on Windows", () => {
    const from = (target) => relativeSpecifier("C:\\app\\src\\pages", target, win32);
    assert.equal(from("C:\\app\\src\\ui\\Button.tsx"), "../ui/Button.tsx");
    assert.equal(from("c:\\App\\src\\pages\\.hidden\\a.js"), "./.hidden/a.js");
    assert.equal(from("D:\\shared\\a.js"), "D:/shared/a.js");
    assert.equal(relativeSpecifier("\\\\host\\share\\a", "\\\\host\\share\\b\\c.js", win32), "../b/c.js");
  });

  it("keeps a folder apart from a file of the same name", () => {
    assert.deepEqual(
      ["/a/b/", "/a/", "/a/b", "/a/b/..c"].map((target) => relativeSpecifier("/a/b", target, posix)),
      ["./", "../", "../b", "./..c"],
    );
  });

  it("leads to the file by the shortest way", () => {
    const paths = fc
      .array(fc.constantFrom("a", "ab", "b", ".c"), { maxLength: 4 })
      .map((steps) => `/${steps.join("/")}`);
    const property = fc.property(paths, paths, fc.constantFrom("a", "a.js"), (from, to, name) => {
      const steps = posix.join(posix.relative(from, to), name);
      assert.equal(
        relativeSpecifier(from, posix.join(to, name), posix),
        steps.startsWith("../") ? steps : `./${steps}`,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("knows a file by each way of importing it", () => {
    for (const written of ["C:\\app\\ui", "c:\\app\\ui\\index", "C:/app/ui/index.js", "C:\\app\\ui\\index.tsx"]) {
      assert.ok(namesFile(written, "C:\\app\\ui\\index.tsx", win32), written);
    }
    for (const written of ["/app/UI", "/app/ui/index.css", "/app/u"])
      assert.ok(!namesFile(written, "/app/ui/index.tsx", posix), written);
  });

  it("finds a file's installed package", () => {
    assert.equal(installedRoot("C:\\app\\node_modules\\@a\\b\\lib\\c.js"), "C:\\app\\node_modules\\@a\\b");
    assert.equal(
      installedRoot("/app/node_modules/.pnpm/a@1/node_modules/a/b.js"),
      "/app/node_modules/.pnpm/a@1/node_modules/a",
    );
    assert.equal(installedRoot("/app/my_node_modules/a/b.js"), undefined);
  });

  it("tells inside from outside across drives", () => {
    const inside = (file) => isInside("C:\\app", file, win32);
    assert.deepEqual(["C:\\app\\..a", "C:\\apple", "D:\\app\\a"].map(inside), [true, false, false]);
  });
});
