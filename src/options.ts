import { isRecord } from "./config/document";
import type { ConfigRequest } from "./config/load";
import type { PluginOptions } from "./config/types";
import { buildError } from "./errors/build-error";
import { didYouMean, quote } from "./errors/phrases";
import type { Problem } from "./errors/problem";

export function requestFrom(options: PluginOptions, folder: string): ConfigRequest {
  const problems: Problem[] = [];
  const refuse = (cause: string, fix: string): void =>
    void problems.push({ code: "BULK_BAD_OPTION", cause, fix, location: { file: folder } });
  for (const key of Object.keys(options)) {
    if (key === "config") continue;
    const hint = key.endsWith("refix") ? "`$prefix` is a setting of the bulk config. " : didYouMean(key, ["config"]);
    refuse(
      `${quote(key)} is not an option of bulk-importer.`,
      `${hint}The one option is \`config\`: a path, or the config itself.`,
    );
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
