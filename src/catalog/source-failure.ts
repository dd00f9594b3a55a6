import { problemAt } from "../config/document";
import type { Entry } from "../config/model";
import { quote, showPath } from "../problems/phrases";
import { Failure } from "../problems/problem";
import { SourceError } from "../problems/source-error";

/** Runs `read`, and turns a source's fault into an error at the entry that names it. */
export function atEntry<T>(entry: Entry, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const chain = error.chain.length > 1 ? `\nReached through: ${error.chain.map(showPath).join(" -> ")}` : "";
    const cause = `The entry for ${quote(entry.written)} cannot be read. ${error.message}.${chain}`;
    throw new Failure([problemAt(entry.place, error.code, cause, error.fix ?? waysOut(entry, error))]);
  }
}

function waysOut({ source, written, direct }: Entry, { code }: SourceError): string {
  if (code === "BULK_LIMIT") return "Narrow the pattern to the folders that hold exports.";
  if (source.kind === "glob")
    return "Mend that, or change the pattern. It starts from the folder of the config that holds it.";
  const spellOut = `spell the names out, as in [${quote(written)}, ["someName"]]${direct === true ? " without `direct: true`" : ""}: such names are taken on trust.`;
  if (code === "BULK_SOURCE_SYNTAX") return `Mend that file, or ${spellOut}`;
  if (code === "BULK_SOURCE_MISSING")
    return `Install the package or correct the path. For a bundler's alias, add it to tsconfig \`paths\`, or ${spellOut}`;
  return `Use an ES module build of it (as lodash-es is for lodash), take it whole with ["default", "someName"], or ${spellOut}`;
}
