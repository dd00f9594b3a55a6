import type { Manifest } from "../resolve/packages";

/**
 * Names that need a module which only their barrel loads, though the package declares no side effects.
 * lodash-es's `lodash.default.js` gives the chaining wrapper its methods, and templates and placeholders their `_`.
 */
const NEED_THEIR_BARREL = new Map([
  [
    "lodash-es",
    /^(bind(Key)?|chain|commit|curry(Right)?|lodash|next|partial(Right)?|plant|template(Settings)?|toIterator|toJSON|value(Of)?|wrapper[A-Z]\w*)$/,
  ],
]);

export function needsBarrel({ name: packageName = "" }: Manifest, name: string): boolean {
  return NEED_THEIR_BARREL.get(packageName)?.test(name) ?? false;
}
