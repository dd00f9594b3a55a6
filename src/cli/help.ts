import { inColumns } from "./columns";
import type { Command } from "./command";
import { COMMANDS } from "./usage";

const FOOTER = `Paths are files, folders or globs; the default is the project, less what git ignores and node_modules.
Exit status: 0 fine, 1 findings, 2 wrong usage or a broken config.`;

export function generalHelp(): string {
  const commands = Object.values(COMMANDS);
  const flags = [
    ["--config FILE", "use this config"],
    ["--help", "show a command's flags"],
    ["--version", "print the version"],
  ];
  return [
    "Usage: bulk-importer <command> [flags]",
    `Commands:\n${inColumns(
      commands.map(({ usage, summary }) => [usage, summary]),
      "  ",
    )}`,
    `Flags:\n${inColumns(flags, "  ")}`,
    examples(commands.map((command) => command.examples[0]!)),
    FOOTER,
  ].join("\n\n");
}

export function commandHelp(command: Command): string {
  const flags = Object.entries(command.flags).map(([name, { value, help }]) => [
    `--${name}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return [
    `Usage: bulk-importer ${command.usage} [flags]`,
    `${command.summary[0]!.toUpperCase()}${command.summary.slice(1)}.`,
    `Flags:\n${inColumns(flags, "  ")}`,
    examples(command.examples),
    FOOTER,
  ].join("\n\n");
}

function examples(lines: string[]): string {
  return `Examples:\n${lines.map((line) => `  bulk-importer ${line}`).join("\n")}`;
}
