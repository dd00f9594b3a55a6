const assert = require("node:assert/strict");
const { Sandbox } = require("../support/sandbox");

const OTHERS = { "o.js": "exports.a = 'o';", "p.js": "exports.a = 'p'; exports.b = 1;" };

/** As a project's file, which is parsed, and as a package's, which may only be lexed. */
function placesOf(text, options = {}) {
  return ["lib", "node_modules/kit"].map((folder) => {
    const files = Object.entries({ ...OTHERS, "package.json": { sideEffects: false }, "index.js": text }).map(
      ([name, content]) => [`${folder}/${name}`, content],
    );
    const source = folder === "lib" ? "./lib/index.js" : "kit";
    return {
      source,
      box: new Sandbox({ ".bulkrc.json": { x: [[source, ["_"], options]] }, ...Object.fromEntries(files) }),
    };
  });
}

describe("listing CommonJS", () => {
  for (const text of [
    "exports.a = 1; Object.assign(exports, { b: 1 });",
    "const api = (module.exports = { a: 1 }); api.b = 2; module.exports.c = 1;",
    "const a = 1;\nif (a) {\n  module.exports = { a, b: () => 1, c: 2 };\n}",
    "exports.a = 1;\nmodule.exports = { b: 1 };\nexports.c = 1;",
    "exports = module.exports = { a: 1, b() {} }; exports.c = 1;",
    "module.exports = exports = { a: 1 }; exports.c = 1;",
    "function main() {} main.a = 1; module.exports = main; module.exports.b = 1;",
    "const main = require('./p'); main.c = 1; module.exports = main;",
    "this.a = 1;",
    "exports.a = 1; this.b = 1;",
    "exports.a = 1; exports.b ||= 1; exports.c ??= 1; [exports.d] = [1];",
    "exports.a = 1; Object.defineProperty(exports, 'b', { enumerable: true, get: () => 1 + 1 });",
    "const tslib_1 = { __exportStar: (from, to) => Object.assign(to, from) }; exports.c = 1; (0, tslib_1.__exportStar)(require('./p'), exports);",
    "exports.a = 1; (function (all) { all.b = 1; (function (all) { all.c = 1; })({}); })(exports);",
    "var self = this; exports.a = 1; self.b = 1; function own() { this.c = 1; }",
    "exports.a = 1; function shadow(exports) { exports.b = 1; }",
    "module.exports = Object.freeze({ a: 1, b: 2 });",
    "module.exports = { a: 1, b: 1 }; if (process) return; module.exports = { a: 1 };",
    "exports.a = 1; const all = exports; all.b = 1; module.exports = all;",
    "exports.a = 1; exports.default = exports; exports.default.b = 1; delete exports.default;",
    "(function (make) { make(exports); })(function (exports) { exports.a = 1; });",
  ]) {
    it(`lists what running it gives: ${text.replaceAll("\n", " ")}`, () => {
      for (const { box, source } of placesOf(text)) {
        const listed = /{ (.*) }/.exec(box.compile('export * from "bulk/x";'))[1];
        assert.equal(listed, box.node(["-p", `Object.keys(require("${source}")).sort().join(", ")`]).output.trim());
      }
    });
  }

  for (const text of [
    "module.exports = make(); module.exports.a = 1;",
    "exports.a = 1; for (const key of keys) exports[key] = 1;",
    "exports.a = 1; Object.assign(module.exports, make());",
    "module.exports = { a: 1, [key]: 2 };",
    "exports.a = 1; extend(exports);",
    "exports.a = 1; extend(this);",
    "exports.a = 1; Reflect.set(exports, key, 1);",
    "exports.a = 1; const holder = { exports };",
    "exports.a = 1; globalThis.api = exports;",
    "exports.a = 1; exports.init = function () { this.b = 1; }; exports.init();",
    "const api = { a: 1 }; extend(api); module.exports = api;",
    "exports.a = 1; exports.init = function () { Object.assign(this, more); }; exports.init();",
    "exports.a = 1; exports.init = function () { this.b = 1; }; (function () { exports.init(); })();",
    "exports.a = 1; arguments[0].b = 1;",
    "exports.a = 1; (function (all) { arguments[0].b = 1; })(exports);",
    "exports.a = 1; require.cache[__filename].exports.b = 1;",
    "exports.a = 1; exports.valueOf().b = 1;",
    "exports.a = 1; function assign(to) { to.b = 1; } assign(exports, {});",
    "class Api extends Base { static a = 1; } module.exports = Api;",
    "class Api { static a = 1; static { this.b = 1; } } module.exports = Api;",
    "const other = require('./o'); other.b = 1; module.exports = { ...other };",
    "exports.a = 1; Object.keys(require('./p')).forEach(function (key) { exports[key + 1] = 1; });",
  ]) {
    it(`gives the names that it sees, and stops at any other: ${text}`, () => {
      for (const { box } of placesOf(text)) {
        assert.match(box.compile('import "bulk/x"; console.log(a);'), /^import { a } from/);
        assert.throws(
          () => box.compile('import "bulk/x"; a(unseen);'),
          /BULK_SOURCE_UNLISTABLE[^]*Spell it out as "unseen"/,
        );
        assert.throws(() => box.compile('export * from "bulk/x";'), { code: "BULK_SOURCE_UNLISTABLE" });
      }
    });
  }

  for (const text of [
    "define(() => ({ a: 1 }));",
    "if (typeof module === 'object') module.exports = make(); else exports.Library = make();",
    "(function (root) { root.a = 1; })(this);",
  ]) {
    it(`refuses a list that would be empty: ${text}`, () => {
      for (const { box } of placesOf(text))
        assert.throws(() => box.compile('import "bulk/x";'), { code: "BULK_SOURCE_UNLISTABLE" });
    });
  }

  for (const text of [
    "module.exports = { ...require('./o'), ...require('./p') };",
    "module.exports = { a: require('./o').a, ...require('./p') };",
    "exports.a = require('./o').a; module.exports = require('./p');",
  ]) {
    it(`gives the barrel's value with direct: ${text}`, () => {
      for (const { box } of placesOf(text, { direct: true })) {
        assert.equal(
          box.write({ "main.cjs": box.compile('require("bulk/x"); console.log(a);', "main.cjs") }).node(["main.cjs"])
            .output,
          "p\n",
        );
      }
    });
  }
});

describe("CommonJS with Flow's imports of types", () => {
  it("is listed", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["kit", ["_"]]] },
      "node_modules/kit/package.json": { name: "kit" },
      "node_modules/kit/index.js":
        "// @flow\nimport typeof * as Api from './api';\nexport type T = 1;\nmodule.exports = { get View() { return 1; } } as Api;",
    });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; View();'), ["kit"]);
  });
});

describe("Rollup's export *", () => {
  it("is followed, as in Vue", () => {
    const box = new Sandbox({
      ".bulkrc.json": { x: [["./a.cjs", ["_"]]] },
      "a.cjs":
        "var b = require('./b.cjs');\nObject.keys(b).forEach(function (k) {\n  if (k !== 'default' && !Object.prototype.hasOwnProperty.call(exports, k)) exports[k] = b[k];\n});",
      "b.cjs": "exports.ref = 1;",
    });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; ref(other);'), ["./a.cjs"]);
  });
});
