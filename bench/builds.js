const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const { homeOf } = require("../test/hosts/scenario");
const { Sandbox } = require("../test/support/sandbox");
const { inProcess, median, printTable, range, samplesInTurns, timeRatios } = require("./measure");

const SIZES = (process.env.SIZES ?? "300,3000").split(",").map(Number);
const SHARED = 60;

/** It takes three hooks of React, and three of the project's shared components.
 * Those have no attributes, since in esbuild the peer misses a tag that has any. */
function component(index, imports) {
  const parts = range(3, (step) => `Part${(index * 3 + step) % SHARED}`);
  return `${imports(parts)}
export default function Page${index}({ items = [] }: { items?: number[] }) {
  const [open, setOpen] = useState(false);
  const total = useMemo(() => items.reduce((sum, each) => sum + each, ${index}), [items]);
  useEffect(() => {
    document.title = \`Page ${index}: \${total}\`;
  }, [total]);
  return (
    <section onClick={() => setOpen(!open)}>
${parts.map((name) => `      <${name}>{open ? "open" : "closed"}</${name}>`).join("\n")}
      <ul>{items.map((each) => <li key={each}>{each / total}</li>)}</ul>
    </section>
  );
}
`;
}

const VARIANTS = {
  "by hand": {
    imports: (parts) =>
      `import { useEffect, useMemo, useState } from "react";\n${parts.map((name) => `import { ${name} } from "../ui/${name}.tsx";`).join("\n")}`,
    plugin: () => "const plugins = [];",
  },
  ours: {
    imports: () => 'import "bulk/app";',
    plugin: (tool) => `import bulk from "babel-plugin-bulk-importer/unplugin"; const plugins = [bulk.${tool}()];`,
  },
  "unplugin-auto-import": {
    imports: () => "",
    plugin: (tool) =>
      `import auto from "unplugin-auto-import/${tool}"; const plugins = [auto({ imports: ["react"], dirs: ["src/ui"], dts: false })];`,
  },
};

const BUILDS = {
  vite: 'import { build } from "vite"; await build({ logLevel: "error", plugins });',
  esbuild:
    'import { build } from "esbuild"; await build({ entryPoints: ["src/main.tsx"], bundle: true, minify: true, outdir: "dist/assets", plugins });',
  rspack: `import rspack from "@rspack/core";
    const options = { jsc: { parser: { syntax: "typescript", tsx: true }, transform: { react: { runtime: "automatic" } } } };
    rspack({ mode: "production", entry: "./src/main.tsx", output: { path: process.cwd() + "/dist/assets" }, plugins,
      module: { rules: [{ test: /tsx$/, loader: "builtin:swc-loader", options }] } }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
    });`,
};

/** Starts the dev server and asks it for every file, then edits one file again and again. */
const SERVE = `import fs from "node:fs"; import { createServer } from "vite";
  const server = await (await createServer({ logLevel: "error", plugins, server: { host: "127.0.0.1", port: 0 } })).listen();
  const start = performance.now();
  const pages = fs.readdirSync("src/pages").map((name) => "/src/pages/" + name);
  await Promise.all(pages.map((url) => server.transformRequest(url)));
  const loaded = performance.now();
  const { hot } = server.environments.client;
  async function edit(file, round) {
    await new Promise((resolve) => setTimeout(resolve, 120));
    const text = fs.readFileSync(file, "utf8").replace(/\\/\\/ \\d+$/, "");
    const sent = new Promise((resolve) => (hot.send = resolve));
    const at = performance.now();
    fs.writeFileSync(file, text + "// " + round);
    await sent;
    await server.transformRequest("/" + file);
    return performance.now() - at;
  }
  const times = [], heaps = [];
  for (let round = 0; round < Number(process.env.EDITS ?? 20); round++) {
    times.push(await edit(round % 2 ? "src/pages/Page0.tsx" : "src/ui/Part0.tsx", round));
    if (round % 10 === 9) heaps.push((gc(), process.memoryUsage().heapUsed / 1e6));
  }
  console.log(JSON.stringify({ start, loaded, edit: times.sort((a, b) => a - b)[times.length >> 1], peak: process.resourceUsage().maxRSS / 1e3, heaps }));
  process.exit();`;

function appFor({ imports, plugin }, size) {
  const pages = range(size - SHARED, (index) => `Page${index}`);
  const box = new Sandbox({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { jsx: "react-jsx" } },
    ".bulkrc.json": {
      app: [
        ["react", ["_"]],
        ["./src/ui/*.tsx", ["_"]],
      ],
    },
    "index.html": '<script type="module" src="/src/main.tsx"></script>',
    "src/main.tsx": `${pages.map((name) => `import ${name} from "./pages/${name}.tsx";`).join("\n")}\nconsole.log(${pages});`,
    ...Object.fromEntries([
      ...range(SHARED, (index) => [
        `src/ui/Part${index}.tsx`,
        `export const Part${index} = ({ children }: { children: string }) => <b title="part ${index}">{children}</b>;`,
      ]),
      ...pages.map((name, index) => [`src/pages/${name}.tsx`, component(index, imports)]),
      ...Object.entries(BUILDS).map(([tool, script]) => [`${tool}.mjs`, plugin(tool) + script]),
    ]),
    "serve.mjs": plugin("vite") + SERVE,
  });
  for (const name of ["vite", "esbuild", "@rspack/core", "react", "unplugin-auto-import"])
    box.install([name], homeOf(name));
  return box;
}

function build(box, tool) {
  const { status, output } = box.node([`${tool}.mjs`]);
  if (status !== 0) throw new Error(output);
}

module.exports = function run() {
  const [builds, servers] = [[], []];
  for (const size of SIZES) {
    const apps = Object.values(VARIANTS).map((variant) => appFor(variant, size));
    for (const tool of Object.keys(BUILDS)) {
      for (const box of apps) {
        build(box.write({ "dist/none": "" }).write({ dist: null }), tool);
        if (
          !readdirSync(box.path("dist/assets")).some((name) =>
            box.read(join("dist/assets", name)).includes(`part ${SHARED - 1}`),
          )
        )
          throw new Error(`${tool} left out a shared component.`);
      }
      builds.push([`${tool}, ${size} files`, ...timeRatios(apps.map((box) => () => build(box, tool)))]);
    }
    const samples = Object.values(
      samplesInTurns(
        apps.map((box) => () => inProcess(box, 'import("./serve.mjs")', ["--expose-gc"])),
        3,
      ),
    );
    const FIELDS = {
      start: "start, ms",
      loaded: "every file served, ms",
      edit: "edit to update, ms",
      peak: "peak memory, MB",
    };
    for (const [field, title] of Object.entries(FIELDS))
      servers.push([
        `${title}, ${size} files`,
        ...samples.map((all) => median(all.map((each) => each[field])).toFixed(0)),
      ]);
    if (size !== SIZES[0]) continue;
    const heaps = apps.map(
      (box) => JSON.parse(box.node(["--expose-gc", "serve.mjs"], { env: { EDITS: "200" } }).stdout).heaps,
    );
    servers.push([
      `heap after 20 and 200 edits, MB, ${size} files`,
      ...heaps.map((all) => `${all[1].toFixed(0)}, ${all.at(-1).toFixed(0)}`),
    ]);
  }
  printTable("Whole builds", ["", ...Object.keys(VARIANTS)], builds);
  printTable("Vite's dev server", ["", ...Object.keys(VARIANTS)], servers);
};

Object.assign(module.exports, { appFor, VARIANTS });
