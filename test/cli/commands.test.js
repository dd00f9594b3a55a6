const assert = require("node:assert/strict");
const { version } = require("../../package.json");
const { Sandbox, command } = require("../support/sandbox");

const project = (files) =>
  new Sandbox({
    ".bulkrc.json": {
      x: [
        ["./lib.js", [["hidden", "_"], "_"]],
        ["globalThis.Math", ["sqrt"]],
        ["globalThis", [["event", "_"]]],
      ],
      y: [["./lib.js", ["b"]]],
    },
    "lib.js": "export const a = 1, b = 2, hidden = 3, close = 4, before = 5;",
    ...files,
  });

const findings = (box, ...paths) =>
  JSON.parse(box.run("check", "--json", ...paths).stdout).problems.map(
    ({ file, line, code }) => `${file}:${line} ${code}`,
  );

describe("bulk-importer", () => {
  it("has help with examples, and a version", () => {
    const box = new Sandbox();
    assert.match(box.run("--help").stdout, /init[^]*list[^]*expand[^]*check[^]*types[^]*adopt[^]*eject[^]*Examples:/);
    assert.match(box.run("types", "--help").stdout, /--out DIR[^]*Examples:/);
    assert.equal(box.run("--version").stdout, `${version}\n`);
  });

  it("exits with 2 and a hint on wrong usage", () => {
    const usages = [
      [[], /Usage/],
      [["chekc"], /Did you mean "check"/],
      [["check", "--jsno"], /Did you mean "--json"/],
      [["expand"], /expand FILE/],
      [["check", "nowhere"], /No file matches/],
      [["list", "z"], /no exporter "z"/],
      [["adopt", "--min-files", "x"], /whole number/],
      [["toString"], /no command/],
    ];
    for (const [args, message] of usages) {
      const { status, stderr } = project().run(...args);
      assert.equal(status, 2, args.join(" "));
      assert.match(stderr, message);
    }
  });

  it("exits with 2 on a broken or missing config, and keeps --json parseable", () => {
    for (const files of [{ ".bulkrc.json": "{ [" }, { ".bulkrc.json": { x: 1 } }, {}]) {
      const box = new Sandbox({ ...files, "a.js": 'import "bulk/x";' });
      for (const args of [["list"], ["check"], ["types"], ["eject"], ["expand", "a.js"]])
        assert.equal(box.run(...args).status, 2);
      assert.match(JSON.parse(box.run("check", "--json").stdout).problems[0].code, /CONFIG/);
    }
  });

  it("takes --config, or the config that the Babel config names", () => {
    const files = { "tools/bulk.json": { x: [["lib", ["a"]]] }, "a.js": 'import "bulk/x";\na();' };
    const expected = 'import { a } from "lib";\na();';
    assert.equal(new Sandbox(files).run("--config", "tools/bulk.json", "expand", "a.js").stdout, expected);
    assert.equal(
      new Sandbox({ ...files, "babel.config.json": { plugins: [["bulk-importer", { config: "tools/bulk.json" }]] } })
        .install()
        .run("expand", "a.js").stdout,
      expected,
    );
  });
});

describe("list", () => {
  it("shows origins, ranks, masks and clashes in a table", () => {
    assert.equal(
      project().run("list", "bulk/x").stdout,
      `bulk/x  (5 names)
  NAME    FROM             EXPORT  RANK      NOTE
  a       ./lib.js                 wildcard
  b       ./lib.js                 wildcard
  before  ./lib.js                 wildcard
  close   ./lib.js                 wildcard  ambiguous: clashes with the global
  sqrt    globalThis.Math          named
  event   globalThis               masked    using this global is an error
  hidden  ./lib.js                 masked
`,
    );
  });

  it("gives the same as JSON, and goes on past an unreadable exporter", () => {
    const box = project({
      "two.js": "export let a, b;",
      ".bulkrc.json": {
        bad: [["gone", ["_"]]],
        x: [
          ["./lib.js", ["b", "_"]],
          ["./two.js", ["_"]],
        ],
      },
    });
    const { status, stdout } = box.run("list", "--json");
    const { exporters, problems } = JSON.parse(stdout);
    const rows = exporters[0].names
      .slice(0, 4)
      .map(({ name, source, clashes, outranked }) => [name, source, clashes, outranked]);
    assert.deepEqual(rows, [
      ["a", "./lib.js", ["./two.js"], false],
      ["a", "./two.js", ["./lib.js"], false],
      ["b", "./lib.js", [], false],
      ["b", "./two.js", [], true],
    ]);
    assert.deepEqual([status, problems[0].code], [1, "BULK_SOURCE_MISSING"]);
  });
});

