import { bundlerPlugins } from "../hosts/bundlers/unplugin";

export = Object.assign(bundlerPlugins, { default: bundlerPlugins });
