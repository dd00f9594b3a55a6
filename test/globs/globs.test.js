const assert = require("node:assert/strict");
const { expand } = require("babel-plugin-bulk-importer/api");
const { errorOf, tools } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");

const globbed = (pattern, files, options = {}) =>
  new Sandbox({ ".bulkrc.json": { x: [[pattern, ["_"], options]] }, ...files });
const matched = (pattern, names, options) =>
  globbed(pattern, Object.fromEntries(names.map((name, index) => [name, `export let n${index};`])), options).sourcesOf(
    'export * from "bulk/x";',
  );

describe("a glob's pattern", () => {
  for (const [pattern, names, expected] of [
    ["./app/*/[...slug]/m.js", ["app/a/[...slug]/m.js", "app/a/s/m.js"], 1],
    ["./app/*/[[...slug]]/*.js", ["app/a/[[...slug]]/m.js"], 1],
    ["./**/(.)photo/*.js", ["a/(.)photo/m.js", "a/photo/m.js"], 1],
    ["./app/*/[id]/*.js", ["app/a/[id]/m.js", "app/b/i/m.js"], 1],
    ["./app/{[id],@modal/(..)x}/*.js", ["app/[id]/m.js", "app/@modal/(..)x/m.js", "app/d/m.js"], 2],
    ["./app/*/[id].*.js", ["app/a/[id].page.js", "app/a/i.page.js"], 1],
    ["./app/[id]*/*.js", ["app/[id]-x/m.js", "app/docs/m.js"], 1],
    ["./app/{a,*/[id]}/*.js", ["app/a/m.js", "app/b/i/m.js"], 1],
    ["./ui/[A-Z]*.js", ["ui/Button.js", "ui/helper.js"], 1],
    ["./ui/*.[jt]s?(x)", ["ui/a.js", "ui/b.tsx", "ui/c.mjs"], 2],
    ["./ui/!(index)*.j?x", ["ui/a.jsx", "ui/index.jsx"], 1],
    ["./ui/**", ["ui/a.js", "ui/b/c.js", "ui/.d/e.js", "ui/node_modules/f.js"], 2],
  ]) {
    it(`${pattern} takes what it means`, () =>
      assert.deepEqual(
        matched(pattern, names).sort(),
        names
          .slice(0, expected)
          .map((name) => `./${name}`)
          .sort(),
      ));
  }

  it("leaves out what `exclude` matches", () =>
    assert.deepEqual(
      matched("./ui/**/*.js", ["ui/a.js", "ui/index.js", "ui/inner/b.js", "ui/c/old.js"], {
        exclude: ["./ui/index.js", "ui/inner", "**/old.*"],
      }),
      ["./ui/a.js"],
    ));

  it("warns when it matches nothing, in the build and in check", () => {
    const box = globbed("./src/**/hooks", { "src/a/hooks/index.js": "export let a;", "a.js": 'import "bulk/x";' });
    assert.match(box.run("check").stdout, /warning BULK_EMPTY_GLOB[^]*folders, such as src\/a\/hooks/);
    const script = 'require("@babel/core").transformFileSync("a.js", { plugins: ["bulk-importer"] })';
    assert.match(box.install(["@babel/core"]).node(["-e", script]).stderr, /matches no file/);
  });

  it("keeps a query and import attributes", () => {
    assert.equal(
      globbed("./icons/*.svg?react", { "icons/home.svg": "" }).compile('import "bulk/x"; home;'),
      'import home from "./icons/home.svg?react";\nhome;',
    );
    assert.deepEqual(
      globbed("./w/*.ts?worker", { "w/job.ts": "export let a;" }).sourcesOf('import "bulk/x"; job(a);'),
      ["./w/job.ts?worker"],
    );
    const box = new Sandbox({
      ".bulkrc.json": { x: ['import { en } from "./data/*.json" with { type: "json" }'] },
      "data/en.json": "1",
    });
    assert.match(
      box.write({ "a.mjs": box.compile('import "bulk/x"; console.log(en + 1);', "a.mjs") }).node(["a.mjs"]).stdout,
      /^2/,
    );
  });

  it("goes through tsconfig paths and package.json imports, or says what to write", () => {
    const files = {
      "src/lib/a.js": "export let a;",
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "package.json": { imports: { "#lib/*": "./src/lib/*.js" } },
    };
    const sources = (pattern) => globbed(pattern, files).sourcesOf('import "bulk/x"; a;');
    for (const pattern of ["@/lib/*", "#lib/*"]) assert.deepEqual(sources(pattern), ["./src/lib/a.js"]);
    for (const [pattern, fix] of [
      ["src/lib/*.js", /Write ".\/src\/lib\/\*.js"/],
      ["~/lib/*", /No alias/],
      ["!./src/lib/a.js", /"exclude"/],
    ])
      assert.match(errorOf(() => sources(pattern)).message, fix);
  });

  it("is read the same way by the commands", () => {
    const box = globbed("./lib/*.js", {
      "lib/a.js": "export let a;",
      "app/(shop)/[id]/page.js": "a;",
      "app/shop/i/page.js": "a;",
    });
    for (const path of ["app/(shop)/**", "app/*/[id]/*.js"])
      assert.deepEqual(box.findings(path), ["app/(shop)/[id]/page.js BULK_MISSING_IMPORT error"]);
  });
});

