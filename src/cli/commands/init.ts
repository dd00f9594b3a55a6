import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { formatConfig } from "../../config/format";
import { statOf } from "../../inputs/probe";
import { FINE, UsageError, type Run } from "../command";
import { fromHere } from "../output";
import { Workspace } from "../workspace";

const STEPS = `Next:
  1. List the plugin in your Babel config:   "plugins": ["bulk-importer"]
  2. Use an exporter in a file:              import "bulk/math";
  3. With TypeScript, run \`bulk-importer types\` and add "bulk-types" to "include" in tsconfig.json.
  4. With ESLint, add configs.recommended from "babel-plugin-bulk-importer/eslint".
  5. Run \`bulk-importer check\`.`;

export const run: Run = (input) => {
  const file = resolve((input.flags.config as string | undefined) ?? ".bulkrc.json");
  const existing = statOf(file) ? file : new Workspace(input).project.latest.configFile;
  if (existing !== undefined) {
    console.log(`${fromHere(existing)} exists already, and is left as it is.\n\n${STEPS}`);
    return FINE;
  }
  if (!file.endsWith(".json")) throw new UsageError("init writes JSON: name a file that ends in .json.");
  const starter = formatConfig(
    new Map([["math", [["globalThis.Math", ["abs", "max", "min", "sqrt"]]]]]),
    dirname(file),
  );
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, starter, { flag: "wx" });
  console.log(`Wrote ${fromHere(file)}.\n\n${STEPS}`);
  return FINE;
};
