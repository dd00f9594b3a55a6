import { resolve } from "node:path";
import type { BulkConfig, BulkSettings, CheckedConfig } from "../config/types";
import { handOut } from "./handed-out";

/** Returns the config as it is, so that an editor can check and complete it. */
export function defineConfig<Keys extends string>(config: CheckedConfig<Keys> & BulkSettings): BulkConfig {
  return config;
}

export interface FingerprintOptions {
  /** The folder of the Babel config that lists the plugin. The default is the working directory. */
  cwd?: string;
  /** The plugin's `config` option, if it has one. */
  config?: string | BulkConfig;
}

/** A short hash that changes whenever the plugin's output could, for a tool's cache key. */
export function fingerprint({ cwd = ".", config }: FingerprintOptions = {}): string {
  const { projectFor } = require("../project/project") as typeof import("../project/project");
  return handOut(projectFor({ folder: resolve(cwd), config }).refresh().fingerprint);
}
