/** Small module graphs, each with a file that imports by hand and its twin with a bulk import. */

/** How CommonJS can export `name`. The later forms hide it from Node's `import`, and the last ones from any reader. */
const COMMONJS = [
  (name, value) => `exports.${name} = ${value};`,
  (name, value) => `exports.${name} = ${value};`,
  (name, value) => `const ${name} = ${value}; module.exports = { ${name} };`,
  (name, value) => `Object.defineProperty(exports, "${name}", { enumerable: true, value: ${value} });`,
  (name, value) => `exports.${name}Too = 1; this.${name} = ${value};`,
  (name, value) => `exports.${name}Too = 1; exports.${name} ||= ${value};`,
  (name, value) =>
    `exports.${name}Too = 1; Object.defineProperty(exports, "${name}", { enumerable: true, get: () => ${value} + "" });`,
  (name, value) => `exports.${name}Too = 1; ((all) => { all.${name} = ${value}; })(exports);`,
  (name, value) => `exports.${name}Too = 1; exports["${name}".trim()] = ${value};`,
  (name, value) => `exports.${name}Too = 1; const add = (all) => (all.${name} = ${value}); add(exports);`,
];

function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const shuffled = (list) =>
    list
      .map((item) => [below(1000), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, shuffled, chance: (percent) => below(100) < percent, pick: (list) => list[below(list.length)] };
}

function graphOf(seed) {
  const random = randomOf(seed);
  const { below, chance, pick, shuffled } = random;
  const kind = pick(["barrel", "barrel", "package", "package", "glob"]);
  const direct = kind !== "glob" && chance(80);
  const hasPlatforms = chance(15);
  const modules = Array.from({ length: 2 + below(4) }, (_, index) => {
    const isCommonJs = chance(15);
    const hasTwin = hasPlatforms && !isCommonJs && chance(50);
    const stem = `${pick(["a", "m", "z"])}${index}`;
    const file = `${stem}.${isCommonJs ? "cjs" : "js"}`;
    return { name: `v${index}`, stem, file, isCommonJs, hasTwin, specifier: `./${hasTwin ? stem : file}` };
  });
  const library = (folder, label) => libraryOf({ folder, label, modules, kind, direct }, random);
  const home = kind === "package" ? "node_modules/kit" : "lib";
  const { files, links } = library(home, "");
  if (kind === "package") {
    files[`${home}/package.json`] = manifestOf(random);
    Object.assign(files, library(`${home}/other`, "other ").files);
    if (chance(15)) {
      Object.assign(files, library("src/node_modules/kit/dist", "near ").files);
      files["src/node_modules/kit/package.json"] = { name: "kit", type: "module", main: "dist/index.js" };
    }
  }

  const used = shuffled(modules).slice(0, 1 + below(3));
  const names = used.map(({ name }) => name);
  const source = { barrel: "./lib/index.js", package: "kit", glob: "./lib/[amz]*.{js,cjs}" }[kind];
  const selectors = kind === "glob" || chance(70) ? ["_"] : shuffled(modules).map(({ name }) => name);
  const byHand =
    kind === "glob"
      ? used
          .toSorted((a, b) => (a.file < b.file ? -1 : 1))
          .map(({ name, specifier }) => `import { ${name} } from "../lib/${specifier.slice(2)}";`)
          .join("\n")
      : `import { ${names} } from "${source.replace("./", "../")}";`;
  const body = `\nglobalThis.result = [${names}].map(String);`;
  Object.assign(files, {
    "package.json": { type: "module" },
    ".bulkrc.json": { x: [[source, selectors, { direct }]] },
    "src/hand.js": byHand + body,
    "src/bulk.js": pick(['import "bulk/x";', `import { ${names} } from "bulk/x";`]) + body,
  });
  return { files, links, direct };
}

function libraryOf({ folder, label, modules, kind, direct }, { chance, pick, shuffled }) {
  const files = {};
  const links = {};
  const density = pick([0, 15, 35]);
  for (const module of modules) {
    const others = modules.filter(
      (other) => other !== module && chance(density) && (other.isCommonJs || !module.isCommonJs),
    );
    const importOf = ({ name, specifier }) => {
      if (module.isCommonJs) return `require("${specifier}");`;
      if (kind === "barrel" && direct && chance(25)) return `import { ${name} } from "bulk/x";`;
      return `import { ${name} } from "${kind !== "glob" && chance(15) ? "./index.js" : specifier}";`;
    };
    const imports = shuffled(others).map(importOf).join("\n");
    const reads = module.isCommonJs ? [] : others.filter(() => chance(30)).map(({ name }) => ` + ${name}`);
    const isLoud = chance(70);
    const exportAs = module.isCommonJs ? pick(COMMONJS) : (name, value) => `export const ${name} = ${value};`;
    for (const file of [module.file, ...(module.hasTwin ? [`${module.stem}.web.js`] : [])]) {
      const id = JSON.stringify(label + file);
      files[`${folder}/${file}`] =
        `${imports}\n${isLoud ? `globalThis.log.push(${id});` : ""}\n${exportAs(module.name, id + reads.join(""))}`;
    }
  }

  const reexport = ({ name, specifier }) =>
    pick([
      `export * from "${specifier}";`,
      `export { ${name} } from "${specifier}";`,
      `import { ${name} } from "${specifier}"; export { ${name} };`,
    ]);
  const lines = shuffled(modules).map(reexport);
  if (chance(30))
    files[`${folder}/inner.js`] = lines.splice(chance(50) ? 0 : 1, 2, 'export * from "./inner.js";').join("\n");
  if (chance(8)) lines.push(`globalThis.log.push("${label}index.js");`);
  if (kind === "barrel" && chance(15)) {
    // The real barrel has other neighbours than its link.
    const real = libraryOf({ folder: "real", label: "real ", modules, kind: "linked" }, { chance, pick, shuffled });
    Object.assign(files, real.files);
    links[`${folder}/index.js`] = "real/index.js";
  } else files[`${folder}/index.js`] = lines.join("\n");
  return { files, links };
}

function manifestOf({ chance, pick }) {
  const condition = pick(["development", "react-native", "module-sync", "browser", "node"]);
  const either = (path) => ({ [condition]: `./other/${path}`, default: `./${path}` });
  const entry = pick([
    { main: "index.js" },
    { main: "index.js" },
    { main: "index.js", [pick(["react-native", "browser", "module"])]: "other/index.js" },
    { exports: { ".": "./index.js", "./*": "./*" } },
    { exports: { ".": either("index.js"), "./*": either("*") } },
    { exports: { ".": either("index.js"), "./*": "./*" } },
    { exports: { ".": "./index.js", "./*": either("*") } },
  ]);
  return { name: "kit", type: "module", ...entry, ...(chance(20) && { sideEffects: true }) };
}

module.exports = { graphOf };
