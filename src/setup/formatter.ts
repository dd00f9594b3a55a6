import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { searchedFolders } from "../config/find";
import { statOf } from "../inputs/probe";
import { ownTool } from "../resolve/tools";

interface Prettier {
  resolveConfig(file: string, options: object): Promise<object | null>;
  resolveConfigFile(file: string): Promise<string | null>;
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean; inferredParser: string | null }>;
  format(text: string, options: object): Promise<string> | string;
}

type Format = (text: string) => Promise<string>;

/** If the project's Prettier or Biome would leave `before` as it is, this gives `after` as they would leave it. */
export async function keepFormatted(file: string, before: string | undefined, after: string): Promise<string> {
  try {
    const format = (await prettierFor(file, true)) ?? biomeFor(file, "format") ?? (await prettierFor(file, false));
    return format && (before === undefined || (await format(before)) === before) ? await format(after) : after;
  } catch {
    // A formatter that cannot run has no say.
    return after;
  }
}

async function prettierFor(filepath: string, needsConfig: boolean): Promise<Format | undefined> {
  const path = ownTool("prettier", filepath);
  if (!path) return undefined;
  const prettier = require(path) as Prettier;
  if (needsConfig && !(await prettier.resolveConfigFile(filepath))) return undefined;
  const { ignored, inferredParser } = await prettier.getFileInfo(filepath, { ignorePath: ".prettierignore" });
  const options = await prettier.resolveConfig(filepath, { editorconfig: true });
  return ignored || !inferredParser ? undefined : async (text) => prettier.format(text, { ...options, filepath });
}

export function biomeFor(file: string, ...args: string[]): Format | undefined {
  const cwd = searchedFolders(dirname(file)).find(
    (folder) => statOf(join(folder, "biome.json")) ?? statOf(join(folder, "biome.jsonc")),
  );
  const bin = cwd && ownTool("@biomejs/biome/bin/biome", file);
  if (!bin) return undefined;
  return (input) =>
    Promise.resolve(
      spawnSync(process.execPath, [bin, ...args, `--stdin-file-path=${file}`], {
        cwd,
        input,
        encoding: "utf8",
      }).stdout || input,
    );
}
