import { installedRoot } from "../../paths/folders";
import { dependenciesOf, fingerprintAt, SLOT, type Slot } from "./dependencies";
import { currentState, requireDefault, setUpFor } from "./set-up";

type Extract = (code: string) => Iterable<string>;

interface Extractor {
  extract(code: string, file: string, byDefault: Extract): Iterable<string>;
  getCacheKey?(): string;
}

/** Room for side effects and configs that are added while Jest runs. */
const SPARE_SLOTS = 16;

const innerAt = (path: string): Extractor | undefined => {
  const { dependencyExtractor } = setUpFor(path);
  return dependencyExtractor === undefined ? undefined : requireDefault<Extractor>(dependencyExtractor);
};

/** Jest's `dependencyExtractor`. */
export function extract(code: string, file: string, byDefault: Extract): Set<string> {
  const written = innerAt(file)?.extract(code, file, byDefault) ?? byDefault(code);
  if (installedRoot(file) !== undefined) return new Set(written);
  const fingerprint = fingerprintAt(file);
  const found = dependenciesOf(code, file);
  if (!found) return new Set(written);
  // As hex, so that no pattern of `moduleNameMapper` takes it for a path.
  const slots = Array.from(
    { length: found.specifiers.length + found.openNames + SPARE_SLOTS },
    (_, index) => SLOT + Buffer.from(JSON.stringify({ file, index, fingerprint } satisfies Slot)).toString("hex"),
  );
  return new Set([...written, ...found.specifiers, ...slots]);
}

export function getCacheKey(): string {
  return currentState() + (innerAt(process.cwd())?.getCacheKey?.() ?? "");
}
