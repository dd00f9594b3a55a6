const assert = require("node:assert/strict");
const { snippets } = require("../support/docs");
const { Sandbox, eventually } = require("../support/sandbox");
const { COMPILERS } = require("./compilers");
const { Editor } = require("./tsserver");

const { plugins } = JSON.parse(snippets("docs/typescript.md", "tsconfig.json")["tsconfig.json"]).compilerOptions;
const CONFIG = `{
  "app": [
    ["./src/lib/shapes", ["area", ["Option", "Choice"], "Option", ["hidden", "_"], "_"]],
    ["./src/ui/*.tsx", ["_"]],
    ["./src/barrel", ["_"]],
    "import React, { useState } from 'react'",
    ["globalThis.Math", ["sqrt"]]
  ],
  "small": [["bulk/app", ["area"]]]
}
`;
const BODY = `
export function total(shapes: Shape[]) {
  const first: Option<number> = { value: area(shapes[0]) };
  const wrong: string = area(shapes[1], 2);
  return { area, first, wrong, root: deep(useState(1)[0]) };
}
export const View = (): React.ReactNode => <Button label={1}>x</Button>;
`;
const HAND = `import { area, type Option, type Shape } from "./lib/shapes";
import Button from "./ui/Button";
import { deep } from "./barrel";
import React, { useState } from "react";`;
const FILES = {
  ".bulkrc.json": CONFIG,
  "tsconfig.json": {
    compilerOptions: {
      plugins,
      strict: true,
      noUnusedLocals: true,
      jsx: "react-jsx",
      module: "preserve",
      target: "es2022",
      types: [],
    },
    include: ["src"],
  },
  "src/lib/shapes.ts": `export interface Shape { side: number }
export interface Option<T> { value: T }
/** The area of a shape. */
export function area(shape: Shape) { return shape.side ** 2; }
export const unused = 1, hidden = 2;
`,
  "src/lib/inner.ts": "export const deep = (n: number) => n;\n",
  "src/barrel.ts": 'export { deep } from "./lib/inner";\n',
  "src/ui/Button.tsx":
    "export default function Button(props: { label: string; children?: string }) { return <b>{props.label}</b>; }\n",
  "src/bulk.tsx": `import "bulk/app";${BODY}`,
  "src/hand.tsx": HAND + BODY,
  "src/named.ts":
    'import { area, deep as inner } from "bulk/app";\nimport * as app from "bulk/app";\nexport const all = [area, inner(1), app.area, app.sqrt(4)];\nexport { area } from "bulk/small";\n',
};

