import type { Command } from "./command";

const config = {
  type: "string",
  value: "FILE",
  help: "the config; by default it is found from the working directory",
} as const;
const json = { type: "boolean", help: "print JSON" } as const;
const write = { type: "boolean", help: "change the files; without it, print a diff" } as const;

export const COMMANDS: Record<string, Command> = {
  init: {
    usage: "init",
    summary: "write a starter config, and set up the project's tools",
    takes: [0, 0],
    flags: {
      write: { ...write, help: "edit the tools' configs; without it, print the edits" },
      config: { ...config, help: "where to write it; by default .bulkrc.json" },
    },
    examples: ["init", "init --write"],
  },
  list: {
    usage: "list [exporter]",
    summary: "show where each name comes from",
    takes: [0, 1],
    flags: { json, config },
    examples: ["list", "list ui.core --json"],
  },
  expand: {
    usage: "expand FILE",
    summary: "print a file with plain imports",
    takes: [1, 1],
    flags: { config },
    examples: ["expand src/app.tsx"],
  },
  check: {
    usage: "check [paths]",
    summary: "report every build error, wrong selector and forgotten bulk import",
    takes: [0, Infinity],
    flags: {
      json,
      published: { type: "boolean", help: "check instead that the files which npm would ship have no bulk imports" },
      config,
    },
    examples: ["check", "check --published", 'check "src/**/*.tsx" --json'],
  },
  tsc: {
    usage: "tsc [arguments]",
    summary: "run the project's TypeScript with bulk imports expanded; it takes tsc's arguments",
    takes: [0, Infinity],
    flags: { config },
    examples: ["tsc --noEmit", "tsc -b"],
  },
  types: {
    usage: "types",
    summary: "write TypeScript declarations for the exporters",
    takes: [0, 0],
    flags: {
      out: { type: "string", value: "DIR", help: "where to write; by default bulk-types beside the config" },
      check: { type: "boolean", help: "write nothing, and fail if the declarations are stale" },
      watch: { type: "boolean", help: "write again after each change" },
      config,
    },
    examples: ["types --watch", "types --check"],
  },
  adopt: {
    usage: "adopt [paths]",
    summary: "replace hand-written imports with bulk imports; with no config, propose one",
    takes: [0, Infinity],
    flags: {
      write,
      named: { type: "boolean", help: 'write import { a } from "bulk/x" in place of a bare import' },
      from: {
        type: "string",
        value: "FILE",
        help: "move off unplugin-auto-import, given the declarations that it generated",
      },
      anyway: { type: "boolean", help: "convert also where a tool is not known to expand bulk imports" },
      "min-files": {
        type: "string",
        value: "N",
        help: "propose the bindings that N or more files share; by default 3",
      },
      config,
    },
    examples: ["adopt src", "adopt src --named --write", "adopt --from auto-imports.d.ts --write"],
  },
  eject: {
    usage: "eject [paths]",
    summary: "write plain imports back",
    takes: [0, Infinity],
    flags: { write, config },
    examples: ["eject --write"],
  },
};
