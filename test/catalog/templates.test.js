const assert = require("node:assert/strict");
const { Sandbox } = require("../support/sandbox");

const DEFAULT = "export default 1;";
const expanded = (entries, code, files, name = "a.ts") =>
  new Sandbox({ ".bulkrc.json": { x: entries }, ...files, [name]: code }).run("expand", name).output;
const lines = (...all) => all.join("\n");

describe("templates", () => {
  it("name the default exports of a glob", () => {
    const files = {
      "ui/date-picker.jsx": `${DEFAULT} export const size = 1;`,
      "ui/form/Input.tsx": DEFAULT,
      "ui/form/QRCode/index.js": DEFAULT,
      "icons/arrow_up.svg": "",
    };
    const entries = [
      ["./ui/*.jsx", ["_"], { as: "{name:pascal}" }],
      ["./ui/*/**/*", ["_"], { as: "{path:pascal}" }],
      ["./icons/*.svg?react", ["_"], { as: "Icon{name:pascal}" }],
      ["./ui/form/**/*.js", ["_"], { as: "{name:snake}_{name:camel}" }],
    ];
    const uses = "f(DatePicker, size, FormInput, FormQRCode, IconArrowUp, qr_code_qrCode);";
    assert.deepEqual(
      new Sandbox({ ".bulkrc.json": { x: entries }, ...files }).compile(`import "bulk/x"; ${uses}`).split("\n"),
      [
        'import DatePicker, { size } from "./ui/date-picker.jsx";',
        'import FormInput from "./ui/form/Input.tsx";',
        'import FormQRCode, { default as qr_code_qrCode } from "./ui/form/QRCode/index.js";',
        'import IconArrowUp from "./icons/arrow_up.svg?react";',
        uses,
      ],
    );
  });

  it("show the file that gets an invalid name, or another's", () => {
    const entry = (as, more) => [["./ui/**/*.js", ["_"], { as, ...more }]];
    const files = { "ui/a/404.js": DEFAULT, "ui/b/404.js": DEFAULT };
    assert.match(
      expanded(entry("{name}"), 'import "bulk/x";', files),
      /BULK_CONFIG_INVALID .bulkrc.json:\d+[^]*names ui\/a\/404.js "404", which no variable/,
    );
    assert.match(
      expanded(entry("E{name}"), 'import "bulk/x";', files),
      /names ui\/b\/404.js "E404", as it does ui\/a\/404.js/,
    );
    assert.match(
      expanded(entry("E{name}", { exclude: ["./ui/a"] }), 'import "bulk/x"; E404;', files),
      /import E404 from ".\/ui\/b\/404.js"/,
    );
    assert.match(
      expanded(entry("E{name}"), 'import "bulk/x"; E1;', {
        "ui/1/1.js": DEFAULT,
        "ui/1/index.js": 'export { default } from "./1.js";',
      }),
      /^import E1/,
    );
  });

  it("bring each used value's side effects, once, and give it a path", () => {
    const entries = [
      [
        "kit",
        ["DatePicker", ["Button", "Knob"], "Size", "Unused"],
        { direct: "kit/lib/{name:kebab}", also: ["kit/base.css", "./css/{name:snake}.css"] },
      ],
    ];
    assert.equal(
      expanded(
        entries,
        lines('import "bulk/x";', 'export { Knob } from "bulk/x";', "let a: Size = DatePicker;"),
        {},
        "src/a.ts",
      ),
      lines(
        'import DatePicker from "kit/lib/date-picker";',
        'import "kit/base.css";',
        'import "../css/date_picker.css";',
        'import type Size from "kit/lib/size";',
        'export { default as Knob } from "kit/lib/button";',
        'import "../css/button.css";',
        "let a: Size = DatePicker;",
      ),
    );
  });

  it("are checked", () => {
    for (const options of [
      { as: "{nam}" },
      { as: "Fixed" },
      { also: "{name:upper}" },
      { also: [1] },
      { direct: "a/{name:Kebab}" },
      { direct: "perhost" },
    ])
      assert.match(expanded([["./ui/*.js", ["_"], options]], ""), /BULK_CONFIG_INVALID[^]*The option/);
    assert.match(expanded([["kit", ["a"], { as: "{name}" }]], ""), /is no glob/);
    const box = new Sandbox({
      ".bulkrc.json": { x: [["./kit.js", ["A"], { also: "./{name}.css" }]] },
      "kit.js": "export let A;",
    });
    assert.deepEqual(box.findings(), [".bulkrc.json BULK_SOURCE_MISSING error"]);
    assert.match(box.run("list").stdout, /also imports .\/A.css/);
  });
});
