import { buildError } from "../../problems/build-error";
import { quote } from "../../problems/phrases";
import type { Expansion } from "../../project/expand-text";
import { findUses } from "../../scan/find-uses";
import { parseSource } from "../../syntax/parse";
import { locateNode } from "../../syntax/source-file";

/** Where compiled JSX calls a name that the file's bare imports offer, but were not known to be asked for. */
export function missedFactory({ file, plan, edited }: Expansion, compiled: string): Error | undefined {
  const wordsOf = (text: string): Set<string> => new Set(text.match(/(?<![\w$.])[A-Za-z_$][\w$]*/g));
  const written = wordsOf(edited.toString());
  const bare = plan.replacements.map(({ bulk }) => bulk).filter(({ isBare }) => isBare);
  const suspects = [...wordsOf(compiled)].filter(
    (word) => !written.has(word) && bare.some(({ exporter }) => exporter.offers.has(word)),
  );
  const free =
    suspects.length === 0
      ? []
      : findUses(
          {
            program: parseSource(compiled, "compiled.js").ast.program,
            language: "javascript",
            jsxFactories: () => undefined,
          },
          "",
          new Set(),
        ).uses;
  const name = suspects.find((word) => free.some((use) => use.name === word));
  if (name === undefined) return undefined;
  const cause = `This file's JSX is compiled to calls of ${name}, by settings that cannot be read, so ${name} was not imported.`;
  const fix = `Put those settings in a Babel config file or a tsconfig, or write import { ${name} } from ${quote(bare[0]!.specifier)}.`;
  return buildError([{ code: "BULK_UNBOUND_NAME", cause, fix, location: locateNode(file, bare[0]!.node) }]);
}
