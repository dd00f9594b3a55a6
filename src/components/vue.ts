import { basename } from "node:path";
import type * as t from "@babel/types";
import { locateSpan } from "../config/document";
import { fail } from "../problems/problem";
import { parseSource } from "../syntax/parse";
import type { TemplateUse, TwinOf } from "../syntax/source-file";
import {
  compilerFor,
  scriptsIn,
  TemplateCode,
  typeParametersOf,
  type ComponentFile,
  type Excerpt,
} from "./template-code";
import { camelized, capitalized, optionsIn } from "./vue-options";
import { twinFiles, type TypeFiles } from "./vue-types";

// Only what is used of Vue's compiler, so that it is no dependency.
interface Located {
  loc: { start: { offset: number }; end: { offset: number }; source: string };
}
interface VueExpression extends Located {
  content: string;
  isStatic?: boolean;
}
interface VueProp extends Located {
  type: number;
  name: string;
  exp?: VueExpression;
  arg?: VueExpression;
  value?: { content: string };
  forParseResult?: Partial<Record<"source" | "value" | "key" | "index", VueExpression>>;
}
interface VueNode extends Located {
  type: number;
  tag: string;
  tagType: number;
  content: VueExpression;
  props: VueProp[];
  children?: VueNode[];
}
interface Block extends Located {
  content: string;
  lang?: string;
  src?: string;
  attrs: Partial<Record<string, string | true>>;
  ast?: VueNode;
}
type Descriptor = Record<"template" | "script" | "scriptSetup", Block | null> & { cssVars: string[]; styles: Block[] };

interface VueCompiler {
  parse(text: string, options: object): { descriptor: Descriptor; errors: (Error & Partial<Located>)[] };
  compileScript(descriptor: Descriptor, options: { id: string; fs?: TypeFiles }): { bindings?: Record<string, string> };
  invalidateTypeCache?(file: string): void;
}

