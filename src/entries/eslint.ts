import { plugin } from "../hosts/eslint/plugin";

export = plugin;
