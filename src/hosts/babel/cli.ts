import { resolve } from "node:path";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { isInside } from "../../paths/folders";

/**
 * `babel src --out-dir lib --watch` treats a changed dependency as an input, and writes it to
 * `lib/../name`: over the user's own file. So it is told only of files that it would not write there.
 */
export function cliWouldOverwrite(file: string, args = process.argv.slice(2)): boolean {
  const hasFlag = (long: string, short: string): boolean =>
    args.some((arg) => arg.split("=", 1)[0] === long || (/^-[a-z]+$/i.test(arg) && arg.includes(short)));
  if (!hasFlag("--watch", "w") || !hasFlag("--out-dir", "d")) return false;
  const folders = args.filter(
    (arg, index) => !/^(-[a-zA-Z]*d|--out-dir)$/.test(args[index - 1] ?? "") && statOf(arg)?.isDirectory(),
  );
  if (folders.some((folder) => isInside(resolve(folder), file))) return false;
  return CODE_FILE.test(file) || hasFlag("--copy-files", "D");
}
