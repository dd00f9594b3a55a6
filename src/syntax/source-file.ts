import type * as t from "@babel/types";
import type { Delivery } from "../paths/specifiers";
import type { Code, Location, Problem } from "../problems/problem";

export type Language = "javascript" | "typescript" | "flow";

/** A parsed file, from Babel's pipeline, the linter or the command line alike. */
export interface SourceFile {
  program: t.Program;
  filename: string | undefined;
  /** Empty when Babel was given only a tree. */
  text: string;
  language: Language;
  comments: t.Comment[];
  /** Left out by a tool that does not know. */
  delivery?: () => Delivery;
  jsxFactories: () => JsxFactories | undefined;
  component?: Component;
  /** For a component: parses another file, from which it takes types. */
  parseOther?: (text: string, filename: string) => SourceFile;
}

export function languageOf(parserPlugins: readonly unknown[]): Language {
  const has = (name: string): boolean =>
    parserPlugins.some((plugin) => (Array.isArray(plugin) ? plugin[0] : plugin) === name);
  return has("typescript") ? "typescript" : has("flow") ? "flow" : "javascript";
}

export function locateNode({ filename, text }: SourceFile, { loc }: t.Node): Location {
  const [start, end] = [loc?.start, loc?.end].map((point) => point && { line: point.line, column: point.column + 1 });
  return { file: filename, text, start, end };
}

export type Report = (code: Code, node: t.Node, cause: string, fix: string) => void;

export function reporterFor(file: SourceFile, problems: Problem[]): Report {
  return (code, node, cause, fix) => problems.push({ code, cause, fix, location: locateNode(file, node) });
}

/** The variables that classic JSX compiles to. */
export interface JsxFactories {
  element: string;
  fragment: string;
}

/** How a name is used. `either` is an export, which takes a value or a type. */
export type Need = "value" | "type" | "typeof" | "either";

/** A free name of a component's template. */
export interface TemplateUse {
  /** The variables that it can mean, in the framework's order: `<date-picker>` is `datePicker` or `DatePicker`. */
  spellings: string[];
  node: t.Node;
  need: Need;
  /** Whether the framework may have the name from elsewhere, so that it is no fault if nothing binds it. */
  isOptional: boolean;
  /** Whether the component may have the name itself, in a way that cannot be seen. */
  mayBeOwn?: boolean;
  seesGlobals: boolean;
}

/** Gives a file's text with the imports that its scripts need. */
export type TwinOf = (text: string, filename: string) => string;

/** What a Vue or Svelte file has beside its scripts. */
export interface Component {
  templateUses(twinOf?: TwinOf): TemplateUse[];
  /** The variable that a free name of a script stands for; nothing for one that the framework gives. */
  variableOf(name: string): string | undefined;
  /** Why the template cannot be given names. With `tagsOnly`, it is a fault only where an offered tag or directive is used. */
  obstacle?: {
    cause: string;
    fix: string;
    tagsOnly?: TemplateUse[];
    /** For a component without `<script setup>`: its options if they are written out, and its template's other names. */
    options?: { object: t.ObjectExpression | undefined; variables(): TemplateUse[] };
  };
  /** Where the script whose imports the template sees starts. */
  scriptStart: number | undefined;
}
