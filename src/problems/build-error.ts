import type { Problem } from "./problem";

/** What a host receives for a user's mistake: the report, and no stack trace. */
export function buildError(problems: Problem[], mayColour = true): Error {
  const { wantsColour } = require("./colour") as typeof import("./colour");
  const { renderProblems } = require("./render") as typeof import("./render");
  const error = new Error(renderProblems(problems, mayColour && wantsColour(process.stderr)));
  error.name = "BulkImportError";
  // An accessor, because Babel puts the file's name before the message after the throw.
  let replaced: string | undefined;
  Object.defineProperty(error, "stack", {
    get: () => replaced ?? `${error.name}: ${error.message}`,
    set: (stack: string) => (replaced = stack),
    configurable: true,
  });
  return Object.assign(error, { code: problems[0]?.code });
}
