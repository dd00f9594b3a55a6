import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { jsxOfSwc } from "../bundlers/jsx";
import { requireDefault, setUpFor } from "./set-up";

type Step = (code: string, file: string, options: object) => unknown;
type Transformer = Record<string, unknown> & { createTransformer?(options: object): Transformer };

/** ts-jest takes the texts for its type check from Jest's `cacheFS`, or else from the disk. */
class TwinTexts extends Map<string, string> {
  constructor(private readonly twinOf: (code: string, file: string) => string) {
    super();
  }

  override get(name: string): string | undefined {
    const file = resolve(name);
    if (installedRoot(file) !== undefined || !statOf(file)?.isFile()) return super.get(name);
    const code = readFileSync(file, "utf8");
    try {
      return this.twinOf(code, file);
    } catch {
      // It is reported when that file is compiled.
      return code;
    }
  }
}

/** Goes before a transformer that is not Babel's. That one is shown the twin, so its cache key follows the config. */
function createTransformer({ path, inner = {} }: { path: string; inner?: object }): object {
  const loaded = requireDefault<Transformer>(path);
  const transformer = loaded.createTransformer?.(inner) ?? loaded;
  const twinOf = (code: string, file: string): string => {
    const { expander } = setUpFor(file);
    if (!CODE_FILE.test(file) || !expander.concerns(code, file)) return code;
    expander.recheck(file);
    // ts-jest checks types, and by the tsconfig's rules for paths.
    const delivery = path.includes("ts-jest") ? { needsTypes: true, isCommonJs: true } : { keepsSources: true };
    const jsx = path.includes("swc") ? () => jsxOfSwc(inner, file) : undefined;
    return expander.expand(code, file, { delivery, jsx })?.edited.toString() ?? code;
  };
  const steps = ["process", "processAsync", "getCacheKey", "getCacheKeyAsync"].filter((name) => transformer[name]);
  const wrapped = steps.map((name): [string, Step] => [
    name,
    (code, file, options) =>
      (transformer[name] as Step)(twinOf(code, file), file, {
        ...options,
        transformerConfig: inner,
        ...(path.includes("ts-jest") && { cacheFS: new TwinTexts(twinOf) }),
      }),
  ]);
  return { canInstrument: transformer.canInstrument, ...Object.fromEntries(wrapped) };
}

export = { createTransformer };