const [ELEMENT, INTERPOLATION, DIRECTIVE, COMPONENT_TAG] = [1, 5, 7, 1];
const MACRO = /^(define(Props|Emits|Expose|Options|Slots|Model)|withDefaults)$/;
const HAS_OPTIONS = /\bexport\s+default\b|\bdefine(Options|Props)\s*\(/;
const BUILT_IN_TAG = /^(Component|Transition(Group)?|BaseTransition|KeepAlive|Teleport|Suspense)$/;
const BUILT_IN_DIRECTIVE = /^(bind|cloak|else(-if)?|for|html|if|model|on|once|pre|show|slot|text|memo)$/;
/** What a template takes for a global. Any other name is the component's. */
const TEMPLATE_GLOBAL =
  /^(Infinity|undefined|NaN|isFinite|isNaN|parseFloat|parseInt|(de|en)codeURI(Component)?|Math|Number|Date|Array|Object|Boolean|String|RegExp|Map|Set|JSON|Intl|BigInt|console|Error|Symbol)$/;

export function readVue(text: string, filename: string): ComponentFile {
  const compiler = compilerFor("vue/compiler-sfc", filename) as VueCompiler;
  // Vue shares a parse with all who ask with the same options, and then changes its tree.
  const parse = (source: string): ReturnType<VueCompiler["parse"]> =>
    compiler.parse(source, {
      filename,
      sourceMap: false,
      ignoreEmpty: false,
      templateParseOptions: { prefixIdentifiers: false },
    });
  const { descriptor, errors } = parse(text);
  const fault = errors.find(({ loc }) => loc);
  if (fault)
    fail(
      "BULK_FILE_UNREADABLE",
      locateSpan(filename, text, [fault.loc!.start.offset, fault.loc!.end.offset]),
      `This file does not parse: ${fault.message}`,
      "Mend the syntax here.",
    );
  const { template, script, scriptSetup } = descriptor;
  const blocks = [script, scriptSetup].filter((block) => block !== null);
  const extension = blocks.find(({ lang }) => /^[jt]sx?$/.test(lang ?? ""))?.lang ?? "js";
  const generic = typeof scriptSetup?.attrs.generic === "string" ? scriptSetup.attrs.generic : undefined;
  const isReadable = !template || (!template.src && (template.lang ?? "html") === "html");

  const code = new TemplateCode(text, filename, extension.startsWith("ts"));
  const tags: TemplateUse[] = [];
  if (generic) code.add("function _<", { text: generic, start: text.indexOf(generic) }, ">() {");
  if (isReadable) for (const node of template?.ast?.children ?? []) addNode(node, code, tags);
  for (const variable of descriptor.cssVars) code.expression({ text: variable, start: text.lastIndexOf(variable) });
  if (generic) code.add("}");

  const scripts = scriptsIn(
    text,
    blocks.map(({ loc }) => ({ start: loc.start.offset, end: loc.end.offset })),
  );
  const options = optionsIn(scripts.flatMap((each) => (HAS_OPTIONS.test(each) ? programOf(each, extension) : [])));
  for (const { attrs } of descriptor.styles)
    if (typeof attrs.module === "string") options.variables.names.add(attrs.module);
  const self = spellingsOfTag(basename(filename, ".vue")).at(-1);
  const freeTags = tags
    .filter(({ spellings }) => !options.tags.names.has(spellings.at(-1)!))
    .map((tag): TemplateUse => {
      const [first, last] = [tag.spellings[0]!, tag.spellings.at(-1)!];
      // Vue prefers an imported component to a ref of the tag's name.
      const isBesideRef = first !== last && holdsPlainRef(first, scriptSetup?.content ?? "");
      const isOptional = options.tags.isOpen || isBesideRef || [self, "RouterLink", "RouterView"].includes(last);
      return { ...tag, spellings: isBesideRef ? [last] : tag.spellings, isOptional, mayBeOwn: options.tags.isOpen };
    });
  /** Nothing for a script that does not compile. Vue reports that itself. */
  const bindingsOf = (twinOf?: TwinOf): Record<string, string> | undefined => {
    const read: string[] = [];
    const fs = twinOf && twinFiles((other, name) => (read.push(name), twinOf(other, name)));
    try {
      const twin = twinOf ? parse(twinOf(text, filename)).descriptor : descriptor;
      return compiler.compileScript(twin, { id: filename, fs }).bindings ?? {};
    } catch {
      return undefined;
    } finally {
      // Vue keeps what it has read for the whole process, and would not ask the bundler's plugin for these files.
      for (const name of read) compiler.invalidateTypeCache?.(name);
    }
  };
  const freeVariables = (): TemplateUse[] =>
    code
      .freeNames()
      .filter(({ name }) => !TEMPLATE_GLOBAL.test(name) && !options.variables.names.has(name))
      .map(({ name, node, need }) => ({
        spellings: [name],
        node,
        need,
        seesGlobals: need === "type",
        isOptional: options.variables.isOpen || name.startsWith("$"),
        mayBeOwn: options.variables.isOpen && need !== "type",
      }));
  let uses: TemplateUse[] | undefined;
  const templateUses = (twinOf?: TwinOf): TemplateUse[] => {
    if (uses) return uses;
    const variables = freeVariables();
    const known =
      variables.length + freeTags.length > 0 && /\bdefine(Props\s*<|Model\b)/.test(text) ? bindingsOf(twinOf) : {};
    if (!known && !twinOf) return [];
    const isProp = (name: string): boolean =>
      options.variables.names.has(name) || (!!known && Object.hasOwn(known, name) && known[name]!.startsWith("props"));
    return (uses = [...freeTags, ...variables].filter(({ spellings }) => !isProp(spellings.at(-1)!)));
  };

  const parameters = typeParametersOf(generic);
  const obstacle = !isReadable
    ? {
        cause: "This template is not HTML within the file, so the names that it uses cannot be found.",
        fix: 'Name them: import { … } from "bulk/…".',
      }
    : scriptSetup
      ? undefined
      : {
          cause: "A template sees only the imports of a <script setup>.",
          fix: "Move the bulk import into one, or list this name in `components` or `directives`.",
          tagsOnly: freeTags,
          options: { object: options.object, variables: freeVariables },
        };
  return {
    scripts,
    extension,
    component: {
      templateUses: scriptSetup ? templateUses : () => [],
      variableOf: (name) => ((scriptSetup && MACRO.test(name)) || parameters.includes(name) ? undefined : name),
      obstacle,
      scriptStart: (scriptSetup ?? script)?.loc.start.offset,
    },
  };
}

function programOf(script: string, extension: string): t.Program | [] {
  try {
    return parseSource(script, `script.${extension}`, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
    }).ast.program;
  } catch {
    // It is reported with the scripts.
    return [];
  }
}

