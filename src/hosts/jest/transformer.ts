import { CODE_FILE } from "../../paths/file-kinds";
import { firstJsxOptions, type JsxOptions } from "../../scan/jsx-factories";
import { requireDefault, setUpFor } from "./set-up";

type Step = (code: string, file: string, options: object) => unknown;
type Transformer = Record<string, unknown> & { createTransformer?(options: object): Transformer };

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
    const jsx = (inner as { jsc?: { transform?: { react?: JsxOptions } } }).jsc?.transform?.react;
    return (
      expander
        .expand(code, file, { delivery, jsx: () => jsx && firstJsxOptions(jsx, { runtime: "classic" }) })
        ?.edited.toString() ?? code
    );
  };
  const steps = ["process", "processAsync", "getCacheKey", "getCacheKeyAsync"].filter((name) => transformer[name]);
  const wrapped = steps.map((name): [string, Step] => [
    name,
    (code, file, options) =>
      (transformer[name] as Step)(twinOf(code, file), file, { ...options, transformerConfig: inner }),
  ]);
  return { canInstrument: transformer.canInstrument, ...Object.fromEntries(wrapped) };
}

export = { createTransformer };
