import { plugin } from "../hosts/babel/plugin";

export = Object.assign(plugin, { default: plugin });
