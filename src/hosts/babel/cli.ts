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

/** The extension of the files that the command writes; nothing where each keeps its own. */
export function cliExtension(args = process.argv.slice(2)): string | undefined {
  const words = args.flatMap((arg) => arg.split("="));
  if (words.includes("--keep-file-extension")) return undefined;
  const index = words.indexOf("--out-file-extension");
  return index === -1 ? ".js" : words[index + 1]?.replace(/^\.?/, ".");
}
