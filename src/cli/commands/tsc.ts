import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { findTool } from "../../resolve/tools";
import { runClassic } from "../../typescript/compiler/classic";
import { loadTsc } from "../../typescript/compiler/load-tsc";
import { runNative } from "../../typescript/compiler/native";
import { nativeRequestOf } from "../../typescript/compiler/native-request";
import { Twins } from "../../typescript/twins";
import { BROKEN, FINE, UsageError, type Run } from "../command";

export const run: Run = async ({ paths: args, flags }) => {
  const manifest = findTool("typescript/package.json", process.cwd());
  if (manifest === undefined)
    throw new UsageError("This project has no TypeScript. Install it: npm install --save-dev typescript");
  const root = dirname(manifest);
  const { version } = require(manifest) as { version: string };
  const twins = new Twins(
    flags.config === undefined ? undefined : { folder: process.cwd(), config: flags.config as string },
  );

  if (parseInt(version) < 7) {
    const tsc = loadTsc(root);
    if (!tsc) throw new UsageError(`TypeScript ${version} is too old for this command. Install 5.9 or later.`);
    runClassic(tsc, args, twins);
    return FINE;
  }
  const request = nativeRequestOf(args);
  if (request === undefined)
    return spawnSync(process.execPath, [join(root, "bin/tsc"), ...args], { stdio: "inherit" }).status ?? BROKEN;
  if (typeof request === "string") {
    const wayOut = `Run \`bulk-importer types\` and then \`tsc --noEmit ${request}\` itself, or install TypeScript 6.`;
    throw new UsageError(`${request} cannot be done with bulk imports on TypeScript ${version}. ${wayOut}`);
  }
  return runNative(root, request, twins);
};
