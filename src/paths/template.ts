const SLOT = /\{(\w+)(?::(\w*))?\}/g;

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const CASES: Record<string, (words: string[]) => string> = {
  camel: (words) => words.map((word, index) => (index === 0 ? word.toLowerCase() : capitalized(word))).join(""),
  pascal: (words) => words.map(capitalized).join(""),
  kebab: (words) => words.join("-").toLowerCase(),
  snake: (words) => words.join("_").toLowerCase(),
};

/** `QRCode`, `qr-code` and `qr_code` all have two. A digit stays with the word before it. */
function wordsOf(text: string): string[] {
  return text
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2")
    .split(/[^\p{L}\p{N}\p{M}$]+/u)
    .filter(Boolean);
}

/** Puts each value where `{name}` or `{name:kebab}` stands. */
export function fillTemplate(template: string, values: Partial<Record<string, string>>): string {
  return template.replace(SLOT, (slot, key: string, style: string | undefined) => {
    const value = Object.hasOwn(values, key) ? values[key] : undefined;
    return value === undefined ? slot : style === undefined ? value : CASES[style]!(wordsOf(value));
  });
}

/** How many slots a template has; nothing if one of them has another key than `keys`, or an unknown case. */
export function slotsIn(template: string, keys: string[]): number | undefined {
  const slots = [...template.matchAll(SLOT)];
  return slots.every(([, key, style]) => keys.includes(key!) && (style === undefined || Object.hasOwn(CASES, style)))
    ? slots.length
    : undefined;
}
