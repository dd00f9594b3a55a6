import { extname, join } from "node:path";
import { decodeLoosely } from "../inputs/decode";
import { digest, type Inputs } from "../inputs/inputs";
import { CODE_FILE } from "../paths/file-kinds";
import { installedRoot } from "../paths/folders";
import { showPath } from "../problems/phrases";
import { firstLineOf } from "../problems/problem";
import { SourceError } from "../problems/source-error";
import { describeSyntaxError } from "../syntax/parse";
import { skim } from "./skim";
import { summarizeFully, summarizeQuickly } from "./summarize";
import { emptySummary, type OwnExport, type Summary } from "./summary";

interface Cached {
  /** The digest of the file, or of its package's package.json. */
  version: string | undefined;
  summary: Summary;
  isFull: boolean;
  digest?: string;
}

export interface SummaryCache {
  whole: Map<string, Cached>;
  skims: Map<string, { version: string | undefined; exports: Map<string, OwnExport> }>;
}

/** Reads each file once, and after an edit only the files that changed. */
export class Summaries {
  readonly cache: SummaryCache = { whole: new Map(), skims: new Map() };

  constructor(
    private readonly inputs: Inputs,
    private readonly earlier: SummaryCache | undefined,
  ) {}

  /** With `full`, CommonJS re-exports and `runsCode` are exact too. */
  of(file: string, full = false): Summary {
    let cached = this.cache.whole.get(file);
    if (!cached || (full && !cached.isFull)) this.cache.whole.set(file, (cached = this.read(file, full)));
    return cached.summary;
  }

  /** How a project's file declares a name that a barrel takes from it, if that is plain without a parse. */
  ownExport(file: string, name: string): OwnExport | undefined {
    if (!CODE_FILE.test(file) || installedRoot(file) !== undefined) return undefined;
    let skimmed = this.cache.skims.get(file);
    if (!skimmed) {
      const bytes = this.bytesOf(file);
      const version = this.inputs.versionOf(file);
      skimmed = this.earlier?.skims.get(file);
      if (!skimmed || skimmed.version !== version) skimmed = { version, exports: skim(decodeLoosely(bytes), file) };
      this.cache.skims.set(file, skimmed);
      // As with a summary, the rest of the text stays out of the fingerprint.
      if (!this.cache.whole.has(file)) this.inputs.fingerprintParts.delete(file);
      this.inputs.fingerprintParts.set(`${file}#skim`, JSON.stringify([...skimmed.exports]));
    }
    return skimmed.exports.get(name);
  }

  private read(file: string, full: boolean): Cached {
    if (!CODE_FILE.test(file) && extname(file) !== "")
      return { version: "", summary: assetSummary(file), isFull: true };
    const root = installedRoot(file);
    const versioned = root === undefined ? file : join(root, "package.json");
    const bytes = root === undefined ? this.bytesOf(file) : void this.inputs.track(versioned);
    const version = this.inputs.versionOf(versioned);

    let cached = this.earlier?.whole.get(file);
    if (!cached || version === undefined || cached.version !== version || (full && !cached.isFull)) {
      const text = decodeLoosely(bytes ?? this.bytesOf(file));
      const quick = root === undefined || full ? undefined : summarizeQuickly(text, file);
      cached = { version, summary: quick ?? parse(text, file), isFull: !quick };
    }
    if (root === undefined) {
      // Editing a function's body must not empty the hosts' caches.
      cached.digest ??= digestOf(cached.summary);
      this.inputs.fingerprintParts.set(file, cached.digest);
    }
    return cached;
  }

  private bytesOf(file: string): Buffer {
    try {
      return this.inputs.read(file);
    } catch (error) {
      throw new SourceError("BULK_SOURCE_MISSING", `${showPath(file)} cannot be read: ${firstLineOf(error)}`);
    }
  }
}

/** What a module loads is left out: `direct` records what it makes of that. */
export function digestOf({ exports, constants, copies, ...rest }: Summary): string {
  const own = [...exports.values()].map(
    (each) => each.from === undefined && [constants.get(each.local), copies.get(each.local)],
  );
  return digest(JSON.stringify([{ ...rest, loading: undefined }, [...exports], own]));
}

function parse(text: string, file: string): Summary {
  try {
    return summarizeFully(text, file);
  } catch (error) {
    const { reason, location } = describeSyntaxError(error, file, text);
    const at = location.start ? `:${location.start.line}:${location.start.column}` : "";
    throw new SourceError("BULK_SOURCE_SYNTAX", `${showPath(file)}${at} does not parse: ${reason}`);
  }
}

/** JSON, images, components of other frameworks: a loader gives them a default export. */
function assetSummary(file: string): Summary {
  const summary = emptySummary("esm");
  summary.exports.set("default", { local: "default", meaning: "any" });
  summary.unlistable = `a ${extname(file)} file is not JavaScript or TypeScript`;
  return summary;
}
