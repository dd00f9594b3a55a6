import type { TransformOptions } from "@babel/core";
import type { Delivery } from "../../paths/specifiers";
import { makesCommonJs } from "../../project/babel-options";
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
  };
}
