import { basename, dirname, isAbsolute, join } from "node:path";
import { groupBy } from "../collections/group-by";
import { Memo } from "../collections/memo";
import type { Inputs } from "../inputs/inputs";
import { DECLARATION_FILE, isPlatformFile, sharedStem } from "../paths/file-kinds";

/** The files that share a name with a module: its platform twins, and its declarations. */
export class Siblings {
  private readonly byFolder = new Memo<Map<string, string[]>>();

  constructor(private readonly inputs: Inputs) {}

  /** The files that an import of `stem`, with no extension, could mean. The one for all platforms comes first. */
  versionsOf(stem: string): string[] {
    const files = this.named(stem).filter(
      (file) => /\.([cm]?[jt]sx?|json)$/.test(file) && !DECLARATION_FILE.test(file),
    );
    return files.sort((a, b) => Number(isPlatformFile(a)) - Number(isPlatformFile(b)));
  }

  /** The other platforms' versions of the file that `specifier` led to. With an extension it means one file. */
  twinsOf(file: string, specifier = ""): string[] {
    if (!isAbsolute(file) || basename(specifier).startsWith(`${basename(sharedStem(file))}.`)) return [];
    const versions = this.versionsOf(sharedStem(file));
    return versions.some(isPlatformFile) ? versions.filter((each) => each !== file) : [];
  }

  declarationsOf(file: string): string | undefined {
    const declarations = file.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
    return declarations !== file && this.named(sharedStem(file)).includes(declarations) ? declarations : undefined;
  }

  /** The files whose names are `stem` and a dot, and then anything. */
  suffixed(stem: string): string[] {
    const [folder, start] = [dirname(stem), `${basename(stem)}.`];
    const byHead = this.byFolder.get([folder], () => {
      const names = this.inputs.list(folder).flatMap((entry) => (entry.isDirectory() ? [] : entry.name));
      return groupBy(names.sort(), headOf);
    });
    return (byHead.get(headOf(start)) ?? []).flatMap((name) => (name.startsWith(start) ? join(folder, name) : []));
  }

  private named(stem: string): string[] {
    return this.suffixed(stem).filter((file) => sharedStem(file.replace(DECLARATION_FILE, ".ts")) === stem);
  }
}

const headOf = (name: string): string => name.split(".", 1)[0]!;