describe("expand", () => {
  it("prints the file otherwise as written, and exits with 1 on a build error", () => {
    const box = project({
      "src/a.js": "import 'bulk/x'\r\n\r\nlet  v = { sqrt }+a // kept\r\n",
      "bad.js": 'import { z } from "bulk/x";',
    });
    assert.equal(
      box.run("expand", "src/a.js").stdout,
      "import { a } from '../lib.js'\r\n\r\nlet  v = { sqrt: Math.sqrt }+a // kept\r\n",
    );
    assert.equal(box.run("expand", "bad.js").status, 1);
  });

  it("knows the JSX runtime from the Babel config or the tsconfig", () => {
    const files = { ".bulkrc.json": { x: ["import React from 'react'"] }, "a.jsx": 'import "bulk/x";\n<p />;' };
    const expand = (more) => new Sandbox({ ...files, ...more }).install(["@babel/preset-react"]).run("expand", "a.jsx");
    assert.match(expand({ ".babelrc": { presets: ["@babel/preset-react"] } }).stdout, /^import React/);
    assert.match(expand({ "tsconfig.json": { compilerOptions: { jsx: "react" } } }).stdout, /^import React/);
    assert.doesNotMatch(
      expand({ ".babelrc": { presets: [["@babel/preset-react", { runtime: "automatic" }]] } }).output,
      /React/,
    );
    assert.match(expand({}).stderr, /how JSX is compiled/);
  });
});

