const { existsSync, readFileSync } = require("node:fs");
const { dirname, join, relative, resolve, sep } = require("node:path");
const { preProcessFile } = require("typescript");

/** A folder of src imports only from the rows above its own. docs/architecture.md says what each is for. */
const ROWS = [
  ["collections", "paths"],
  ["problems"],
  ["inputs"],
  ["syntax", "resolve"],
  ["config", "globs", "globals", "scan"],
  ["exports", "components"],
  ["barrels"],
  ["catalog"],
  ["plan"],
  ["emit"],
  ["project"],
  ["declarations", "lint"],
  ["setup"],
  ["adopt", "typescript"],
  ["hosts", "cli"],
  ["entries"],
];
/** These reach the disk, which the planner leaves to the catalog. */
const IMPURE = ["inputs", "resolve", "exports", "globs", "barrels"];

const source = join(__dirname, "../src");
const folderOf = (file) => relative(source, file).split(sep)[0];
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));

/** TypeScript's scanner also finds lazy `require` calls and type imports, which the usual lint plugins pass over. */
function importsOf(file, text = readFileSync(file, "utf8")) {
  return preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: `${resolve(dirname(file), fileName)}.ts`, pos }))
    .filter(({ target }) => existsSync(target));
}

function wayBack(from, to, seen = new Set()) {
  if (from === to) return [to];
  // A cycle across folders has an upward step, which is reported as such.
  if (folderOf(from) !== folderOf(to) || seen.size === seen.add(from).size) return undefined;
  for (const { target } of importsOf(from)) {
    const rest = wayBack(target, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

function faultOf(file, target) {
  const [from, to] = [folderOf(file), folderOf(target)];
  if (from !== to && rowOf(to) >= rowOf(from))
    return `${from} may import only from the rows above it, and ${to} is not in one.`;
  if (from === "plan" && IMPURE.includes(to)) return `The planner is pure: ask the catalog, not ${to}.`;
  if (target.endsWith(`${sep}plan-file.ts`) && from !== "project") return "Tools get their plans from project.";
  const cycle = wayBack(target, file);
  return cycle && `This closes a cycle: ${[file, ...cycle].map((each) => relative(source, each)).join(" -> ")}.`;
}

/** An ESLint rule. */
module.exports = {
  meta: { type: "problem", schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program(node) {
      if (rowOf(folderOf(filename)) === -1)
        return report({ node, message: "Give this folder a row in scripts/one-way.js." });
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const message = faultOf(filename, target);
        if (message) report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
};
