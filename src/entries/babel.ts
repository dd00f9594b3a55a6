import { plugin } from "../hosts/babel/plugin";

export = Object.assign(plugin, {
  default: plugin,
  toJSON: (): string => (require("../hosts/babel/jest") as typeof import("../hosts/babel/jest")).cacheKey(plugin),
});
