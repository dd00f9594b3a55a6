import type { CompilerOptions } from "../twins";

/** What is used of TypeScript 7's `typescript/sync`. */
export interface NativeModule {
  API: new (options: object) => NativeApi;
  formatDiagnostics(diagnostics: NativeDiagnostic[], host: NativeApi): string;
  formatDiagnosticsWithColorAndContext(diagnostics: NativeDiagnostic[], host: NativeApi): string;
  sortAndDeduplicateDiagnostics(diagnostics: NativeDiagnostic[]): NativeDiagnostic[];
}

export interface NativeApi {
  parseCommandLine(args: string[]): NativeConfig;
  parseConfigFile(file: string): NativeConfig;
  createProgram(files: string[], options: NativeOptions, more: object): NativeProgram;
  close(): void;
}

export type NativeOptions = CompilerOptions & Partial<Record<string, unknown>>;

export interface NativeConfig {
  fileNames: string[];
  options: NativeOptions;
  projectReferences?: { path: string }[];
  errors: NativeDiagnostic[];
}

type Kind = "ConfigFileParsing" | "Syntactic" | "Program" | "Global" | "Semantic" | "Declaration";

export type NativeProgram = Record<`get${Kind}Diagnostics`, () => NativeDiagnostic[]> & {
  getSourceFileNames(): string[];
  emitToString(): {
    emitSkipped: boolean;
    diagnostics: NativeDiagnostic[];
    outputFiles: Map<string, { text: string; sourceFileName?: string }>;
  };
};

export interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  startPosition?: { line: number; character: number };
  endPosition?: { line: number; character: number };
  sourceLines?: { line: number; text: string }[];
  code: number;
  category: number;
  text: string;
  relatedInformation?: NativeDiagnostic[];
}
