import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { decodeLoosely } from "../../inputs/decode";
import { statOf } from "../../inputs/probe";
import { CODE_FILE } from "../../paths/file-kinds";
import { installedRoot } from "../../paths/folders";
import { wantsColour } from "../../problems/colour";
import { positionAt } from "../../problems/lines";
import { count } from "../../problems/phrases";
import { DIAGNOSTIC_CODE } from "../problems";
import type { Twins } from "../twins";
import { CompiledFiles } from "./files";
import { loadNative } from "./load-native";
import type { NativeApi, NativeDiagnostic, NativeOptions, NativeProgram } from "./native-api";
import { configsOf, type NativeRequest } from "./native-request";

/** tsc's exit statuses. */
const [PASSED, EMIT_SKIPPED, FAILED] = [0, 1, 2];

/** Runs TypeScript 7 on twins, through its API. Its own build orchestrator cannot be kept fresh, so all is built each time. */
export async function runNative(root: string, request: NativeRequest, twins: Twins): Promise<number> {
  const { native, useOS } = await loadNative(root, request);
  const files = new CompiledFiles(twins);
  let options: NativeOptions = {};
  const readFile = (name: string): string | symbol | undefined => {
    if (!CODE_FILE.test(name) || installedRoot(name) !== undefined || !statOf(name)?.isFile()) return useOS;
    const text = files.textOf(name, decodeLoosely(readFileSync(name)), options);
    return files.twinOf(name) ? text : useOS;
  };
  const others = "directoryExists fileExists getAccessibleEntries realpath stat writeFile removeFile".split(" ");
  const open = (): NativeApi =>
    new native.API({
      cwd: process.cwd(),
      fs: { ...Object.fromEntries(others.map((name) => [name, useOS])), readFile },
    });

  const api = open();
  try {
    const flags = api.parseCommandLine(request.args);
    const shown: NativeDiagnostic[] = [];
    const isPretty = (flags.options.pretty as boolean | undefined) ?? wantsColour(process.stdout);
    const show = (diagnostics: NativeDiagnostic[]): void => {
      for (const each of diagnostics)
        process.stdout.write(
          isPretty
            ? `${native.formatDiagnosticsWithColorAndContext([each], api)}\n`
            : native.formatDiagnostics([each], api),
        );
      shown.push(...diagnostics);
    };
    show(flags.errors);
    if (shown.length > 0) return EMIT_SKIPPED;

    let status = PASSED;
    for (const config of configsOf(request, flags, api)) {
      options = { ...config.options, ...flags.options, project: undefined };
      // A process of its own for each project: the one before it has written declarations that this one reads.
      const builder = open();
      try {
        const program = builder.createProgram(config.fileNames, options, {
          projectReferences: config.projectReferences,
          configFileParsingDiagnostics: config.errors,
        });
        const { diagnostics, isSkipped } = compile(program, options, files);
        show(native.sortAndDeduplicateDiagnostics(diagnostics.map((each) => asWritten(each, files))));
        if (diagnostics.length > 0) status = Math.max(status, isSkipped ? EMIT_SKIPPED : FAILED);
      } finally {
        builder.close();
      }
    }
    if (isPretty && shown.length > 0) console.log(`\nFound ${count(shown.length, "error")}.\n`);
    return status;
  } finally {
    api.close();
  }
}

/** In tsc's order: a later kind of diagnostic is asked for only when the earlier ones have none. */
function compile(
  program: NativeProgram,
  options: NativeOptions,
  files: CompiledFiles,
): { diagnostics: NativeDiagnostic[]; isSkipped: boolean } {
  const ownOf = (fileName: string): NativeDiagnostic[] =>
    files.problemsOf(fileName).map(({ start, length, message }) => ({
      fileName,
      pos: start,
      end: start + length,
      text: message,
      category: 1,
      code: DIAGNOSTIC_CODE,
    }));
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()],
    () => [...program.getSourceFileNames().flatMap(ownOf), ...program.getSemanticDiagnostics()],
    () => (options.noEmit && (options.declaration ?? options.composite) ? program.getDeclarationDiagnostics() : []),
  ];
  const diagnostics = [
    ...program.getConfigFileParsingDiagnostics(),
    ...stages.reduce<NativeDiagnostic[]>((found, stage) => (found.length > 0 ? found : stage()), []),
  ];
  if (options.noEmit) return { diagnostics, isSkipped: false };
  if (options.noEmitOnError && diagnostics.length > 0) return { diagnostics, isSkipped: true };
  const output = program.emitToString();
  for (const [name, { text, sourceFileName }] of output.outputFiles) {
    mkdirSync(dirname(name), { recursive: true });
    writeFileSync(name, files.emitted(name, text, sourceFileName === undefined ? [] : [sourceFileName]));
  }
  return { diagnostics: [...diagnostics, ...output.diagnostics], isSkipped: output.emitSkipped };
}

function asWritten(diagnostic: NativeDiagnostic, files: CompiledFiles): NativeDiagnostic {
  const { fileName = "", pos, end, code } = diagnostic;
  const related = {
    ...diagnostic,
    relatedInformation: diagnostic.relatedInformation?.map((each) => asWritten(each, files)),
  };
  const source = files.twinOf(fileName)?.source;
  if (source === undefined) return related;
  const { start, length } =
    code === DIAGNOSTIC_CODE ? { start: pos, length: end - pos } : files.spanIn(fileName, pos, end - pos);
  const [startPosition, endPosition] = [start, start + length]
    .map((offset) => positionAt(source, offset))
    .map(({ line, column }) => ({ line: line - 1, character: column - 1 }));
  const lines = source
    .split(/\r\n?|\n/)
    .map((text, line) => ({ line, text }))
    .slice(startPosition!.line, endPosition!.line + 1);
  return {
    ...related,
    pos: start,
    end: start + length,
    startPosition,
    endPosition,
    sourceLines: lines.length > 4 ? [...lines.slice(0, 2), ...lines.slice(-2)] : lines,
  };
}