for (const version of ["5.9", "6"]) {
  describe(`the editor plugin on TypeScript ${version}`, () => {
    const editors = [];
    const open = (files) =>
      editors[
        editors.push(
          new Editor(COMPILERS[version], new Sandbox({ ...FILES, ...files }).install(["react", "@types/react"])),
        ) - 1
      ];
    let editor;
    before(() => (editor = open()));
    after(() => editors.forEach((each) => each.close()));

    /** Asks the same of both twins. */
    async function agrees(ask) {
      const [bulk, hand] = [await ask("src/bulk.tsx"), await ask("src/hand.tsx")];
      assert.deepEqual(JSON.stringify(bulk).replaceAll("bulk.tsx", "hand.tsx"), JSON.stringify(hand));
      return bulk;
    }
    const scratch = (text, name = "src/scratch.tsx") => editor.box.write({ [name]: "" }) && editor.show(name, text);
    const completed = async (text, marked) => (
      await scratch(text),
      (await editor.at("completionInfo", "src/scratch.tsx", marked))?.entries ?? []
    );
    const namesIn = (entries) => entries.filter(({ hasAction }) => !hasAction).map(({ name }) => name);

    it("gives the twin's diagnostics, at the same text", async () => {
      assert.equal((await agrees((name) => editor.messages(name))).length, 3);
      assert.deepEqual(await editor.messages("src/named.ts"), []);
    });

    it("gives the twin's hover, definition, signature and calls", async () => {
      for (const marked of [
        "‸area(shapes[0])",
        ": ‸Option<",
        "<‸Button label",
        "‸useState(1)",
        "‸deep(use",
        "‸React.ReactNode",
      ]) {
        await agrees(async (name) =>
          (({ displayString, documentation }) => [displayString.split("\n")[0], documentation])(
            await editor.at("quickinfo", name, marked),
          ),
        );
        assert.ok(
          (
            await agrees(async (name) =>
              (await editor.at("definitionAndBoundSpan", name, marked)).definitions.map(({ file, start }) => [
                file,
                start,
              ]),
            )
          ).length > 0,
        );
      }
      await agrees(async (name) => (await editor.at("signatureHelp", name, "area(‸shapes[0])")).items);
      await agrees(async (name) =>
        (await editor.at("provideCallHierarchyOutgoingCalls", name, "function ‸total")).map(({ to, fromSpans }) => [
          to.name,
          fromSpans.map((span) => editor.describe({ file: editor.box.path(name), ...span })),
        ]),
      );
      assert.match((await editor.at("quickinfo", "src/named.ts", "app.‸sqrt")).displayString, /Math.sqrt/);
      assert.match((await editor.at("quickinfo", "src/named.ts", "{ ‸area,")).displayString, /function area/);
      const { definitions } = await editor.at("definitionAndBoundSpan", "src/bulk.tsx", '"bulk/‸app"');
      assert.equal(editor.describe(definitions[0]), '.bulkrc.json: "app"');
    });

    it("finds the uses from a definition", async () => {
      const { refs } = await editor.at("references", "src/lib/shapes.ts", "function ‸area");
      const places = refs.map((each) => editor.describe(each));
      assert.deepEqual([...new Set(places)].sort(), [
        "src/bulk.tsx: area",
        "src/hand.tsx: area",
        "src/lib/shapes.ts: area",
        "src/named.ts: area",
      ]);
      assert.equal(places.filter((each) => each.startsWith("src/bulk")).length, 3);
      const calls = await editor.at("provideCallHierarchyIncomingCalls", "src/lib/shapes.ts", "function ‸area");
      assert.deepEqual(calls.map(({ from }) => editor.describe({ file: from.file, ...from.selectionSpan })).sort(), [
        "src/bulk.tsx: total",
        "src/hand.tsx: total",
      ]);
    });

    it("has an outline, folds and formats", async () => {
      const file = editor.box.path("src/bulk.tsx");
      assert.deepEqual(
        (await editor.ask("navtree", { file })).childItems.map(({ text }) => text),
        ["total", "View"],
      );
      assert.ok((await editor.ask("getOutliningSpans", { file })).some(({ textSpan }) => textSpan.start.line === 2));
      await scratch('import   "bulk/app";\narea(  {side:1} );');
      const textChanges = await editor.ask("format", {
        file: editor.box.path("src/scratch.tsx"),
        line: 1,
        offset: 1,
        endLine: 2,
        endOffset: 19,
      });
      assert.equal(
        editor.edited([{ fileName: editor.box.path("src/scratch.tsx"), textChanges }])["src/scratch.tsx"],
        'import "bulk/app";\narea({ side: 1 });',
      );
    });

    it("completes the names that are offered, with no import to add", async () => {
      const entries = await completed('import "bulk/app";\nconst a = unu', "unu‸");
      assert.deepEqual(
        entries.filter(({ name }) => name === "unused").map(({ hasAction }) => !!hasAction),
        [false],
      );
      assert.ok(
        ["Button", "sqrt", "React"].every((name) => namesIn(entries).includes(name)) &&
          !namesIn(entries).includes("hidden") &&
          !namesIn(entries).includes("Shape"),
      );
      const [details] = await editor.at("completionEntryDetails", "src/scratch.tsx", "unu‸", {
        entryNames: entries.filter(({ name }) => name === "unused"),
      });
      assert.deepEqual(
        [details.displayParts.map(({ text }) => text).join(""), details.codeActions],
        ["const unused: 1", undefined],
      );
      for (const rest of ["// Done.\nunu", "export { unu }"])
        assert.ok(namesIn(await completed(`import "bulk/app";\n${rest}`, "unu‸")).includes("unused"), rest);
      assert.ok(namesIn(await completed('import "bulk/app";\nlet a: Sh', "Sh‸")).includes("Shape"));
      assert.ok(namesIn(await completed('import "bulk/app";\nconst a = <Bu', "<Bu‸")).includes("Button"));
      assert.deepEqual(
        namesIn(await completed('import "bulk/app";\nconst a: Shape = { side: area(1) };\na.', "\na.‸")),
        ["side"],
      );
      assert.deepEqual(namesIn(await completed('import * as small from "bulk/small";\nsmall.', "\nsmall.‸")), ["area"]);
      assert.deepEqual(namesIn(await completed('import {  } from "bulk/small";', "{ ‸")), ["area"]);
      assert.deepEqual(namesIn(await completed('import "bulk/";', "bulk/‸")), ["bulk/app", "bulk/small"]);
    });

    it("keeps the names of a half-typed file, new ones included", async () => {
      await scratch('import "bulk/app";\nimport * as app from "bulk/app";\nexport const a = area(app.deep(\nconst = ;');
      for (const [marked, shown] of [
        ["‸area(", /area\(shape: Shape\)/],
        ["app.‸deep", /\(n: number\)/],
      ])
        assert.match((await editor.at("quickinfo", "src/scratch.tsx", marked)).displayString, shown);
      assert.doesNotMatch((await editor.messages("src/scratch.tsx")).join(), /Cannot find|BULK/);
    });

    it("shows the build's errors, and offers a forgotten bulk import", async () => {
      await scratch('import { arae } from "bulk/small";\nexport default arae;');
      assert.match(
        (await editor.messages("src/scratch.tsx"))[0],
        /^990001 arae: BULK_UNKNOWN_NAME.*Did you mean "area"/,
      );
      await scratch("export const a = deep(1);\n");
      const [fix] = await editor.fixesFor("src/scratch.tsx", (await editor.errors("src/scratch.tsx"))[0]);
      await scratch(editor.edited(fix.changes)["src/scratch.tsx"]);
      assert.deepEqual(
        [editor.textOf("src/scratch.tsx"), await editor.messages("src/scratch.tsx")],
        ['import "bulk/app";\nexport const a = deep(1);\n', []],
      );
    });

    it("writes an auto-import beside the bulk import, and never into it", async () => {
      await scratch('import "bulk/app";\nexport const a = [area, hidden];\n');
      const fixes = await editor.fixesFor("src/scratch.tsx", (await editor.errors("src/scratch.tsx"))[0]);
      assert.equal(
        editor.edited(fixes[0].changes)["src/scratch.tsx"],
        'import "bulk/app";\nimport { hidden } from "./lib/shapes";\nexport const a = [area, hidden];\n',
      );
    });

    it("adds an import at the edge of a bulk import of any form", async () => {
      for (const [head, body] of [
        ['import { area } from "bulk/small";', "export default [area, hidden];"],
        ['import * as app from "bulk/app";', "app.deep(hidden);"],
      ]) {
        await scratch(`${head}\n${body}\n`);
        const fixes = await editor.fixesFor("src/scratch.tsx", (await editor.errors("src/scratch.tsx"))[0]);
        assert.equal(
          editor.edited(fixes[0].changes)["src/scratch.tsx"],
          `${head}\nimport { hidden } from "./lib/shapes";\n${body}\n`,
        );
      }
    });

    it("renames a namespace import in its file", async () => {
      const text =
        'import * as all from "bulk/app";\nlet a: all.Shape;\nexport default <all.Button label="">{all.sqrt(1)}</all.Button>;';
      await scratch(text);
      for (const marked of ["as ‸all", "‸all.sqrt", "</a‸ll.Button"])
        assert.deepEqual(await editor.rename("src/scratch.tsx", marked, "ui"), {
          "src/scratch.tsx": text.replaceAll("all", "ui"),
        });
      await scratch("");
    });

    it("finds the files that import a module through a bulk import", async () => {
      await editor.errors("src/barrel.ts");
      const { refs } = await editor.ask("fileReferences", { file: editor.box.path("src/barrel.ts") });
      assert.deepEqual(refs.map((each) => editor.describe(each).split(":")[0]).sort(), [
        "src/bulk.tsx",
        "src/hand.tsx",
        "src/named.ts",
      ]);
    });

    it("refuses to edit a config with unsaved text, or to rename what a resolver gives", async () => {
      const unsaved = open();
      await unsaved.errors("src/bulk.tsx");
      await unsaved.show(".bulkrc.json", `\n${CONFIG}`);
      assert.match(await unsaved.rename("src/bulk.tsx", "‸area(shapes[0])", "size"), /Save it first/);
      const config = 'module.exports = { app: [(name) => name === "deep" && { from: "./src/lib/inner" }], small: [] };';
      const resolved = open({ ".bulkrc.json": "", "bulk.config.js": config });
      for (const [name, marked] of [
        ["src/bulk.tsx", "‸deep(use"],
        ["src/lib/inner.ts", "‸deep"],
      ])
        assert.match(await resolved.rename(name, marked, "far"), /comes from a resolver/);
      await assert.rejects(resolved.move("src/lib", "src/core"), /comes from a resolver/);
    });

    it("moves the paths in an entry's options too, and spells a new entry as the project does", async () => {
      const config = (folder, more = "") =>
        `{ "app": [["./src/${folder}/*.tsx", ["_"], { "exclude": ["./src/${folder}/Old.tsx"], "also": "./src/${folder}/{name}.css" }]${more}] }`;
      const tsconfig = {
        compilerOptions: { plugins, module: "nodenext", jsx: "react-jsx", types: [] },
        include: ["src"],
      };
      const own = open({ ".bulkrc.json": config("ui"), "package.json": { type: "module" }, "tsconfig.json": tsconfig });
      await own.errors("src/bulk.tsx");
      assert.equal((await own.move("src/ui", "src/parts"))[".bulkrc.json"], config("parts"));
      assert.equal(
        (await own.move("src/ui/Button.tsx", "src/Button.tsx"))[".bulkrc.json"],
        config("ui", ', ["./src/Button.js", [["default", "Button"]], { "also": ["./src/ui/{name}.css"] }]'),
      );
    });

    it("removes an unused name, and organises imports", async () => {
      await scratch(
        'import { z } from "./z";\nimport { deep, area } from "bulk/app";\nimport "bulk/small";\nexport default area;\n',
      );
      const unused = (await editor.errors("src/scratch.tsx")).find(({ shown }) => shown.startsWith("6133 deep"));
      assert.match(
        editor.edited((await editor.fixesFor("src/scratch.tsx", unused))[0].changes)["src/scratch.tsx"],
        /import { area } from "bulk\/app"/,
      );
      const edits = await editor.ask("organizeImports", {
        scope: { type: "file", args: { file: editor.box.path("src/scratch.tsx") } },
      });
      assert.equal(
        editor.edited(edits)["src/scratch.tsx"],
        'import { area } from "bulk/app";\nimport "bulk/small";\nexport default area;\n',
      );
      await scratch("");
    });

    it("renames an export in every use and in the config, from either end", async () => {
      const fromDefinition = await editor.rename("src/lib/shapes.ts", "function ‸area", "size");
      assert.deepEqual(await editor.rename("src/bulk.tsx", "‸area(shapes[0])", "size"), fromDefinition);
      assert.deepEqual(await editor.rename("src/named.ts", "app.‸area", "size"), fromDefinition);
      assert.equal(fromDefinition[".bulkrc.json"], CONFIG.replaceAll('"area"', '"size"'));
      assert.equal(
        fromDefinition["src/bulk.tsx"],
        FILES["src/bulk.tsx"].replaceAll("area(", "size(").replace("{ area,", "{ area: size,"),
      );
      assert.equal(fromDefinition["src/named.ts"], FILES["src/named.ts"].replaceAll("area", "size"));
    });

    it("renames through a barrel, a mask and a selector", async () => {
      const deep = await editor.rename("src/bulk.tsx", "‸deep(use", "far");
      assert.deepEqual(
        [deep["src/barrel.ts"], deep["src/lib/inner.ts"], deep["src/named.ts"]],
        ["src/barrel.ts", "src/lib/inner.ts", "src/named.ts"].map((name) => FILES[name].replace("deep", "far")),
      );
      assert.match(
        (await editor.rename("src/lib/shapes.ts", "‸hidden", "secret"))[".bulkrc.json"],
        /\["secret", "_"\]/,
      );
      assert.match(
        (await editor.rename("src/lib/shapes.ts", "‸Option", "Maybe"))[".bulkrc.json"],
        /\["Maybe", "Choice"\], "Maybe"/,
      );
      await scratch('import "bulk/app";\nexport let a: Choice<1>;');
      assert.deepEqual(await editor.rename("src/scratch.tsx", "‸Choice", "Pick2"), {
        ".bulkrc.json": CONFIG.replace("Choice", "Pick2"),
        "src/scratch.tsx": 'import "bulk/app";\nexport let a: Pick2<1>;',
      });
      assert.deepEqual(Object.keys(await editor.rename("src/named.ts", "‸inner(1)", "own")), ["src/named.ts"]);
      await scratch("");
    });

    it("refuses a rename that cannot be done right, and leaves a name that is made from a file's", async () => {
      assert.match(await editor.rename("src/bulk.tsx", "‸useState(1)", "x"), /not this project's to rename/);
      assert.match(await editor.rename("src/bulk.tsx", "<‸Button label", "x"), /Rename that file/);
      assert.equal((await editor.rename("src/ui/Button.tsx", "function ‸Button", "Knob"))["src/bulk.tsx"], undefined);
    });

    it("renames in a config that is code or YAML, unless the name is computed", async () => {
      const entry = (name) => `["./src/lib/shapes", [${name}, "_"]]`;
      for (const [file, text] of [
        [
          "bulk.config.ts",
          `const shapes = ${entry("'area'")} as const;\nexport default { app: [shapes, "import { area as b } from './src/lib/shapes'"], small: [] };`,
        ],
        [".bulkrc.yaml", "small: []\napp:\n  - - ./src/lib/shapes\n    - [area, _]\n"],
      ])
        assert.equal(
          (await open({ ".bulkrc.json": "", [file]: text }).rename("src/bulk.tsx", "‸area(shapes[0])", "size"))[file],
          text.replaceAll("area", "size"),
        );
      const computed = open({
        ".bulkrc.json": "",
        "bulk.config.js": `module.exports = { app: [${entry('"ar" + "ea"')}] };`,
      });
      assert.match(await computed.rename("src/lib/shapes.ts", "function ‸area", "size"), /computes area/);
    });

    for (const isMovedFirst of [false, true]) {
      it(`follows a file, asked ${isMovedFirst ? "after" : "before"} it moves`, async () => {
        const own = open();
        await own.errors("src/bulk.tsx");
        const renamed = await own.move("src/ui/Button.tsx", "src/ui/Knob.tsx", isMovedFirst);
        assert.equal(renamed["src/bulk.tsx"], FILES["src/bulk.tsx"].replaceAll("Button", "Knob"));
        const moved = await own.move("src/lib/shapes.ts", "src/geometry/index.ts", isMovedFirst);
        assert.deepEqual(
          [moved[".bulkrc.json"], moved["src/bulk.tsx"]],
          [CONFIG.replace("lib/shapes", "geometry"), undefined],
        );
        assert.match((await own.move("src/ui", "src/parts", isMovedFirst))[".bulkrc.json"], /".\/src\/parts\/\*.tsx"/);
      });
    }

    it("gives a file that leaves its glob an entry, and refuses a name that JSX cannot call", async () => {
      assert.match(
        (await editor.move("src/ui/Button.tsx", "src/Button.tsx"))[".bulkrc.json"],
        /\["_"\]\],\n {4}\[".\/src\/Button", \[\["default", "Button"\]\]\],/,
      );
      await assert.rejects(editor.move("src/ui/Button.tsx", "src/ui/button.tsx"), /Button cannot become button/);
    });

    it("sees edits to the config, to sources and to unsaved buffers", async () => {
      const own = open({
        "src/new.ts": 'import "bulk/app";\nexport const all = [fromConfig, fromFile, fromBuffer, area];',
      });
      const missing = async () => (await own.messages("src/new.ts")).map((each) => each.split(/[ :]/)[1]).join();
      assert.equal(await missing(), "fromConfig,fromFile,fromBuffer");
      own.events.length = 0;
      own.box.write({ ".bulkrc.json": CONFIG.replace('["sqrt"]', '["sqrt", ["abs", "fromConfig"]]') });
      await eventually(() => own.events.includes("projectsUpdatedInBackground"), "the editor is told");
      assert.equal(await missing(), "fromFile,fromBuffer");
      own.box.write({ "src/ui/more.tsx": "export const fromFile = 1;" });
      await eventually(async () => (await missing()) === "fromBuffer", "a new file");
      await own.show("src/lib/shapes.ts", `${FILES["src/lib/shapes.ts"]}export const fromBuffer = 1;`);
      assert.equal(await missing(), "");
      await own.show("src/lib/shapes.ts", `${own.textOf("src/lib/shapes.ts")}\nconst = `);
      assert.equal(await missing(), "");
      own.box.write({ ".bulkrc.json": "{ [" });
      assert.match((await own.messages("src/new.ts")).join("\n"), /^(990001 .*BULK_CONFIG_SYNTAX.*\n?)+$/);
    });
  });
}
