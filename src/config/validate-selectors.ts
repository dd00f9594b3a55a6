import { quote } from "../problems/phrases";
import { isBindable } from "../syntax/names";
import { placeIn, type Place } from "./document";
import type { Entry } from "./model";

export type Reject = (place: Place, cause: string, fix: string) => void;

const FORMS = 'Write "a", ["a", "b"] to rename, ["a", "_"] to mask, or "_" for all names.';

export function addSelectors(entry: Entry, list: unknown[], listPlace: Place, reject: Reject): void {
  for (let index = 0; index < list.length; index++) {
    const selector = list[index];
    const place = placeIn(listPlace, index);
    const pair = typeof selector === "string" ? [selector, selector] : selector;
    if (!isPair(pair)) {
      reject(place, "A selector is a name or a pair of names.", FORMS);
      continue;
    }
    const [imported, name] = pair;
    if (selector === "_") entry.wildcard = true;
    else if (imported === "") reject(place, "A selector's name is empty.", FORMS);
    else if (name === "_") addMask(entry, imported, place, reject);
    else if (isBindable(name)) entry.selectors.push({ imported, name, typeOnly: entry.typeOnly, place });
    else reject(place, `${quote(name)} cannot be the name of a variable.`, renameFix(imported));
  }
}

function addMask(entry: Entry, imported: string, place: Place, reject: Reject): void {
  if (imported !== "default" && imported !== "*") return void entry.masks.set(imported, place);
  const clause = imported === "*" ? "* as _" : "_";
  const fix = `To use the name _, write the entry as a statement: "import ${clause} from '${entry.written}'".`;
  reject(place, `This masks ${quote(imported)}, which a wildcard never offers.`, fix);
}

function renameFix(imported: string): string {
  const rename = `Give it a name: [${quote(imported)}, "someName"].`;
  return imported === "*" ? `${rename} The wildcard is "_".` : rename;
}

function isPair(value: unknown): value is [string, string] {
  return Array.isArray(value) && value.length === 2 && typeof value[0] === "string" && typeof value[1] === "string";
}
