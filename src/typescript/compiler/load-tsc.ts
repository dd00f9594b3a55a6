import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import type ts from "typescript";
import { statOf } from "../../inputs/probe";

/** The functions of tsc that are wrapped. Versions 5 and 6 are the last in JavaScript, so these names stay. */
export interface Wrappable {
  createProgram(options: ts.CreateProgramOptions): ts.Program;
  createDiagnosticReporter(system: ts.System, pretty?: boolean): ts.DiagnosticReporter;
  getFilesInErrorForSummary(diagnostics: readonly ts.Diagnostic[]): unknown;
}

export interface Tsc extends Wrappable {
  sys: ts.System;
  run(args: string[]): void;
  replace(functions: Wrappable): void;
}

const NAMES = "createProgram, createDiagnosticReporter, getFilesInErrorForSummary";
const START = "executeCommandLine(sys, noop, sys.args);";

/** Loads the compiler in `root` without starting it. Nothing if it is not laid out as expected. */
export function loadTsc(root: string): Tsc | undefined {
  const file = ["lib/_tsc.js", "lib/tsc.js"].map((name) => join(root, name)).find(statOf);
  const code = file === undefined ? "" : readFileSync(file, "utf8");
  const end = code.lastIndexOf(START);
  if (end === -1 || !NAMES.split(", ").every((name) => code.includes(`function ${name}(`))) return undefined;
  const door = `return { sys, ${NAMES}, run: (args) => executeCommandLine(sys, noop, args), replace: (all) => ({ ${NAMES} } = all) };`;
  const load = compileFunction(code.slice(0, end) + door, ["require", "module", "__filename", "__dirname"], {
    filename: file,
  });
  return load(createRequire(file!), { exports: {} }, file, dirname(file!)) as Tsc;
}
