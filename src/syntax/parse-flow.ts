import type * as t from "@babel/types";

type Step = { transformProgram(tree: unknown, options: object): unknown };

/**
 * Today's Flow, with `as`, components and conditional types, which Babel's parser does not know. Nothing if it
 * does not parse. The library's own Babel mode blanks out the newer types, and with them their uses.
 */
export function parseFlow(text: string): t.File | undefined {
  const { parse } = require("hermes-parser") as { parse(text: string, options: object): unknown };
  const steps = [
    require("hermes-parser/dist/estree/TransformMatchSyntax"),
    require("hermes-parser/dist/estree/TransformRecordSyntax"),
    require("hermes-parser/dist/babel/TransformESTreeToBabel"),
  ] as Step[];
  const options = { flow: "all", allowReturnOutsideFunction: true };
  try {
    return steps.reduce((tree, step) => step.transformProgram(tree, options), parse(text, options)) as t.File;
  } catch {
    return undefined;
  }
}
