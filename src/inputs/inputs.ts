import { createHash } from "node:crypto";
import { readdirSync, readFileSync, type Dirent, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { installedRoot, installedRootAt, isInside } from "../paths/folders";
import { Probe, realPathOf, statOf } from "./probe";

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 24);
}

/** The one way to the disk for a catalog, which therefore knows all that it depends on. */
export class Inputs {
  /** Files that were read. An installed package stands here as its package.json. */
  readonly files = new Map<string, Probe>();
  /** The folders that globs start from. */
  readonly globRoots = new Set<string>();
  /** What each input contributes to the output: an edit that keeps these keeps the fingerprint. */
  readonly fingerprintParts = new Map<string, string>();
  /** The project's outermost folder. A file that is missing above it is not waited for. */
  boundary: string | undefined;
  private readonly unsavedRead = new Map<string, string>();
  private readonly listings = new Map<string, Probe>();
  private readonly gaps = new Map<string, { probe: Probe; paths: Set<string> }>();
  /** A file is mostly read right after it is found, and one `stat` serves both. */
  private lastFound: { path: string; stats: Stats } | undefined;

  /** `unsaved` has an editor's text for files that differ from the disk. */
  constructor(private readonly unsaved?: ReadonlyMap<string, string>) {}

  read(file: string): Buffer {
    const root = installedRoot(file);
    if (root === undefined) return this.readTracked(file);
    this.track(join(root, "package.json"));
    return readFileSync(file);
  }

  readTracked(file: string): Buffer {
    const text = this.unsaved?.get(file);
    if (this.files.has(file)) return text === undefined ? readFileSync(file) : Buffer.from(text);
    const probe = new Probe(
      file,
      () => observeFile(file),
      this.lastFound?.path === file ? this.lastFound.stats : undefined,
    );
    probe.seen = UNREADABLE;
    this.files.set(file, probe);
    const bytes = readFileSync(file);
    probe.seen = digest(bytes);
    // Checkouts with either line ending share a fingerprint.
    this.fingerprintParts.set(file, bytes.includes(13) ? digest(bytes.toString().replaceAll("\r", "")) : probe.seen);
    if (text === undefined) return bytes;
    this.unsavedRead.set(file, text);
    this.fingerprintParts.set(file, digest(text));
    return Buffer.from(text);
  }

  /** Equal for two readings of a file that gave the same. */
  versionOf(file: string): string | undefined {
    return this.unsavedRead.get(file) ?? this.files.get(file)?.seen;
  }

  /** For a file that someone else reads. */
  track(file: string): void {
    if (this.files.has(file) || !this.isFile(file)) return;
    try {
      this.readTracked(file);
    } catch {
      // Tracked as unreadable; whoever needs its content reports that.
    }
  }

  /** For a file too large to read. */
  trackSize(file: string): void {
    const observe = (): string => String(statOf(file)?.size);
    this.files.set(file, Object.assign(new Probe(file, observe), { seen: observe() }));
  }

  isFile(path: string): boolean {
    const stats = statOf(path);
    if (stats) this.lastFound = { path, stats };
    else if (installedRoot(path) === undefined) this.addGap(path);
    return stats?.isFile() ?? false;
  }

  expectAbsent(path: string): void {
    if (!statOf(path)) this.addGap(path);
  }

  /** One probe on the nearest folder that exists covers all that is missing below it. */
  private addGap(path: string): void {
    const folder = dirname(path);
    let gap = this.gaps.get(folder);
    if (!gap) {
      const stats = statOf(folder);
      if (folder !== path && !stats) return this.addGap(folder);
      // Nothing can appear below a file, and webpack would stop watching it as one.
      if (stats?.isFile()) return;
      if (this.boundary !== undefined && folder !== this.boundary && isInside(folder, this.boundary)) return;
      const paths = new Set<string>();
      gap = { paths, probe: new Probe(folder, () => [...paths].find(statOf) ?? "") };
      this.gaps.set(folder, gap);
    }
    gap.paths.add(path);
  }

  /** Notices when a link is pointed elsewhere, even at a file of the same content. */
  followLink(path: string): string {
    const real = realPathOf(path);
    if (real !== path && installedRoot(path) === undefined && !this.listings.has(path)) {
      this.listings.set(path, Object.assign(new Probe(path, () => realPathOf(path)), { seen: real }));
    }
    return real;
  }

  list(folder: string): Dirent[] {
    if (installedRootAt(folder) !== undefined && ![...this.globRoots].some((root) => isInside(root, folder)))
      return entriesOf(folder);
    const probe = new Probe(folder, () => namesOf(entriesOf(folder)));
    const entries = entriesOf(folder);
    probe.seen = namesOf(entries);
    if (!this.listings.has(folder)) this.listings.set(folder, probe);
    return entries;
  }

  /** Paths whose appearance would change the catalog. */
  get absent(): string[] {
    return [...this.gaps.values()].flatMap(({ paths }) => [...paths]);
  }

  /** The folders whose entries were read. */
  get listed(): string[] {
    return [...this.listings.keys()].filter((path) => statOf(path)?.isDirectory());
  }

  get size(): number {
    return this.files.size + this.listings.size + this.gaps.size;
  }

  /** Whether an editor's text for a file that was read is no longer the one that was read. */
  unsavedChanged(): boolean {
    const { unsaved, unsavedRead } = this;
    return (
      !!unsaved &&
      [...unsaved.keys(), ...unsavedRead.keys()].some(
        (file) => this.files.has(file) && unsaved.get(file) !== unsavedRead.get(file),
      )
    );
  }

  changed(): boolean {
    if (this.unsavedChanged()) return true;
    for (const probe of this.files.values()) if (probe.changed()) return true;
    for (const probe of this.listings.values()) if (probe.changed()) return true;
    for (const { probe } of this.gaps.values()) if (probe.changed()) return true;
    return false;
  }
}

const UNREADABLE = "unreadable";

function observeFile(file: string): string {
  try {
    return digest(readFileSync(file));
  } catch {
    return statOf(file) ? UNREADABLE : "missing";
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function namesOf(entries: Dirent[]): string {
  return entries
    .map(({ name }) => name)
    .sort()
    .join("/");
}
