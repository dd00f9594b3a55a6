import { plugin } from "../hosts/eslint/plugin";

// Node finds the names that an ES module may import by reading this text.
exports.meta = exports.rules = exports.processors = exports.configs = undefined;
export = plugin;