/** A template ref, or one that starts as a literal. */
function holdsPlainRef(name: string, script: string): boolean {
  const value = String.raw`(ref|useTemplateRef)\s*(<[^=]*?>)?\(\s*(null|true|false|\d+|(["']).*?\4)?\s*\)`;
  return new RegExp(String.raw`\bconst\s+${name.replace(/\W/g, "\\$&")}\b[^=\n]*=\s*${value}`).test(script);
}

function addNode(node: VueNode, code: TemplateCode, tags: TemplateUse[]): void {
  const excerptOf = ({ content, loc }: VueExpression): Excerpt => ({ text: content, start: loc.start.offset });
  if (node.type === INTERPOLATION) code.expression(excerptOf(node.content));
  if (node.type !== ELEMENT) return;
  const directives = node.props.filter(({ type }) => type === DIRECTIVE);
  const named = (name: RegExp): VueProp | undefined => directives.find((each) => name.test(each.name));
  const useTag = (spellings: string[], start: number, length: number): void =>
    void tags.push({
      spellings,
      node: code.nodeAt(spellings[0]!, start, length),
      need: "value",
      isOptional: false,
      seesGlobals: false,
    });

  const addElement = (): void => {
    const cast = node.props
      .find(({ name, value }) => name === "is" && value?.content.startsWith("vue:"))
      ?.value!.content.slice(4);
    const [head] = (cast ?? node.tag).split(".") as [string];
    if (node.tagType === COMPONENT_TAG && !BUILT_IN_TAG.test(spellingsOfTag(head).at(-1)!))
      useTag(spellingsOfTag(head), node.loc.start.offset + 1, head.length);
    for (const directive of directives) {
      const { name, exp, arg } = directive;
      if (!BUILT_IN_DIRECTIVE.test(name)) useTag([camelized(`v-${name}`)], directive.loc.start.offset, name.length + 2);
      if (arg && !arg.isStatic) code.expression({ ...excerptOf(arg), start: arg.loc.start.offset + 1 });
      // `:label` alone means `:label="label"`.
      if (name === "bind" && !exp && arg?.isStatic)
        code.expression({ ...excerptOf(arg), text: camelized(arg.content) });
      if (!exp?.content.trim() || /^(for|slot|if|else-if)$/.test(name)) continue;
      const isStatements =
        name === "on" && /;|^\s*if\b/.test(exp.content) && !/^\s*(async\s+)?function\b/.test(exp.content);
      if (isStatements) code.scope([], () => code.add(excerptOf(exp), "\n"));
      else code.expression(excerptOf(exp));
    }
    const slot = named(/^slot$/)?.exp;
    code.scope(slot ? [excerptOf(slot)] : [], () => node.children?.forEach((child) => addNode(child, code, tags)));
  };
  // A condition is judged before the loop on its element.
  const condition = named(/^(else-)?if$/)?.exp;
  if (condition) code.expression(excerptOf(condition));
  const { source, value, key, index } = named(/^for$/)?.forParseResult ?? {};
  if (source) code.expression(excerptOf(source));
  if (source) code.scope([value, key, index].filter((each) => each !== undefined).map(excerptOf), addElement);
  else addElement();
}

function spellingsOfTag(tag: string): string[] {
  const camel = camelized(tag);
  return [...new Set([camel, capitalized(camel)])];
}
