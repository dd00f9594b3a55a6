import { slotsIn } from "../paths/template";
import { didYouMean, quote } from "../problems/phrases";
import { isRecord, placeIn, type Place } from "./document";
import type { Entry } from "./model";
import type { Reject } from "./validate-selectors";

interface Option {
  /** Stores a value, and returns whether it was of the right shape. */
  set(entry: Entry, value: unknown): boolean;
  shape: string;
  fix: string;
}

const CASES = "The cases are {name:camel}, {name:pascal}, {name:kebab} and {name:snake}.";

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const stored = (entry: Entry, part: Partial<Entry>): true => (Object.assign(entry, part), true);

export const ENTRY_OPTIONS: Record<string, Option> = {
  type: {
    set: (entry, typeOnly) => typeof typeOnly === "boolean" && stored(entry, { typeOnly }),
    shape: "true or false",
    fix: 'Write "type": true.',
  },
  direct: {
    set: (entry, direct) =>
      direct === "per-host"
        ? stored(entry, { direct: true, isPerHost: true })
        : (typeof direct === "boolean" || (isText(direct) && !!slotsIn(direct, ["name"]))) && stored(entry, { direct }),
    shape: 'true, false, "per-host", or a path with {name} in it',
    fix: `Write "direct": true, or a path such as "lodash/{name}". ${CASES}`,
  },
  as: {
    set: (entry, as) => isText(as) && !!slotsIn(as, ["name", "path"]) && stored(entry, { as }),
    shape: "a template with {name} or {path} in it",
    fix: `Write "as": "Icon{name:pascal}". ${CASES}`,
  },
  also: {
    set(entry, value) {
      const also = Array.isArray(value) ? [...(value as unknown[])] : [value];
      return (
        also.every(isText) && also.every((each) => slotsIn(each, ["name"]) !== undefined) && stored(entry, { also })
      );
    },
    shape: "a module's path, which may have {name} in it, or a list of them",
    fix: `Write "also": "kit/{name:kebab}/style.css". ${CASES}`,
  },
  exclude: {
    set: (entry, exclude) =>
      Array.isArray(exclude) &&
      [...exclude].every((each) => isText(each) && !/^!(?!\()/.test(each)) &&
      stored(entry, { exclude }),
    shape: "a list of globs, none of which starts with !",
    fix: 'Write "exclude": ["./src/ui/internal/**"].',
  },
  extension: {
    set: (entry, extension) =>
      typeof extension === "string" && /^(\.\w+)*$/.test(extension) && stored(entry, { extension }),
    shape: "an extension with its dot, or empty",
    fix: 'Write "extension": ".js", or "" for none.',
  },
};

export function addOptions(entry: Entry, options: unknown, place: Place, reject: Reject): void {
  if (!isRecord(options)) {
    return reject(
      place,
      "An entry's third item is an object of options.",
      'Write { "type": true } or { "direct": true }; selectors all go in the second item.',
    );
  }
  const names = Object.keys(ENTRY_OPTIONS);
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const at = placeIn(place, key);
    const option = names.includes(key) ? ENTRY_OPTIONS[key] : undefined;
    if (!option)
      reject(
        at,
        `${quote(key)} is not an option of an entry.`,
        `${didYouMean(key, names)}The options are ${names.join(", ")}.`,
      );
    else if (!option.set(entry, value)) reject(at, `The option \`${key}\` is ${option.shape}.`, option.fix);
  }
}