describe("check", () => {
  it("reports all kinds of finding at once, and goes on past a file that does not parse", () => {
    const box = project({
      "a-broken.js": "const = ;",
      "b-errors.js": 'import "bulk/x";\nclose();\nevent;',
      "c-export.js": "export { typo };",
      "d-forgot.ts": "const value: number = a;",
      "e-unused.js": 'import "bulk/y";',
      "f-latin1.js": Buffer.from("// café", "latin1"),
    });
    assert.deepEqual(findings(box), [
      "a-broken.js:1 BULK_FILE_UNREADABLE",
      "b-errors.js:2 BULK_AMBIGUOUS_NAME",
      "b-errors.js:3 BULK_MASKED_GLOBAL",
      "c-export.js:1 BULK_UNDEFINED_EXPORT",
      "d-forgot.ts:1 BULK_MISSING_IMPORT",
      "e-unused.js:1 BULK_UNUSED_IMPORT",
      "f-latin1.js:null BULK_FILE_UNREADABLE",
    ]);
    assert.match(box.run("check").stdout, /Checked 7 files: 6 errors, 1 warning\.\n$/);
    assert.deepEqual([box.run("check").status, box.run("check", "e-unused.js").status], [1, 0]);
  });

  it("reads JSX, TypeScript, Flow and decorators with no Babel config, and other syntax with one", () => {
    const box = project({
      "a.jsx": 'import "bulk/x"; <p>{a}</p>;',
      "b.ts": 'import "bulk/x"; <number>a; class C { constructor(@b() c) {} }',
      "c.tsx": 'import "bulk/x"; export @b class D { view = <T,>(t: T) => <p /> }',
      "d.js": 'import "bulk/x"; const typed: ?number = a;',
      "e.cjs": 'require("bulk/x"); if (a) return;',
      "f.js": 'import "bulk/x"; const value = do { a; };',
    });
    assert.deepEqual(findings(box), ["f.js:1 BULK_FILE_UNREADABLE"]);
    box.write({
      "babel.config.js":
        'module.exports = { plugins: [() => ({ manipulateOptions: (_, parser) => parser.plugins.push("doExpressions") })] };',
    });
    assert.deepEqual(findings(box), []);
  });

  it("points at a typo behind an unused bulk import, and at the exporter that has a name", () => {
    const config = { x: [["./lib.js", ["before"]]], y: [] };
    const { stdout } = project({
      ".bulkrc.json": config,
      "a.js": 'import "bulk/x"; befor();',
      "b.js": 'import { before } from "bulk/y";',
    }).run("check");
    assert.match(stdout, /Is befor meant to be before\?[^]*"bulk\/x" has it/);
  });

  it("does not take real globals for forgotten imports", () => {
    assert.deepEqual(findings(project({ "a.js": "/* global b */\nclose(b);\nbefore(() => {});" })), []);
  });

  it("verifies selectors against their sources", () => {
    const config = `{ "x": [
      ["./lib.js", ["a", "typo"]],
      ["./lib.js", [["default", "D"]]],
      ["react", ["useState", "ReactNode", "useStat"]],
      ["globalThis.Math", ["sqr"]],
      ["./gone.js", []],
      ["lodash", ["debounce", "debounc"], { "direct": "lodash/{name}" }],
      ["virtual:thing", ["v"]],
      ["lodash", ["chunk"]]
    ] }`;
    const box = project({ ".bulkrc.json": config }).install(["react", "@types/react", "lodash"]);
    const { problems } = JSON.parse(box.run("check", "--json").stdout);
    assert.deepEqual(
      problems.map(({ line, code, severity }) => `${line} ${code} ${severity}`),
      [
        "2 BULK_NOT_EXPORTED error",
        "3 BULK_NOT_EXPORTED error",
        "4 BULK_NOT_EXPORTED error",
        "5 BULK_NOT_EXPORTED error",
        "6 BULK_SOURCE_MISSING error",
        "7 BULK_NOT_EXPORTED error",
        "8 BULK_SOURCE_MISSING warning",
      ],
    );
  });

  it("does not judge a type where the package has no declarations", () => {
    const files = {
      ".bulkrc.json": { x: ["import { a, type T } from 'kit'"] },
      "node_modules/kit/package.json": {},
      "node_modules/kit/index.js": "exports.a = 1;",
    };
    assert.deepEqual(findings(project(files)), []);
  });

  it("reports a broken source once, however many files import it", () => {
    const box = project({
      ".bulkrc.json": '{ "x": [["gone", ["_"]]] }',
      "a.js": 'import "bulk/x";',
      "b.js": 'import "bulk/x";',
    });
    assert.deepEqual(findings(box), [".bulkrc.json:1 BULK_SOURCE_MISSING"]);
  });

  it("takes files, folders and globs, and by default skips what git ignores", () => {
    const bad = Object.fromEntries(
      ["out/a.js", "src/gen/b.js", "src/c.gen.js", "src/keep.gen.js", "src/d.ts", "node_modules/p/e.js"].map((name) => [
        name,
        "a;",
      ]),
    );
    const box = project({ ...bad, ".gitignore": "/out\r\n*.gen.js\r\n", "src/.gitignore": "gen/\n!keep.gen.js" });
    const files = (...paths) => findings(box, ...paths).map((finding) => finding.split(":")[0]);
    assert.deepEqual(files(), ["src/d.ts", "src/keep.gen.js"]);
    assert.deepEqual(files("out", "src/c.gen.js", "src/**/*.ts"), ["out/a.js", "src/c.gen.js", "src/d.ts"]);
  });

  it("gives each package of a monorepo the config that its Babel config does", () => {
    const box = project({
      "app/package.json": {},
      "app/.babelrc": { plugins: ["bulk-importer"] },
      "app/.bulkrc": '{ "own": [["node:fs", ["readFile"]]] }',
      "app/a.js": 'import "bulk/own"; readFile();',
    });
    assert.deepEqual(findings(box.install()), []);
  });

  it("shows progress on a terminal only", () => {
    const script = `process.stderr.isTTY = true; process.argv.splice(1, 0, "", "check"); require(${JSON.stringify(command)})`;
    assert.match(project().node(["-e", script]).stderr, /Checking 1\/1/);
    assert.equal(project().run("check").stderr, "");
  });
});
