import type { ParseArgsConfig } from "node:util";

export const FINE = 0;
export const FINDINGS = 1;
export const BROKEN = 2;

export interface Arguments {
  paths: string[];
  flags: Partial<Record<string, string | boolean>>;
}

/** What each file of a command exports. It returns the exit status. */
export type Run = (input: Arguments) => number | Promise<number>;

export interface Command {
  usage: string;
  summary: string;
  /** How many paths or names it takes, at least and at most. */
  takes: [number, number];
  flags: Record<string, NonNullable<ParseArgsConfig["options"]>[string] & { value?: string; help: string }>;
  examples: string[];
}

export class UsageError extends Error {}
