import { resolve } from "node:path";
import type { Linter } from "eslint";
import { HEADER } from "../../declarations/header";
import { applyToText } from "../../emit/text/apply-to-text";
import { applyEdits, placedEdits } from "../../emit/text/text-editor";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { lineStarts, positionAmong } from "../../problems/lines";
import { projectOfFile } from "../../project/babel-settings";
import type { Project } from "../../project/project";
import { analyseText, lintedTwins, type LintedTwin } from "./analysis";

/** Rules about how imports are written or arranged. No person wrote the generated ones, and none can mend them. */
const ARRANGEMENT =
  /order|sort|duplicate|newline|padd|first|max-dependencies|max-len|max-statements-per-line|prettier|stylistic|consistent-type|^(quotes|semi|indent)|import-type-side-effects/;

/** Rules that say which modules may be imported, or by which name. The config can mend those. */
const ABOUT_THE_SOURCE =
  /restrict|relative-packages|node-protocol|\/extensions$|internal|deprecated|boundar|depend|ban/;

/** The twin of a file, with each line where it was. Nothing for a file with no bulk import, or one that would not build. */
export function twinForLint(text: string, path: string, project?: Project): LintedTwin | undefined {
  if (!CODE_FILE.test(path) || installedRoot(path) !== undefined) return undefined;
  project ??= projectOfFile(path);
  const analysis = project.current().mayConcern(text) ? analyseText(text, path, project) : undefined;
  if (!analysis || analysis.plan.replacements.length === 0 || analysis.plan.problems.length > 0) return undefined;
  return { analysis, edits: applyToText(analysis.plan, text, { keepsLines: true }).edits };
}

/** Shows every rule the twin, and leads the findings back to the file. */
export const twinProcessor = {
  supportsAutofix: true,

  preprocess(whole: string, filename: string): string[] {
    // ESLint counts from after a byte-order mark.
    const text = whole.replace(/^\ufeff/, "");
    if (text.startsWith(HEADER.trimEnd())) return [];
    const twin = twinForLint(text, resolve(filename));
    if (twin) lintedTwins.set(filename, twin);
    else lintedTwins.delete(filename);
    return [twin ? whole.slice(0, whole.length - text.length) + applyEdits(text, twin.edits) : whole];
  },

  postprocess([messages = []]: Linter.LintMessage[][], filename: string): Linter.LintMessage[] {
    const twin = lintedTwins.get(filename);
    lintedTwins.delete(filename);
    return twin ? leadBack(messages, twin) : messages;
  },
};

function leadBack(
  messages: Linter.LintMessage[],
  { analysis: { file, plan }, edits, isForeign }: LintedTwin,
): Linter.LintMessage[] {
  const text = applyEdits(file.text, edits);
  const [starts, twinStarts] = [lineStarts(file.text), lineStarts(text)];
  const zones = placedEdits(edits).map((zone) => ({
    ...zone,
    bulk: plan.imports.find(({ node }) => node.start === zone.edit.start),
  }));
  const sources = plan.replacements.flatMap(({ statements }) =>
    statements.flatMap((each) => ("source" in each ? each.source : [])),
  );
  const back = (offset: number, side: "start" | "end"): number => {
    const zone = zones.findLast(({ start }) => (side === "start" ? start <= offset : start < offset));
    return !zone ? offset : offset < zone.end ? zone.edit[side] : zone.edit.end + offset - zone.end;
  };
  const fixBack = ({ range: [start, end], text }: NonNullable<Linter.LintMessage["fix"]>): Linter.LintMessage["fix"] =>
    zones.some((zone) => (start < zone.end && zone.start < end) || (zone.start < start && end < zone.end))
      ? undefined
      : { range: [back(start, "start"), Math.max(back(start, "start"), back(end, "end"))], text };

  return messages.flatMap((message): Linter.LintMessage | [] => {
    const { ruleId, line, column, endLine, endColumn, fix, suggestions, ...rest } = message;
    // This plugin's rules speak of the file as written already.
    if (ruleId?.startsWith("bulk-importer/") || !line) return message;
    const start = twinStarts[line - 1]! + column - 1;
    const end = endLine ? twinStarts[endLine - 1]! + endColumn! - 1 : start;
    const within = zones.find((zone) => zone.start <= start && start < zone.end);
    const ownFix = fix && fixBack(fix);
    // A bare import brings only names that are used. What a fix would change is no person's text, but for the source.
    const isAboutWriting = fix && !ABOUT_THE_SOURCE.test(ruleId ?? "");
    if (within?.bulk && (isForeign || (/unused/.test(ruleId ?? "") ? within.bulk.names.length === 0 : isAboutWriting)))
      return [];
    if (ARRANGEMENT.test(ruleId ?? "")) {
      const isBeside = (zone: (typeof zones)[number]): boolean =>
        text.slice(Math.min(end, zone.end), Math.max(start, zone.start)).trim() === "" ||
        (start < zone.end && zone.start < end);
      const repeatsSource =
        /duplicate/.test(ruleId!) && sources.some((source) => text.slice(start, end).includes(source));
      const isReflowed = /prettier|max-len/.test(ruleId!) && plan.rewrites.length > 0;
      if (
        zones.some(isBeside) ||
        (fix && !ownFix) ||
        repeatsSource ||
        isReflowed ||
        sources.some((source) => message.message.includes(`\`${source}\``))
      )
        return [];
    }
    const named = within?.bulk?.names.find(({ local }) => local === text.slice(start, end))?.node;
    const [from, to] = [named?.start ?? back(start, "start"), named?.end ?? back(end, "end")].map((offset) =>
      positionAmong(starts, offset),
    );
    const ownSuggestions = suggestions?.flatMap((each) =>
      fixBack(each.fix) ? { ...each, fix: fixBack(each.fix)! } : [],
    );
    return {
      ruleId,
      ...rest,
      ...from!,
      ...(endLine && { endLine: to!.line, endColumn: to!.column }),
      ...(ownFix && { fix: ownFix }),
      ...(ownSuggestions?.length && { suggestions: ownSuggestions }),
    };
  });
}
