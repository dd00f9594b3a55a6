const { createRequire } = require("node:module");
const { join } = require("node:path");

const root = join(__dirname, "../..");
const plugin = require(root);

/** Loads a package from the root, or from one of test/toolchains. */
const toolchain = (name) => createRequire(name ? join(root, "test/toolchains", name, "package.json") : __filename);

/** The Babel under test: BULK_TOOLCHAIN picks another version. */
const tools = toolchain(process.env.BULK_TOOLCHAIN);
const babel = tools("@babel/core");

function syntaxOf(filename, code) {
  const language = /\.[cm]?tsx?$/.test(filename) ? ["typescript"] : code.includes("@flow") ? ["flow"] : [];
  const attributes = babel.version.startsWith("7.") ? ["importAttributes"] : [];
  return [...language, ...(/\.[cm]?ts$/.test(filename) ? [] : ["jsx"]), "decorators-legacy", ...attributes];
}

/** Options that run nothing but what they are given. */
function optionsFor(filename, code, more = {}) {
  const sourceType = filename.endsWith(".cjs") ? "script" : "module";
  const parserOpts = { plugins: syntaxOf(filename, code) };
  return { filename, configFile: false, babelrc: false, highlightCode: false, sourceType, parserOpts, ...more };
}

/** Compiles with the plugin alone. Without `config`, it is searched from `cwd`. */
function compile(code, config, { cwd = root, filename = "input.js", plugins = [], ...more } = {}) {
  const options = { cwd, plugins: [[plugin, config ? { config } : {}], ...plugins], ...more };
  return babel.transformSync(code, optionsFor(filename, code, options)).code;
}

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error.");
}

module.exports = { root, plugin, toolchain, tools, babel, optionsFor, compile, errorOf };
