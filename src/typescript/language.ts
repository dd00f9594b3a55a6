import { extname } from "node:path";
import {
  createLanguage,
  type IScriptSnapshot,
  type Language as VolarLanguage,
  type LanguagePlugin,
  type VirtualCode,
} from "@volar/language-core";
import type {} from "@volar/typescript";
import type { Twin } from "./twin";

export type TwinLanguage = VolarLanguage<string>;

interface TwinCode extends VirtualCode {
  twin: Twin;
}

/** TypeScript's `ScriptKind` for each extension. */
const KINDS: Record<string, number> = { js: 1, jsx: 2, ts: 3, tsx: 4 };

/** Volar's view of twins. `sync` tells it the present text of a file that it is asked about. */
export function languageOfTwins(
  make: (name: string, text: string) => Twin | undefined,
  sync: (name: string, shouldRegister: boolean) => void,
): TwinLanguage {
  const plugin: LanguagePlugin<string, TwinCode> = {
    getLanguageId: () => "typescript",
    createVirtualCode(name, languageId, snapshot) {
      const twin = make(name, snapshot.getText(0, snapshot.getLength()));
      return twin && { id: name, languageId, twin, mappings: twin.mappings, snapshot: snapshotOf(twin.text) };
    },
    typescript: {
      extraFileExtensions: [],
      getServiceScript: (code) => ({
        code,
        extension: extname(code.id),
        scriptKind: KINDS[extname(code.id).replace(/^\.[cm]?/, "")]!,
        preventLeadingOffset: true,
      }),
    },
  };
  return createLanguage([plugin], new Map(), (name, _, shouldRegister) => sync(name, shouldRegister));
}

export function twinIn(language: TwinLanguage, name: string): Twin | undefined {
  return (language.scripts.get(name)?.generated?.root as TwinCode | undefined)?.twin;
}

/** It tells TypeScript what changed, so that a keystroke does not parse the whole file again. */
export function snapshotOf(text: string): IScriptSnapshot & { twinText: string } {
  return {
    twinText: text,
    getText: (start, end) => text.slice(start, end),
    getLength: () => text.length,
    getChangeRange({ twinText: old }: IScriptSnapshot & { twinText?: string }) {
      // tsserver's own snapshot, from before the file had a twin, can misreport its text by now.
      if (old === undefined) return undefined;
      const most = Math.min(old.length, text.length);
      let [head, tail] = [0, 0];
      while (head < most && old[head] === text[head]) head++;
      while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
      return { span: { start: head, length: old.length - head - tail }, newLength: text.length - head - tail };
    },
  };
}