describe("platform twins", () => {
  const component = "export default 1; export let shared;";
  const files = {
    "ui/Button.tsx": "export default 1;",
    "ui/Button.ios.tsx": "export default 2; export let onlyIos;",
    "ui/Card.ios.tsx": component,
    "ui/Card.android.tsx": component,
  };

  it("are one module of a glob, with no extension", () => {
    const box = globbed("./ui/*.tsx", files);
    assert.equal(
      box.compile('import "bulk/x"; Button(Card, shared, onlyIos);').split("\n", 2).join(),
      'import Button, { onlyIos } from "./ui/Button";,import Card, { shared } from "./ui/Card";',
    );
    assert.deepEqual(box.sourcesOf('import "bulk/x"; Button(Card);', "ui/Card.ios.tsx"), ["./Button"]);
  });

  it("are one source, also where no version is for all platforms", () => {
    const box = globbed("./haptic", {
      "haptic.ios.js": "export let tap;",
      "haptic.android.js": "export let tap, buzz;",
    });
    assert.equal(box.compile('import "bulk/x"; tap(buzz);'), 'import { buzz, tap } from "./haptic";\ntap(buzz);');
    assert.deepEqual(box.write({ ".bulkrc.json": { x: [["./haptic", ["tap", "buzz"]]] } }).findings(), []);
  });
});

describe("the spelling of a glob's file", () => {
  const spelled = (files, options, name = "a.tsx") => {
    const box = globbed("./ui/*", { [`ui/${name}`]: "export let a;", "main.ts": "", ...files }, options);
    return /"(.*)"/.exec(expand('import "bulk/x"; a;', { filename: box.path("main.ts") }).code)[1];
  };
  const tsconfig = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });
  const esm = { "package.json": { type: "module" } };

  it("is what the project's TypeScript takes", () => {
    assert.equal(spelled({}), "./ui/a.tsx");
    assert.equal(spelled({ ...esm, ...tsconfig({ moduleResolution: "bundler" }) }), "./ui/a");
    assert.equal(spelled(tsconfig({ allowImportingTsExtensions: true })), "./ui/a.tsx");
    assert.equal(spelled({ ...esm, ...tsconfig({ module: "nodenext" }) }), "./ui/a.js");
    assert.equal(spelled(tsconfig({ module: "nodenext" }), {}, "a.mts"), "./ui/a.mjs");
    assert.equal(spelled({ ...tsconfig({}), "ui/a.json": "" }), "./ui/a.tsx");
  });

  it("is that of the output, where a script compiles file by file", () =>
    assert.equal(
      spelled({ "package.json": { type: "module", scripts: { build: "babel src -d lib" } } }, {}, "a.jsx"),
      "./ui/a.js",
    ));

  it("is what `extension` says", () =>
    assert.deepEqual(
      [".js", ""].map((extension) => spelled({}, { extension })),
      ["./ui/a.js", "./ui/a"],
    ));

  it("is the file's own for a bundler, and the output's for @babel/cli", () => {
    const box = globbed("./ui/*", { "ui/a.tsx": "export let a;", ...tsconfig({}) });
    const sources = ["babel-loader", "@babel/cli"].map((name) =>
      box.sourcesOf('import "bulk/x"; a;', "main.ts", { caller: { name, bulkImporterTracked: "" } }),
    );
    assert.deepEqual(sources, [["./ui/a.tsx"], ["./ui/a.js"]]);
  });

  it("is a URL for Node's import, and a path for require", () => {
    const box = globbed("./lib/*/*.cjs", { "lib/c# 100%/m.cjs": "exports.a = 1;" });
    const plugins = [tools.resolve("@babel/plugin-transform-modules-commonjs")];
    for (const [name, head, more] of [
      ["a.mjs", 'import "bulk/x"'],
      ["a.cjs", 'require("bulk/x")'],
      ["a.js", 'import "bulk/x"', { plugins }],
    ])
      assert.equal(
        box.write({ [name]: box.compile(`${head}; console.log(a + "");`, name, more) }).node([name]).output,
        "1\n",
      );
  });
});

