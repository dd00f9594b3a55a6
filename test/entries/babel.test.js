const assert = require("node:assert/strict");
const { SourceMap } = require("node:module");
const { babel, compile, errorOf, optionsFor, plugin, tools } = require("../support/babel");
const { Sandbox, command } = require("../support/sandbox");

const config = {
  x: [
    ["lib", ["a", "b"]],
    ["globalThis.Math", ["sqrt"]],
  ],
};

describe("the plugin", () => {
  it("refuses an unknown option, and a config that is neither path nor object", () => {
    const withOptions = (options) => errorOf(() => compile("", undefined, { plugins: [[plugin, options, "second"]] }));
    assert.match(withOptions({ confg: "a" }).message, /"confg" is not an option.*Did you mean "config"/s);
    assert.equal(withOptions({ config: 7 }).code, "BULK_BAD_OPTION");
  });

  it("shows a user's mistake without a stack trace", () => {
    const error = errorOf(() => compile('import "bulk/y";', config));
    assert.equal(error.code, "BULK_UNKNOWN_EXPORTER");
    assert.doesNotMatch(error.stack, /^\s+at /m);
    assert.ok(error.stack.includes(error.message));
  });

  it("colours errors only for a terminal, and never with NO_COLOR", () => {
    const box = new Sandbox({ ".bulkrc.json": config, "a.js": 'import "bulk/y";' }).install();
    const check = (env) => box.node([command, "check"], { env }).output;
    assert.ok(check({ NO_COLOR: "", FORCE_COLOR: "1" }).includes("\x1b["));
    assert.ok(!check({ NO_COLOR: "1", FORCE_COLOR: "1" }).includes("\x1b["));
    assert.ok(!check({ NO_COLOR: "", FORCE_COLOR: undefined, CI: "true" }).includes("\x1b["));
  });

  it("maps new imports to the bulk import, and a rewritten name to its use", () => {
    const code = '// header\n\nimport "bulk/x";\n\n  a(sqrt);';
    const result = babel.transformSync(
      code,
      optionsFor("input.js", code, { plugins: [[plugin, { config }]], sourceMaps: true }),
    );
    const lines = result.code.split("\n");
    const originOf = (text) => {
      const line = lines.findIndex((each) => each.includes(text));
      const { originalLine, originalColumn } = new SourceMap(result.map).findEntry(line, lines[line].indexOf(text));
      return [originalLine, originalColumn];
    };
    assert.deepEqual(originOf('"lib"'), [2, 0]);
    assert.deepEqual(originOf("Math"), [4, 4]);
  });

  it("leaves Babel's scope as a fresh crawl would find it", () => {
    const describeScope = ({ bindings }) =>
      Object.entries(bindings)
        .map(([name, { kind, path, referencePaths }]) => [
          name,
          kind,
          path.type,
          referencePaths.map((each) => each.getPathLocation()).sort(),
        ])
        .sort();
    const seen = [];
    const spy = {
      visitor: {
        Program(path) {
          seen.push(describeScope(path.scope));
          path.scope.crawl();
          seen.push(describeScope(path.scope));
        },
      },
    };
    const many = {
      x: [
        ["one", ["a"]],
        ["two", ["B", "c", "d"]],
      ],
    };
    compile(
      'import "bulk/x";\nimport { c as e } from "bulk/x";\nimport * as x from "bulk/x";\nconst own = [a, () => <B>{e(x.d, a)}</B>];\nown;',
      many,
      { plugins: [spy] },
    );
    assert.equal(seen[0].length, 5);
    assert.deepEqual(seen[0], seen[1]);
  });

  it("expands a bulk import that another plugin adds", () => {
    const adder = ({ template }) => ({
      visitor: { Program: (path) => void path.unshiftContainer("body", template.ast('import "bulk/x";')) },
    });
    const commonjs = tools.resolve("@babel/plugin-transform-modules-commonjs");
    assert.equal(compile("a();", config, { plugins: [adder] }), 'import { a } from "lib";\na();');
    assert.match(compile("a();", config, { plugins: [adder, commonjs] }), /require\("lib"\);\n\(0, _lib\.a\)\(\)/);
  });

  it("lets two entries with different prefixes serve one file", () => {
    const second = [plugin, { config: { $prefix: "more", y: [["other", ["c"]]] } }, "second"];
    const output = compile('import "bulk/x";\nimport "more/y";\nexport { a, c };', config, { plugins: [second] });
    assert.equal(output, 'import { a } from "lib";\nimport { c } from "other";\nexport { a, c };');
  });

  it("leaves undeclared exports alone where the user allows them", () => {
    assert.equal(compile("export { z };", config, { parserOpts: { allowUndeclaredExports: true } }), "export { z };");
  });

  it("works on a tree that comes without its text", () => {
    const options = optionsFor("input.js", "", { plugins: [[plugin, { config }]] });
    const fromTree = (code) => babel.transformFromAstSync(babel.parseSync(code, options), undefined, options).code;
    assert.equal(fromTree('import "bulk/x"; b();'), 'import { b } from "lib";\nb();');
    assert.equal(errorOf(() => fromTree('import("bulk/x")')).code, "BULK_UNSUPPORTED_FORM");
  });

  it("needs a file name only for a relative source", () => {
    const unnamed = (source) =>
      babel.transformSync('import "bulk/x"; a();', {
        configFile: false,
        plugins: [[plugin, { config: { x: [[source, ["a"]]] } }]],
      });
    assert.match(unnamed("lib").code, /from "lib"/);
    assert.equal(errorOf(() => unnamed("./lib")).code, "BULK_NO_FILENAME");
  });
});

describe("the output, run", () => {
  const libraries = {
    ".bulkrc.json": {
      x: [
        ["./first.cjs", []],
        ["./compiled.cjs", [["default", "compiled"], "_"]],
        ["./plain.cjs", [["default", "plain"]]],
        ["node:path", ["_"]],
        ["globalThis.Promise", [["resolve", "resolved"]]],
        ["globalThis.Math", ["_"]],
      ],
    },
    "first.cjs": 'console.log("first");',
    "compiled.cjs":
      'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = "default"; exports.named = "named";',
    "plain.cjs": 'module.exports = "plain";',
  };
  const body =
    'const shadow = (Math) => sqrt(Math);\nresolved(shadow(529)).then((root) => console.log(root, named, plain, basename("a/b")));';
  const run = (name, code, more) => {
    const box = new Sandbox(libraries);
    return box.write({ [name]: box.compile(code, name, more) }).node([name]).output;
  };

  it("as an ES module", () => assert.equal(run("main.mjs", `import "bulk/x";\n${body}`), "first\n23 named plain b\n"));

  it("through the CommonJS transform", () => {
    const plugins = [tools.resolve("@babel/plugin-transform-modules-commonjs")];
    assert.equal(
      run("main.js", `import "bulk/x";\nconsole.log(compiled);\n${body}`, { plugins }),
      "first\ndefault\n23 named plain b\n",
    );
  });

  it("with require, and Babel's default interop", () => {
    assert.equal(
      run("main.cjs", `require("bulk/x");\nconsole.log(compiled);\n${body}`),
      "first\ndefault\n23 named plain b\n",
    );
  });
});
