const assert = require("node:assert/strict");
const { plugin, toolchain } = require("../support/babel");
const { Sandbox } = require("../support/sandbox");
const { hosts } = require("./scenario");

const tools = toolchain("hosts");
const babel = tools("@babel/core");
const typescript = (options) => [tools.resolve("@babel/preset-typescript"), options];

const CASES = {
  "babel-plugin-macros": {
    plugins: ["babel-plugin-macros"],
    imports: ['import shout from "./shout.macro.js";'],
    body: 'export const loud = [shout("a"), () => shout("b")];',
    shows: /"A", \(\) => "B"/,
  },
  "React Compiler": {
    plugins: ["babel-plugin-react-compiler"],
    imports: ['import { useState, useMemo } from "react";'],
    body: "export function Counter({ step }) { const [count, set] = useState(0); const twice = useMemo(() => [count * 2], [count]); return <b onClick={() => set(count + step)}>{twice}</b>; }",
    shows: /react\/compiler-runtime/,
  },
  "styled-components' plugin": {
    plugins: [["babel-plugin-styled-components", { ssr: false }]],
    imports: ['import styled, { css } from "styled-components";'],
    body: "export const Title = styled.h1`\n  color:   red;\n  ${css`  margin:  0;`}\n`;",
    shows: /displayName: "main__Title"/,
  },
  "module-resolver": {
    plugins: [["babel-plugin-module-resolver", { alias: { "~": "./src" }, loglevel: "silent" }]],
    imports: ['import { helper } from "~/helpers";'],
    body: "helper();",
    shows: /from ".*\/src\/helpers"/,
  },
  istanbul: {
    plugins: ["babel-plugin-istanbul"],
    imports: ['import { helper } from "helpers";'],
    body: "export const pick = (first) => (first ? helper() : 0);",
    shows: /branchMap/,
  },
  "decorators with metadata": {
    plugins: [
      "babel-plugin-transform-typescript-metadata",
      ["@babel/plugin-proposal-decorators", { version: "legacy" }],
    ],
    imports: ['import { Injectable, Inject } from "di";', 'import { Http, Logger, type Plain } from "services";'],
    body: "@Injectable() export class Service { constructor(http: Http, @Inject() logger: Logger) {} method(plain: Plain) {} }",
    shows: /design:paramtypes.*Http.*Logger/,
  },
};

describe("beside other plugins", () => {
  const macro = `module.exports = require("babel-plugin-macros").createMacro(({ references, babel }) => {
    for (const { parentPath } of references.default) parentPath.replaceWith(babel.types.stringLiteral(parentPath.node.arguments[0].value.toUpperCase()));
  });`;
  const box = new Sandbox({ "shout.macro.js": macro, "package.json": {} }).install(["babel-plugin-macros"], hosts);

  for (const [name, { plugins, imports, body, shows }] of Object.entries(CASES)) {
    it(`equals hand-written imports beside ${name}, in either order`, () => {
      const others = plugins
        .map((each) => [each].flat())
        .map(([id, options]) => [tools.resolve(id), id.endsWith("istanbul") ? { cwd: box.folder } : options]);
      const ours = [plugin, { config: { x: imports.map((line) => line.replace("type ", "")) } }];
      for (const onlyRemoveTypeImports of [false, true]) {
        const options = {
          cwd: box.folder,
          filename: "main.tsx",
          configFile: false,
          presets: [typescript({ onlyRemoveTypeImports })],
        };
        const compile = (head, list) => babel.transformSync(`${head}\n${body}`, { ...options, plugins: list }).code;
        const byHand = compile(imports.join(" "), others);
        assert.match(byHand, shows);
        assert.equal(compile('import "bulk/x";', [ours, ...others]), byHand);
        assert.equal(compile('import "bulk/x";', [...others, ours]), byHand);
      }
    });
  }
});

describe("a wildcard through an alias of module-resolver", () => {
  const resolver = [
    tools.resolve("babel-plugin-module-resolver"),
    { root: ["./src"], alias: { "^@ui/(.+)": "./src/ui/\\1", kit: "./src/kit" } },
  ];
  const project = (files) =>
    new Sandbox({
      ".bulkrc.json": { x: ["@ui/a", "kit", "rooted"].map((source) => [source, ["_"]]) },
      "src/ui/a.js": "export let a;",
      "src/kit.js": "export let b;",
      "src/rooted.js": "export let c;",
      "node_modules/kit/index.js": "export let other;",
      "main.js": 'import "bulk/x"; a(b, c);',
      ...files,
    }).install(["@babel/core", "babel-plugin-module-resolver"], hosts);
  const built = (box, options) =>
    box.node(["-p", `require("@babel/core").transformFileSync("main.js", ${JSON.stringify(options)}).code`]).output;
  const expected = /{ a } from ".\/src\/ui\/a";\n.*{ b } from ".\/src\/kit";\n.*{ c } from ".\/src\/rooted"/;

  it("is listed from a Babel config, also by the commands", () => {
    const box = project({ "babel.config.json": { plugins: [resolver, "bulk-importer"] } });
    assert.match(built(box, {}), expected);
    assert.deepEqual(box.findings(), []);
    assert.match(box.run("list").stdout, /b +kit/);
  });

  it("is listed from a tool's own options", () =>
    assert.match(built(project({}), { plugins: ["bulk-importer", resolver] }), expected));
});