describe("the names of a glob", () => {
  it("do not clash with a copy of themselves, unless that could differ", () => {
    const menu = (index, inner = "export default function Menu() {}") =>
      globbed("./ui/**/*.tsx", { "ui/Menu/index.tsx": index, "ui/Menu/Menu.tsx": inner });
    for (const box of [
      menu('import Menu from "./Menu"; export default Menu;'),
      menu(
        'import { Menu } from "./Menu"; const Same = Menu; export default Same as object;',
        "export const Menu = 1;",
      ),
    ])
      assert.equal(box.sourcesOf('import "bulk/x"; Menu;').length, 1);
    for (const box of [
      menu('import Menu from "./Menu"; export default memo(Menu);'),
      menu('import { Menu } from "./Menu"; export default Menu;', "export let Menu;"),
    ])
      assert.equal(errorOf(() => box.compile('import "bulk/x"; Menu;')).code, "BULK_AMBIGUOUS_NAME");
  });

  for (const value of [
    { "lib/a.ts": "export const User = 1;" },
    { "lib/a.js": "export const User = 1;" },
    { "lib/User.ts": "export default 1;" },
  ]) {
    it(`keep a type beside a value of its name in ${Object.keys(value)}`, () => {
      const box = globbed("./lib/*", { ...value, "lib/b.ts": "export type User<T> = T[];" });
      assert.match(
        box.compile('import "bulk/x"; const a: User<1> = [User];', "main.ts"),
        /import type { User as _User } from ".\/lib\/b.ts"/,
      );
      for (const code of [
        'export * from "bulk/x";',
        'export { User } from "bulk/x";',
        'import "bulk/x"; export { User };',
      ])
        assert.match(errorOf(() => box.compile(code, "main.ts")).message, /cannot be exported whole/);
    });
  }

  it("include the types that are declared beside a file", () => {
    const files = {
      "lib/a.js": "export let a;",
      "lib/a.d.ts": "export type A = 1;",
      "lib/b.mjs": "export let b;",
      "lib/b.d.mts": "export type B = 1;",
    };
    const code = 'import "bulk/x"; let both: [A, B];';
    assert.deepEqual(globbed("./lib/*", files).sourcesOf(code, "main.ts"), ["./lib/a.js", "./lib/b.mjs"]);
    const barrel = globbed("./index.js", {
      ...files,
      "index.js": 'export * from "./lib/a.js"; export * from "./lib/b.mjs";',
    });
    assert.match(barrel.compile(code, "main.ts"), /import type { A, B } from ".\/index.js"/);
  });
});

describe("the modules of a glob", () => {
  const importsOf = (box, names) => box.compile(`import "bulk/x"; [${names}];`).split("\n").slice(0, -1);

  it("takes the platforms of a tsconfig for twins", () => {
    const files = {
      "ui/A.ts": "export default 1;",
      "ui/A.tv.ts": "export default 2;",
      "tsconfig.json": { compilerOptions: { moduleSuffixes: [".tv", ""] } },
    };
    assert.deepEqual(importsOf(globbed("./ui/*.ts", files), "A"), ['import A from "./ui/A";']);
  });

  it("keeps apart ES modules that only look like twins", () => {
    const files = {
      "package.json": { type: "module" },
      "lib/paths.js": "export let sep;",
      "lib/paths.windows.js": "export let drive;",
    };
    assert.deepEqual(globbed("./lib/*.js", files).sourcesOf('import "bulk/x"; [sep, drive];'), [
      "./lib/paths.js",
      "./lib/paths.windows.js",
    ]);
  });

  it("offers an image by the name that Metro finds its variants by", () => {
    const box = globbed("./art/*.png", { "art/bg.ios.png": "", "art/bg.android.png": "", "art/icon@2x.png": "" });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; [bg, icon, bgIos];'), [
      "./art/bg.png",
      "./art/bg.ios.png",
      "./art/icon.png",
    ]);
  });

  it("takes a CommonJS export that has its file's name", () =>
    assert.deepEqual(importsOf(globbed("./lib/*.js", { "lib/sum.js": "exports.sum = 1;" }), "sum"), [
      'import { sum } from "./lib/sum.js";',
    ]));
});

describe("a glob with more options", () => {
  it("excludes outside the config's folder, and through an alias", () => {
    const files = {
      "shared/a.js": "export let a;",
      "shared/b.draft.js": "export let b;",
      "shared/old/c.js": "export let c;",
    };
    const box = new Sandbox({
      ...files,
      "app/tsconfig.json": { compilerOptions: { paths: { "@/*": ["../shared/*"] } } },
      "app/.bulkrc.json": { x: [["@/**/*.js", ["_"], { exclude: ["**/*.draft.js", "@/old/**"] }]] },
    });
    assert.equal(
      expand('export * from "bulk/x";', { filename: box.path("app/a.js") }).code,
      'export { a } from "../shared/a.js";',
    );
  });

  it("takes a component and its index file's export for one", () => {
    const box = globbed("./ui/*", { "ui/Tab.vue": "", "ui/index.js": 'export { default as Tab } from "./Tab.vue";' });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; Tab;'), ["./ui/Tab.vue"]);
  });

  it("keeps the side effects of the second way to an export", () => {
    const box = new Sandbox({
      ".bulkrc.json": {
        x: [
          ["./ui/*.js", ["_"]],
          ["./ui/a.js", ["_"], { also: "./{name}.css" }],
        ],
      },
      "ui/a.js": "export let a;",
    });
    assert.deepEqual(box.sourcesOf('import "bulk/x"; a;'), ["./ui/a.js", "./a.css"]);
  });
});
