const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { root } = require("./babel");

/** A page's code blocks that have a file name after their language, in order. */
function namedBlocks(page) {
  const text = readFileSync(join(root, page), "utf8");
  return [...text.matchAll(/^```\w+ (.+)\n([^]*?)^```$/gm)].map(([, name, code]) => ({ name, code }));
}

/** The named blocks of a page, as files for a sandbox. */
function snippets(page, ...names) {
  const blocks = namedBlocks(page);
  return Object.fromEntries(names.map((name) => [name, blocks.find((block) => block.name === name).code]));
}

module.exports = { namedBlocks, snippets };
