const assert = require("node:assert/strict");
const { cpSync, readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { bindingsOf } = require("../adopt/bindings");
const { babel, plugin, root, tools } = require("../support/babel");
const { Sandbox, command } = require("../support/sandbox");

const CODE_BASES = {
  rxjs: join(root, "node_modules"),
  "ra-ui-materialui": join(root, "test/toolchains/react-admin/node_modules"),
};

/** Compiles src to CommonJS, loads its index in a new process, and describes what it exports. */
function exportsOf(box, files, plugins) {
  const presets = [
    [tools.resolve("@babel/preset-react"), { runtime: "automatic" }],
    tools.resolve("@babel/preset-typescript"),
  ];
  const commonjs = ["export-namespace-from", "modules-commonjs"].map((name) =>
    tools.resolve(`@babel/plugin-transform-${name}`),
  );
  for (const file of files) {
    const options = {
      cwd: box.folder,
      filename: join("src", file),
      configFile: false,
      presets: file.endsWith("x") ? presets : presets.slice(1),
      plugins: [...plugins, ...commonjs],
    };
    box.write({
      [`.git/out/${file.replace(/\.tsx?$/, ".js")}`]: babel.transformSync(box.read(`src/${file}`), options).code,
    });
  }
  const { status, stdout, stderr } = box.node([
    "-p",
    'Object.entries(require("./.git/out")).map(([name, value]) => name + " " + typeof value).sort().join("\\n")',
  ]);
  assert.equal(status, 0, stderr);
  return stdout.split("\n");
}

const withoutPlaces = (lines) => lines.map((line) => line.replace(/\(\d+,\d+\)(: error TS\d+).*/, "$1")).sort();

/** The diagnostics of src, less their places, and what a strict user of the emitted declarations is told. */
function typesOf(box, compiler) {
  const compilerOptions = { target: "es2022", module: "preserve", jsx: "react-jsx", types: [], skipLibCheck: true };
  box.write({
    "tsconfig.json": {
      compilerOptions: {
        ...compilerOptions,
        strict: false,
        declaration: true,
        emitDeclarationOnly: true,
        rootDir: "src",
        outDir: ".git/types",
      },
      include: ["src"],
      exclude: ["**/*.spec.*", "**/*.stories.*"],
    },
    ".git/user/tsconfig.json": {
      compilerOptions: { ...compilerOptions, strict: true, noEmit: true, skipLibCheck: false },
    },
    ".git/user/user.ts": 'export * from "../types";',
  });
  const diagnostics = box.node(compiler).stdout.match(/^\S.*/gm) ?? [];
  const consumer = box.node([join(root, "node_modules/typescript/bin/tsc"), "-p", ".git/user"]).stdout;
  const emitted = readdirSync(box.path(".git/types"), { recursive: true }).sort();
  box.write({ ".git/types": null, "tsconfig.json": null });
  return {
    diagnostics: withoutPlaces(diagnostics),
    emitted,
    consumer: withoutPlaces(consumer.match(/^\.git.*/gm) ?? []),
  };
}

function importLines(texts) {
  const statements = texts.flatMap((text) => text.match(/^import\b[^;]*;/gm) ?? []);
  return statements.join("\n").split("\n").length;
}

describe("adopt and eject on published code", () => {
  for (const [name, modules] of Object.entries(CODE_BASES)) {
    it(`${name}: halves the import lines, loads and type-checks the same, and gets its bindings back`, function () {
      this.timeout(900_000);
      const original = join(modules, name, "src");
      const box = new Sandbox({ "package.json": {} }).link("node_modules", modules);
      cpSync(original, box.path("src"), { recursive: true });
      const files = readdirSync(original, { recursive: true }).filter((file) => /(?<!\.d)\.tsx?$/.test(file));
      const texts = () => files.map((file) => box.read(`src/${file}`));
      assert.ok(files.length >= 200);
      const [linesBefore, exportsBefore] = [importLines(texts()), exportsOf(box, files, [])];
      assert.ok(exportsBefore.length > 150);

      const typedBefore = typesOf(box, [join(root, "node_modules/typescript/bin/tsc")]);

      assert.equal(box.run("adopt", "--write").status, 0);
      assert.deepEqual(typesOf(box, [command, "tsc"]), typedBefore);
      // The other has errors of its own against the installed MUI.
      if (name === "rxjs") assert.deepEqual(typedBefore.consumer, []);
      const linesAfter = importLines(texts());
      this.test.title += ` (${linesBefore} to ${linesAfter})`;
      assert.ok(linesAfter <= linesBefore / 2, `${linesBefore} to ${linesAfter}`);
      assert.match(box.run("adopt", "--write").stdout, /Changed 0 files/);
      assert.deepEqual(exportsOf(box, files, [plugin]), exportsBefore);

      assert.equal(box.run("eject", "--write").status, 0);
      for (const file of files) {
        const path = box.path(`src/${file}`);
        assert.deepEqual(
          bindingsOf(box.read(`src/${file}`), path),
          bindingsOf(readFileSync(join(original, file), "utf8"), path),
          file,
        );
      }
      assert.deepEqual(exportsOf(box, files, []), exportsBefore);
    });
  }
});
