import type { TransformOptions } from "@babel/core";
import { BUNDLER_HOST, type Delivery, type Host } from "../../paths/specifiers";
import { hasBabelInterop, makesCommonJs } from "../../project/babel-options";
import { cliExtension } from "./cli";

/** The callers that load source files by their own names. */
const KEEP_SOURCES =
  /^(babel-loader|babel-jest|metro|@babel\/(register|node)|@roll(up|down)\/plugin-babel|next-babel-.*|parcel)$/;

export function deliveryOf(options: TransformOptions): Delivery {
  const caller = options.caller?.name ?? "";
  const compiledTo = caller === "@babel/cli" ? cliExtension() : undefined;
  return {
    compiledTo,
    keepsSources: KEEP_SOURCES.test(caller) || (caller === "@babel/cli" && compiledTo === undefined),
    isCommonJs: makesCommonJs(options),
    host: hostOf(options),
  };
}

function hostOf(options: TransformOptions): Host | undefined {
  const { name, [BARRELS]: barrels } = (options.caller ?? {}) as Partial<Record<string, string>>;
  if (name === "babel-jest") {
    const { jestHostIn } = require("../jest/mapped-modules") as typeof import("../jest/mapped-modules");
    return hasBabelInterop(options) ? jestHostIn([options.root!, options.cwd!]) : undefined;
  }
  // A file that becomes CommonJS asks a bundler for other builds than its neighbours do.
  if (name !== "babel-loader" || makesCommonJs(options)) return undefined;
  return barrels === undefined ? BUNDLER_HOST : { ...BUNDLER_HOST, barrels: JSON.parse(barrels) as Host["barrels"] };
}

/** Set in Babel's `caller` by the /webpack module, which has asked webpack's resolver. */
export const BARRELS = "bulkImporterBarrels";
