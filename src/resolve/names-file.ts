import nodePath, { type PlatformPath } from "node:path";
import { statOf } from "../inputs/probe";
import { CODE_FILE } from "../paths/file-kinds";
import { toPosix } from "../paths/specifiers";

/** Whether an import of the path `written` means `file`, without resolving it. */
export function namesFile(written: string, file: string, path: PlatformPath = nodePath): boolean {
  const target = comparable(written, path);
  const whole = comparable(file, path);
  if (target === whole) return true;
  // All spellings agree up to the extension; this spares most calls the rest.
  if (!whole.startsWith(target.slice(0, -4))) return false;
  if (!CODE_FILE.test(whole)) return false;
  const stem = whole.replace(CODE_FILE, "");
  if (target === stem || `${target}index` === stem) return true;
  if (`${target}/index` === stem)
    return ![".js", ".jsx", ".ts", ".tsx"].some((extension) => statOf(written + extension));
  // TypeScript files are imported by the name of their output.
  return target === whole.replace(/\.([cm]?)tsx?$/, ".$1js") || target === whole.replace(/\.tsx$/, ".jsx");
}

function comparable(file: string, path: PlatformPath): string {
  return path.sep === "/" ? file : toPosix(file, path).toLowerCase();
}
