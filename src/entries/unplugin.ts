import { bundlerPlugins } from "../hosts/bundlers/unplugin";

// Node finds the names that an ES module may import by reading this text.
exports.vite = exports.rollup = exports.rolldown = exports.esbuild = undefined;
exports.webpack = exports.rspack = exports.svelte = undefined;
export = Object.assign(bundlerPlugins, { default: bundlerPlugins });
