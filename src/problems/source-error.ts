import type { Code } from "./problem";

/** A source that cannot be read. The catalog adds the entry that named it. */
export class SourceError extends Error {
  constructor(
    readonly code: Code,
    cause: string,
    /** The files whose re-exports led there. */
    readonly chain: string[] = [],
    /** In place of the usual advice for its code. */
    readonly fix?: string,
  ) {
    super(cause);
  }
}

/** For a question that has a safe answer when a source cannot be read. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
