import { parseArgs } from "node:util";
import { didYouMean, quote } from "../problems/phrases";
import { Failure } from "../problems/problem";
import { BROKEN, FINE, UsageError, type Arguments, type Command, type Run } from "./command";
import { commandHelp, generalHelp } from "./help";
import { printJson, printProblems, toJson } from "./output";
import { COMMANDS } from "./usage";

const GENERAL = {
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
  config: { type: "string" },
} as const;

async function main(args: string[]): Promise<number> {
  // All else after `tsc` is TypeScript's own to read.
  const at = args.findIndex((arg) => /^--config(=|$)/.test(arg));
  const config = at === -1 ? [] : args.slice(at, at + (args[at] === "--config" ? 2 : 1));
  const [first, ...rest] = args.toSpliced(Math.max(at, 0), config.length);
  if (first === "tsc") return runCommand(first, { paths: rest, flags: argumentsFor(COMMANDS.tsc!, config).flags });

  const { values, positionals } = parseArgs({ args, options: GENERAL, strict: false });
  const [name, topic] = positionals;
  if (values.version) return print((require("../../package.json") as { version: string }).version);
  if (name === "help") return print(topic === undefined ? generalHelp() : commandHelp(commandNamed(topic)));
  if (values.help) return print(name === undefined ? generalHelp() : commandHelp(commandNamed(name)));
  if (name === undefined) {
    console.error(generalHelp());
    return BROKEN;
  }
  return runCommand(name, argumentsFor(commandNamed(name), args));
}

async function runCommand(name: string, input: Arguments): Promise<number> {
  try {
    return await (require(`./commands/${name}`) as { run: Run }).run(input);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (input.flags.json) printJson({ problems: error.problems.map(toJson) });
    else printProblems(error.problems, process.stderr);
    return BROKEN;
  }
}

function print(text: string): number {
  console.log(text);
  return FINE;
}

function commandNamed(name: string): Command {
  if (Object.hasOwn(COMMANDS, name)) return COMMANDS[name]!;
  throw new UsageError(`There is no command ${quote(name)}. ${didYouMean(name, Object.keys(COMMANDS))}`);
}

function argumentsFor({ flags, takes: [least, most], usage }: Command, args: string[]): Arguments {
  let parsed;
  try {
    parsed = parseArgs({ args, options: flags, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec((error as Error).message)?.[1];
    const hint =
      unknown === undefined
        ? ""
        : didYouMean(
            unknown,
            Object.keys(flags).map((flag) => `--${flag}`),
          );
    throw new UsageError(`${(error as Error).message.split(/\.\s/, 1)[0]}. ${hint}`);
  }
  const paths = parsed.positionals.slice(1);
  if (paths.length < least || paths.length > most) throw new UsageError(`Usage: bulk-importer ${usage}`);
  return { paths, flags: parsed.values as Arguments["flags"] };
}

// A reader such as `head` may leave early; work on files goes on to its end.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    if (error instanceof UsageError) console.error(`${error.message.trimEnd()}\nSee bulk-importer --help.`);
    else console.error(error instanceof Error && "syscall" in error ? error.message : error);
    process.exitCode = BROKEN;
  },
);
