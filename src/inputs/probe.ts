import { statSync, type Stats } from "node:fs";
import { realpathSync } from "node:fs";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file in place of a folder, a NUL in the name, no permission: nothing to read there.
    return undefined;
  }
}

/** Notices when what was observed at one path is no longer so. A `stat` answers most calls. */
export class Probe {
  private stats: Stats | undefined;
  private settled = false;
  seen = "";

  /** Create it before reading, so that an edit during the read is not lost. */
  constructor(
    readonly path: string,
    private readonly observe: () => string,
    stats = statOf(path),
  ) {
    this.stamp(stats);
  }

  changed(): boolean {
    const now = statOf(this.path);
    const was = this.stats;
    const isSame =
      now?.mtimeMs === was?.mtimeMs &&
      now?.ctimeMs === was?.ctimeMs &&
      now?.size === was?.size &&
      now?.ino === was?.ino;
    if (isSame && this.settled) return false;
    const checkedAt = Date.now();
    if (this.observe() !== this.seen) return true;
    this.stamp(now, checkedAt);
    return false;
  }

  /** Two writes in one tick of the file system's clock leave one stamp, so a young one proves nothing. */
  private stamp(stats: Stats | undefined, checkedAt = Date.now()): void {
    this.stats = stats;
    const tick = stats && stats.ctimeMs % 1000 === 0 ? 2000 : 20;
    this.settled = !stats || Math.abs(checkedAt - stats.ctimeMs) > tick;
  }
}

/** Past any link. A path that does not exist stays as it is. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
