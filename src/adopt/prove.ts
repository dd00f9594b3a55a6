import { showId } from "./load-order";
import { meaningOf, meaningsOf, type Setting } from "./match";
import type { Survey } from "./survey";

/** Why the edited file is not the same program as before; nothing if it is. */
export function disprove(before: Survey, after: Survey, setting: Setting): string | undefined {
  const [problem] = after.plan.problems;
  if (problem) return `the build would then stop: ${problem.cause.split("\n", 1)[0]}`;

  const stillFree = new Set(after.plan.unbound.map(({ name }) => name));
  const wasFree = new Set(before.plan.unbound.map(({ name }) => name));
  const captured = [...wasFree].find((name) => !stillFree.has(name));
  if (captured !== undefined) return `the global ${captured} would be captured`;
  const lost = [...stillFree].find((name) => !wasFree.has(name));
  if (lost !== undefined) return `${lost} would be left without an import`;

  const [was, is] = [bindingsOf(before, setting), bindingsOf(after, setting)];
  for (const key of new Set([...was.keys(), ...is.keys()])) {
    if (!is.get(key)?.some((meaning) => was.get(key)?.includes(meaning)))
      return `${key.split(" ", 1)[0]} would not be the same binding`;
  }
  const loaded = new Set(before.loads.map(({ id }) => id));
  const added = after.loads.find(({ id, isSideEffect }) => isSideEffect && !loaded.has(id));
  if (added) return `it would add the side effect ${showId(added.id)}`;
  return setting.order.objectionTo(
    before.file.filename,
    before.loads,
    after.loads.map(({ id }) => id),
  );
}

/** For each imported variable, as a value or a type, the exports that it is. */
function bindingsOf(survey: Survey, { catalog }: Setting): Map<string, string[]> {
  const keyOf = (local: string, isValue: boolean): string => `${local} ${isValue ? "value" : "type"}`;
  const hand = survey.hand.flatMap(({ names, id, attributes }) =>
    names.map(
      ({ local, imported, isValue }) =>
        [keyOf(local, isValue), [meaningOf(id, imported, attributes)]] as [string, string[]],
    ),
  );
  const bulk = survey.plan.bindings
    .filter(({ from }) => from.syntax !== "export")
    .map(
      ({ local, isValue, offer }) => [keyOf(local, isValue), meaningsOf(offer, survey, catalog)] as [string, string[]],
    );
  return new Map([...hand, ...bulk]);
}
