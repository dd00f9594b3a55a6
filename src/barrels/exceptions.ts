import type { Manifest } from "../resolve/packages";

/**
 * Names that need a module which only their barrel loads, though the package declares no side effects.
 * lodash-es's `lodash.default.js` gives the chaining wrapper its methods, and templates their `_`.
 */
const NEED_THEIR_BARREL = new Map([
  ["lodash-es", /^(chain|commit|lodash|next|plant|template(Settings)?|toIterator|toJSON|value(Of)?|wrapper[A-Z]\w*)$/],
]);

export function needsBarrel({ name: packageName = "" }: Manifest, name: string): boolean {
  return NEED_THEIR_BARREL.get(packageName)?.test(name) ?? false;
}
