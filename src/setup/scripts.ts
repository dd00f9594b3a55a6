/** What can stand before a program: variables, runners and their flags, and its folder. */
const LEAD = String.raw`(?:(?:\w+=\S*|npx|bunx|exec|dlx|yarn|pnpm|cross-env|c8|nyc|-y|--yes|--no-install|--)\s+)*(?:(?:\.\/)?node_modules\/\.bin\/)?`;
/** A command starts a script, follows an operator or a `--`, or is quoted for another program to run. */
const START = String.raw`(?:^|[;&|(]|\s--\s|(?<!\s(?:-n|--names?|-m|--message)\s+|\becho\s+)["'])\s*`;

/** Matches a run of a program in a script. The first group is all before its name. */
export function runPattern(program: string, flags = ""): RegExp {
  return new RegExp(`(${START}${LEAD})(?:${program})(?=\\s|["']|$)`, flags);
}

export function commandsIn(script: string): string[] {
  return script.split(/\s*(?:&&|\|\||[;&|])\s*/);
}

/** The words after the program's name, without their quotes. */
export function argumentsOf(command: string, program: string): string[] {
  const match = runPattern(program).exec(command);
  return match ? (command.slice(match.index + match[0].length).match(/[^\s"']+/g) ?? []) : [];
}

/** The value of a flag, given after a space or an `=`. */
export function flagIn(command: string, flag: string): string | undefined {
  return new RegExp(String.raw`\s(?:${flag})[ =]["']?([^\s"'-][^\s"']*)`).exec(command)?.[1];
}

const NODE = "node|nodemon|tsx|ts-node|ts-node-dev|bun";
const COMPILES = /bulk-importer\/register|@babel\/register|babel-node/;

/** What may be the files that a command gives Node to run as they are written, preloads included. */
export function runByNode(command: string): string[] {
  const words = COMPILES.test(command) || /\s--test\b/.test(command) ? [] : argumentsOf(command, NODE);
  const isValue = (index: number): boolean =>
    /^(-r|--require|--import|--loader|--env-file|--watch-path|-w|-e|--ext|--exec)$/.test(words[index - 1] ?? "");
  const main = words.findIndex((word, index) => !/^(-|(watch|run|inspect)$)/.test(word) && !isValue(index));
  return words.filter(
    (_, index) => index === main || (index < main && /^(-r|--require|--import)$/.test(words[index - 1] ?? "")),
  );
}
