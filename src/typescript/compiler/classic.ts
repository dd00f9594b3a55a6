import type ts from "typescript";
import { identityOf } from "../../problems/problem";
import type { Project } from "../../project/project";
import { DIAGNOSTIC_CODE } from "../problems";
import type { Twin } from "../twin";
import type { Twins } from "../twins";
import { checkedBuildInfo, isBuildInfo, stampedBuildInfo } from "./build-info";
import { CompiledFiles } from "./files";
import type { Tsc } from "./load-tsc";

const POLL_MS = 250;

/** Runs the tsc of TypeScript 5 or 6 on twins. It ends the process itself. */
export function runClassic(tsc: Tsc, args: string[], twins: Twins): void {
  const { sys, createProgram, createDiagnosticReporter, getFilesInErrorForSummary } = tsc;
  const files = new CompiledFiles(twins);
  let options: ts.CompilerOptions = {};
  const { readFile, writeFile } = sys;
  sys.readFile = (name, encoding) => {
    const text = readFile(name, encoding);
    if (text === undefined) return text;
    return isBuildInfo(name, text) ? checkedBuildInfo(name, text, twins) : files.textOf(name, text, options);
  };
  sys.writeFile = (name, text, hasMark) =>
    writeFile(name, isBuildInfo(name, text) ? stampedBuildInfo(name, text, files) : text, hasMark);
  watchProjects(sys, files);

  const asWritten = <Each extends ts.DiagnosticRelatedInformation>(diagnostic: Each): Each => {
    const { file, start, length, code, relatedInformation } = diagnostic as Each & ts.Diagnostic;
    const twin = file && files.twinOf(file.fileName);
    const related = { ...diagnostic, relatedInformation: relatedInformation?.map(asWritten) };
    if (!twin || start === undefined) return related;
    const span = code === DIAGNOSTIC_CODE ? undefined : files.spanIn(file.fileName, start, length ?? 0);
    return { ...related, ...span, file: { ...file, text: twin.source, lineMap: undefined } };
  };

  tsc.replace({
    createProgram(request) {
      ({ options } = request);
      return withProblems(createProgram(request), request.host!, files);
    },
    createDiagnosticReporter(system, pretty) {
      const report = createDiagnosticReporter(system, pretty);
      return (diagnostic) => report(asWritten(diagnostic));
    },
    getFilesInErrorForSummary: (diagnostics) => getFilesInErrorForSummary(diagnostics.map(asWritten)),
  });
  tsc.run(args);
}

type Diagnose = (file?: ts.SourceFile, token?: ts.CancellationToken) => readonly ts.Diagnostic[];

/** Adds the build's errors to a program's own, and leads its source maps back. */
function withProblems(program: ts.Program, host: ts.CompilerHost, files: CompiledFiles): ts.Program {
  const ownOf = (file: ts.SourceFile): ts.Diagnostic[] =>
    files.problemsOf(file.fileName).map(({ start, length, message }) => ({
      file,
      start,
      length,
      messageText: message,
      category: 1,
      code: DIAGNOSTIC_CODE,
    }));
  const methods = program as unknown as Record<string, Diagnose>;
  // An incremental build asks by the second name.
  for (const name of program.getCompilerOptions().noCheck
    ? ["getSyntacticDiagnostics"]
    : ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"]) {
    const diagnose = methods[name]!;
    methods[name] = (file, token) => [
      ...(file ? [file] : program.getSourceFiles()).flatMap(ownOf),
      ...diagnose(file, token),
    ];
  }
  const { emit } = program;
  program.emit = (target, write = host.writeFile, ...rest) =>
    emit(
      target,
      (name, text, hasMark, onError, sources, data) =>
        write(
          name,
          files.emitted(name, text, sources?.map(({ fileName }) => fileName) ?? []),
          hasMark,
          onError,
          sources,
          data,
        ),
      ...rest,
    );
  return program;
}

/** In watch mode, a file counts as changed when its twin has. */
function watchProjects(sys: ts.System, files: CompiledFiles): void {
  const { watchFile } = sys;
  const listeners = new Map<string, Set<ts.FileWatcherCallback>>();
  const seen = new Map<Project, string>();
  const check = (): void => {
    const changed = files.twins.known.filter(
      (project) => (seen.get(project) ?? project.latest.fingerprint) !== project.refresh().fingerprint,
    );
    for (const project of files.twins.known) seen.set(project, project.latest.fingerprint);
    for (const [name, { source, twin, options }] of changed.length > 0 ? [...files.read] : []) {
      const outcomeOf = (each: Twin | undefined): string =>
        JSON.stringify([each?.text, each?.problems.map(identityOf)]);
      if (outcomeOf(files.twins.of(name, source, options)) === outcomeOf(twin)) continue;
      for (const listener of [...(listeners.get(name) ?? [])]) listener(name, 1, new Date());
    }
  };
  sys.watchFile = (name, listener, ...rest) => {
    if (listeners.size === 0) setInterval(check, POLL_MS).unref();
    const own = listeners.get(name) ?? new Set();
    listeners.set(name, own.add(listener));
    const watcher = watchFile!(name, (...event) => (check(), listener(...event)), ...rest);
    return { close: () => (own.delete(listener), watcher.close()) };
  };
}
