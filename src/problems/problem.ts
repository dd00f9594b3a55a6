/** Stable: users search for these, and tools match on them. */
export type Code =
  | "BULK_BAD_OPTION"
  | "BULK_NO_CONFIG"
  | "BULK_CONFIG_UNREADABLE"
  | "BULK_CONFIG_SYNTAX"
  | "BULK_CONFIG_DUPLICATE"
  | "BULK_CONFIG_INVALID"
  | "BULK_CONFIG_CYCLE"
  | "BULK_LIMIT"
  | "BULK_SOURCE_MISSING"
  | "BULK_SOURCE_SYNTAX"
  | "BULK_SOURCE_UNLISTABLE"
  | "BULK_RESOLVER_FAILED"
  | "BULK_EMPTY_GLOB"
  | "BULK_NOT_EXPORTED"
  | "BULK_UNKNOWN_EXPORTER"
  | "BULK_UNKNOWN_NAME"
  | "BULK_AMBIGUOUS_NAME"
  | "BULK_UNBOUND_NAME"
  | "BULK_MASKED_GLOBAL"
  | "BULK_ASSIGNMENT"
  | "BULK_TYPE_AS_VALUE"
  | "BULK_NAMESPACE_ESCAPES"
  | "BULK_UNSUPPORTED_FORM"
  | "BULK_SELF_IMPORT"
  | "BULK_SHADOWED_GLOBAL"
  | "BULK_NO_FILENAME"
  | "BULK_UNDEFINED_EXPORT"
  | "BULK_STALE_CACHE"
  | "BULK_NOT_EXPANDED"
  | "BULK_MOCK_SKIPPED"
  | "BULK_DECLARATIONS_LEAK"
  | "BULK_GLOBAL_TYPE"
  | "BULK_PUBLISHED"
  | "BULK_MISSING_IMPORT"
  | "BULK_UNUSED_IMPORT"
  | "BULK_FILE_UNREADABLE";

/** Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
}

export interface Location {
  file?: string;
  start?: Position;
  end?: Position;
  /** Stands in for `start` in a config that is code or an inline object. */
  keyPath?: string;
  /** The file's text, for the code frame. */
  text?: string;
}

export interface Problem {
  code: Code;
  cause: string;
  fix: string;
  location: Location;
  warning?: boolean;
}

/** Carries problems up to whoever reports them. */
export class Failure extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems[0]?.cause);
  }
}

export function fail(code: Code, location: Location, cause: string, fix: string): never {
  throw new Failure([{ code, location, cause, fix }]);
}

/** The problems that an error carries. Any other error is a bug, and goes on up. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof Failure) return error.problems;
  throw error;
}

export function firstLineOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.split("\n", 1)[0]!;
}

/** Equal for two reports of one problem. */
export function identityOf({ code, cause, location: { file, start, keyPath } }: Problem): string {
  return JSON.stringify([code, cause, file, start, keyPath]);
}

/** For a file that is reported when its own turn comes. */
export function unlessBroken<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    return void problemsOf(error);
  }
}
