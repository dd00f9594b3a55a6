const assert = require("node:assert/strict");
const fs = require("node:fs");
const { join } = require("node:path");
const { ResolverFactory } = require("enhanced-resolve");
const fc = require("fast-check");
const { exactExport } = require("../../dist/resolve/exact-export");
const { root } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const ASKERS = [
  ["node", "import"],
  ["node", "require"],
  ["browser", "module", "import"],
  ["types", "import", "require", "node"],
];

/** Returns how many specifiers it answered without the library. */
function compare(folder, name) {
  const found = { root: join(folder, "node_modules", name) };
  found.manifest = JSON.parse(fs.readFileSync(join(found.root, "package.json"), "utf8"));
  const subpaths = Object.keys(found.manifest.exports ?? {}).filter((key) => key.startsWith("."));
  let answered = 0;
  for (const conditionNames of ASKERS) {
    const aliasFields = conditionNames.includes("browser") ? ["browser"] : [];
    const library = ResolverFactory.createResolver({
      conditionNames,
      aliasFields,
      fileSystem: fs,
      useSyncFileSystemCalls: true,
    });
    for (const specifier of subpaths.slice(0, 5).map((subpath) => name + subpath.slice(1))) {
      const file = exactExport(found, specifier, conditionNames);
      if (file === undefined) continue;
      assert.equal(file, library.resolveSync({}, folder, specifier), JSON.stringify([specifier, conditionNames]));
      answered++;
    }
  }
  return answered;
}

describe("a subpath that an exports map names outright", () => {
  it("resolves as enhanced-resolve does, in installed packages", () => {
    const names = fs.readdirSync(join(root, "node_modules")).filter((name) => /^\w/.test(name));
    assert.ok(names.reduce((sum, name) => sum + compare(root, name), 0) > 200);
  });

  it("resolves as enhanced-resolve does, in generated maps", () => {
    const box = new Sandbox({ "node_modules/kit/a.js": "", "node_modules/kit/lib/b.js": "", "outside.js": "" });
    box.link("node_modules/kit/link.js", box.path("outside.js"));
    const targets = [
      null,
      "./a.js",
      "./lib/b.js",
      "./lib",
      "./a",
      "./link.js",
      "./gone.js",
      "../../outside.js",
      "./lib/../a.js",
    ];
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...targets),
        fc.array(tie("value"), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom("node", "import", "require", "browser", "default"), tie("value"), { maxKeys: 3 }),
      ),
    }));
    let answered = 0;
    for (const [main, part] of fc.sample(fc.tuple(value, value), { seed: 5, numRuns: 200 })) {
      const exports = { ".": main, "./part": part, "./*": "./a.js" };
      answered += compare(box.write({ "node_modules/kit/package.json": { name: "kit", exports } }).folder, "kit");
    }
    assert.ok(answered > 100);
  });
});
