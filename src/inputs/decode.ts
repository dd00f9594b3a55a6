import { TextDecoder } from "node:util";

/** Text as editors save it: UTF-8 or UTF-16, marked or not. Nothing for any other bytes. */
export function decode(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

const UTF_8 = new TextDecoder();

/** For sources, whose comments may hold stray bytes that do not bear on their exports. */
export function decodeLoosely(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  return (encoding === "utf-8" ? UTF_8 : new TextDecoder(encoding)).decode(bytes);
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
