import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { decorateLanguageServiceHost } from "@volar/typescript/lib/node/decorateLanguageServiceHost";
import type ts from "typescript";
import { HEADER } from "../../declarations/header";
import { digestOf } from "../../exports/summaries";
import { summarizeFully } from "../../exports/summarize";
import { decodeLoosely } from "../../inputs/decode";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { showPath } from "../../problems/phrases";
import type { Project } from "../../project/project";
import type { Snapshot } from "../../project/snapshot";
import { languageOfTwins, twinIn, type TwinLanguage } from "../language";
import type { Twin } from "../twin";
import { Twins } from "../twins";
import { Refusal } from "./refusal";

/** Parts of tsserver's project that its types leave out. */
type ServerProject = ts.server.Project & { markAsDirty(): void };

/** One tsserver project: its files as written, their twins, and whether those are still fresh. */
export class Session {
  readonly language: TwinLanguage;
  readonly twins: Twins;
  /** Works on the twins, and speaks of positions in them. */
  readonly base: ts.LanguageService;
  private readonly unsaved = new Map<string, string>();
  private readonly exportsSeen = new Map<string, { version: string; exports: string | undefined }>();
  private readonly sources = new Map<string, string>();
  private readonly madeFrom = new Map<Project, Snapshot>();
  private readonly versionOf: (name: string) => string;
  private generation = 0;

  constructor(
    readonly typescript: typeof ts,
    readonly info: ts.server.PluginCreateInfo,
  ) {
    const host = info.languageServiceHost;
    const snapshotOfFile = host.getScriptSnapshot.bind(host);
    this.base = info.languageService;
    this.versionOf = host.getScriptVersion.bind(host);
    this.twins = new Twins(undefined, this.unsaved);
    this.language = languageOfTwins(
      (name, text) => this.twins.of(name, text, this.options),
      (name, shouldRegister) => {
        if (!isOwnCode(name)) return;
        const snapshot = shouldRegister
          ? snapshotOfFile(name)
          : info.project.projectService.getScriptInfo(name)?.getSnapshot();
        const version = `${this.generation} ${this.versionOf(name)}`;
        if (snapshot && this.sources.get(name) === version) return;
        // Volar would not ask again about a file that had no twin.
        this.language.scripts.delete(name);
        this.sources.set(name, snapshot ? version : "");
        if (snapshot) this.language.scripts.set(name, snapshot);
      },
    );
    // Volar makes a twin again only for a new version of its file. Other files keep TypeScript's own.
    host.getScriptVersion = (name) =>
      this.hasTwin(name) ? `${this.generation} ${this.versionOf(name)}` : this.versionOf(name);
    decorateLanguageServiceHost(typescript, this.language, host);
  }

  get options(): ts.CompilerOptions {
    return this.info.project.getCompilerOptions();
  }

  twinOf(name: string): Twin | undefined {
    const twin = twinIn(this.language, name.replaceAll("\\", "/"));
    return twin?.source.startsWith(HEADER) ? undefined : twin;
  }

  /** The twins of all the program's files, by name. */
  allTwins(): [string, Twin][] {
    const files = this.base.getProgram()?.getSourceFiles() ?? [];
    return files.flatMap(({ fileName }): [string, Twin][] =>
      this.twinOf(fileName) ? [[fileName, this.twinOf(fileName)!]] : [],
    );
  }

  /** Where a position of the file stands in its twin. */
  toTwin(name: string, position: number): number | undefined {
    const script = this.language.scripts.get(name);
    if (!script?.generated) return position;
    return this.language.maps
      .get(script.generated.root, script)
      .toGeneratedLocation(position, ({ semantic }) => !!semantic)
      .next().value?.[0];
  }

  /** tsserver can name a place only in a file that it knows, and a config is in no program. Returns its name there. */
  introduce(file: string): string {
    const name = this.typescript.server.toNormalizedPath(file);
    const script = this.info.project.projectService.getOrCreateScriptInfoForNormalizedPath(name, false);
    if (script && !script.isScriptOpen()) script.reloadFromFile();
    return name;
  }

  /** The same, for a config that is to be edited. Places in it are those of the saved text. */
  editable(file: string): string {
    const name = this.introduce(file);
    const snapshot = this.info.project.projectService.getScriptInfo(name)?.getSnapshot();
    const isSaved =
      !snapshot ||
      !statOf(file) ||
      snapshot.getText(0, snapshot.getLength()).replace(/^\ufeff/, "") === decodeLoosely(readFileSync(file));
    if (!isSaved) throw new Refusal(`${showPath(file)} must change too, and has unsaved edits. Save it first.`);
    return name;
  }

  /**
   * Looks for edits to configs and sources. Returns whether the twins must be made again.
   * A refactoring compares the entries of plans and catalogs, so it needs twins of the very same snapshot.
   */
  sync(needsSameSnapshot = false): boolean {
    this.noteUnsaved();
    const isStale = (project: Project): boolean => {
      if (!this.madeFrom.has(project)) this.madeFrom.set(project, project.latest);
      const [before, now] = [this.madeFrom.get(project)!, project.current()];
      return needsSameSnapshot ? before !== now : before.fingerprint !== now.fingerprint;
    };
    if (this.twins.known.filter(isStale).length === 0) return false;
    this.madeFrom.clear();
    this.generation++;
    (this.info.project as ServerProject).markAsDirty();
    return true;
  }

  private hasTwin(name: string): boolean {
    return isOwnCode(name) && twinIn(this.language, name) !== undefined;
  }

  /** An open source stands in for its file from when its exports differ, so that most keystrokes leave the catalog alone. */
  private noteUnsaved(): void {
    const { projectService } = this.info.project;
    const open = new Set<string>();
    for (const path of projectService.openFiles.keys()) {
      const script = projectService.getScriptInfoForPath(path);
      const file = script && resolve(script.fileName);
      if (
        !file ||
        !isOwnCode(file) ||
        !this.twins.known.some(
          ({ latest }) => latest.inputs.files.has(file) && !latest.configProbes.some((probe) => probe.path === file),
        )
      )
        continue;
      open.add(file);
      const seen = this.exportsSeen.get(file);
      if (seen?.version === script.getLatestVersion()) continue;
      const snapshot = script.getSnapshot();
      const text = snapshot.getText(0, snapshot.getLength());
      const exports = exportsOf(text, file) ?? seen?.exports;
      this.exportsSeen.set(file, { version: script.getLatestVersion(), exports });
      if (exports !== seen?.exports) this.unsaved.set(file, text);
    }
    for (const file of this.exportsSeen.keys()) {
      if (!open.has(file)) for (const map of [this.unsaved, this.exportsSeen]) map.delete(file);
    }
  }
}

function isOwnCode(name: string): boolean {
  return CODE_FILE.test(name) && installedRoot(name) === undefined;
}

/** Nothing while the text does not parse. */
function exportsOf(text: string, file: string): string | undefined {
  try {
    return digestOf(summarizeFully(text, file));
  } catch {
    return undefined;
  }
}

export type Overrides = Partial<ts.LanguageService>;
