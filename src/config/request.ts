import { resolve } from "node:path";
import { buildError } from "../problems/build-error";
import { didYouMean, quote } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { isRecord } from "./document";
import type { ConfigRequest } from "./load";
import type { PluginOptions, ToolOptions } from "./types";

/** Checks the options of a tool. `others` are the names that it takes beside `config`. */
export function requestFrom(options: PluginOptions, folder: string, others: string[] = []): ConfigRequest {
  const problems: Problem[] = [];
  const refuse = (cause: string, fix: string): void =>
    void problems.push({ code: "BULK_BAD_OPTION", cause, fix, location: { file: folder } });
  const known = ["config", ...others];
  const choices =
    others.length > 0
      ? `The options are ${known.join(", ")}.`
      : "The one option is `config`: a path, or the config itself.";
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const hint = key.endsWith("refix") ? "`$prefix` is a setting of the bulk config. " : didYouMean(key, known);
    refuse(`${quote(key)} is not an option of bulk-importer.`, hint + choices);
  }
  const { config } = options;
  if (config !== undefined && !isRecord(config) && (typeof config !== "string" || config === "")) {
    refuse(
      "The option `config` is a path, or the config itself.",
      'Write { "config": "./bulk.config.js" }, or leave it out to have the config found.',
    );
  }
  if (problems.length > 0) throw buildError(problems);
  return { folder, config };
}

/** Checks the options of a tool that has no Babel. */
export function checkToolOptions(options: ToolOptions): void {
  const { cwd = ".", types = false } = options;
  if (typeof cwd !== "string" || !["boolean", "string"].includes(typeof types)) {
    const cause = "The option `cwd` is a folder, and `types` is `true` or a folder.";
    throw buildError([
      { code: "BULK_BAD_OPTION", cause, fix: "Write { types: true }, or leave them out.", location: {} },
    ]);
  }
  requestFrom(options, resolve(cwd), ["cwd", "types"]);
}
