import type * as t from "@babel/types";
import { locateSpan } from "../config/document";
import { fail, firstLineOf } from "../problems/problem";
import { namesBoundBy } from "../syntax/nodes";
import type { TemplateUse } from "../syntax/source-file";
import {
  blanked,
  compilerFor,
  scriptsIn,
  TemplateCode,
  typeParametersOf,
  type ComponentFile,
  type Excerpt,
} from "./template-code";

// Only what is used of Svelte's tree, so that the compiler is no dependency.
interface SvelteNode extends Partial<Record<string, unknown>> {
  type: string;
  start: number;
  end: number;
}
type Script = {
  content: SvelteNode & { body: SvelteNode[] };
  attributes: { name: string; value: true | (SvelteNode & { data: string })[] }[];
};
type Root = { fragment: SvelteNode; instance?: Script | null; module?: Script | null; options?: SvelteNode | null };

/** Comments and scripts are matched only to be passed over. */
const STYLES =
  /<!--[^]*?-->|<script\b[^>]*>[^]*?<\/script>|((?:(?<=^[ \t]*)<style\b|<style\s[^>]*\blang=)[^>]*>)([^]*?)(?=<\/style>)/gm;
const GIVEN = /^\$(\$\w+|state|derived|effect|props|bindable|inspect|host)$/;
/** The keys under which a node has patterns, and those of the parts that see them. */
const SCOPES: Partial<Record<string, [patterns: string, ...within: string[]][]>> = {
  EachBlock: [["context", "key", "body"]],
  AwaitBlock: [
    ["value", "then"],
    ["error", "catch"],
  ],
  SnippetBlock: [["parameters", "body"]],
};

export function readSvelte(text: string, filename: string): ComponentFile {
  const { parse } = compilerFor("svelte/compiler", filename) as { parse(text: string, options: object): Root };
  let root: Root;
  try {
    // Styles may be in a language that only a preprocessor reads.
    root = parse(
      text.replace(STYLES, (all, tag?: string, css?: string) => (tag ? tag + blanked(css!) : all)),
      { modern: true },
    );
  } catch (error) {
    const [start = 0] = (error as { position?: number[] }).position ?? [];
    return fail(
      "BULK_FILE_UNREADABLE",
      locateSpan(filename, text, [start, start]),
      `This file does not parse: ${firstLineOf(error)}`,
      "Mend the syntax here.",
    );
  }
  if (!root.fragment)
    fail(
      "BULK_FILE_UNREADABLE",
      { file: filename },
      "Bulk imports need Svelte 5.",
      "Upgrade Svelte, or write plain imports here.",
    );
  const scripts = [root.instance, root.module].filter((script) => !!script);
  const attribute = (name: string): (SvelteNode & { data: string }) | undefined =>
    scripts.flatMap(({ attributes }) =>
      attributes.flatMap((each) => (each.name === name && each.value !== true ? each.value : [])),
    )[0];
  const isTyped = /^(ts|typescript)$/.test(attribute("lang")?.data ?? "");
  const generics = attribute("generics");

  const code = new TemplateCode(text, filename, isTyped);
  if (generics) code.add("function _<", { text: generics.data, start: generics.start }, ">() {");
  addMarkup([root.options?.attributes, root.fragment].flat(), code, text);
  if (generics) code.add("}");

  // `$: total = …` declares `total`, and the script can export a snippet.
  const assigned = (root.instance?.content.body ?? []).flatMap((node) => {
    const { label, body } = node as unknown as { label?: t.Identifier; body?: { expression?: t.AssignmentExpression } };
    const left = label?.name === "$" && body?.expression?.operator === "=" ? body.expression.left : undefined;
    return namesBoundBy(left);
  });
  const snippets = (root.fragment.nodes as SvelteNode[]).flatMap(({ type, expression }) =>
    type === "SnippetBlock" ? (expression as t.Identifier).name : [],
  );
  const declared = new Set([...assigned, ...snippets, ...typeParametersOf(generics?.data)]);
  const variableOf = (name: string): string | undefined => {
    const variable = name.length > 1 ? name.replace(/^\$/, "") : name;
    return GIVEN.test(name) || declared.has(variable) ? undefined : variable;
  };
  let uses: TemplateUse[] | undefined;
  const templateUses = (): TemplateUse[] =>
    (uses ??= code
      .freeNames()
      .flatMap(({ name, node, need }) =>
        variableOf(name) ? { spellings: [variableOf(name)!], node, need, isOptional: false, seesGlobals: true } : [],
      ));
  return {
    scripts: scriptsIn(
      text,
      scripts.map(({ content }) => content),
    ),
    extension: isTyped ? "ts" : "js",
    component: { templateUses, variableOf, scriptStart: scripts[0]?.content.start },
  };
}

function addMarkup(start: unknown, code: TemplateCode, text: string): void {
  const excerptOf = ({ start, end }: SvelteNode): Excerpt => ({ text: text.slice(start, end), start });
  const nameAt = ({ name, start }: SvelteNode): Excerpt => ({
    text: (name as string).split(".")[0]!,
    start: text.indexOf(name as string, start),
  });
  const listOf = (value: unknown): SvelteNode[] =>
    [value].flat().filter((each) => typeof (each as SvelteNode | null)?.type === "string") as SvelteNode[];
  const add = (value: unknown): void => listOf(value).forEach(addNode);

  function addNode(node: SvelteNode): void {
    const { type } = node;
    if (type === "Fragment") return code.scope([], () => add(node.nodes));
    if (type === "SnippetBlock") code.add("var ", excerptOf(node.expression as SvelteNode), ";");
    if (
      type === "Component" ||
      /^(Use|Transition|Animate)Directive$/.test(type) ||
      (type === "StyleDirective" && node.value === true)
    )
      code.expression(nameAt(node));
    for (const declarator of listOf((node.declaration as SvelteNode | undefined)?.declarations))
      code.add(
        "var ",
        excerptOf(declarator.id as SvelteNode),
        ...(declarator.init ? [" = (", excerptOf(declarator.init as SvelteNode), ")"] : []),
        ";",
      );
    if (type !== "SnippetBlock" && type !== "LetDirective")
      for (const each of listOf([node.expression, node.test, node.tag, node.identifiers].flat()))
        code.expression(excerptOf(each));

    const scopes = SCOPES[type] ?? [];
    for (const [key, ...within] of scopes) {
      const index = typeof node.index === "string" ? [{ text: node.index, start: node.start }] : [];
      code.scope([...listOf(node[key]).map(excerptOf), ...index], () =>
        within.forEach((part) =>
          part === "key" ? listOf(node.key).forEach((each) => code.expression(excerptOf(each))) : add(node[part]),
        ),
      );
    }
    for (const key of ["consequent", "alternate", "fallback", "pending", ...(scopes.length > 0 ? [] : ["value"])])
      add(node[key]);

    // What `let:` takes from a slot is seen by the element's content, and by its own attributes unless it is the slot's owner.
    const lets = listOf(node.attributes).filter((each) => each.type === "LetDirective");
    const fillsSlot = (each: SvelteNode): boolean => listOf(each.attributes).some(({ name }) => name === "slot");
    const isOwner = /^(Component|SvelteComponent|SvelteSelf)$/.test(type) && !fillsSlot(node);
    const children = listOf((node.fragment as SvelteNode | undefined)?.nodes);
    // The owner's variables are those of its default slot.
    const named = isOwner ? children.filter(fillsSlot) : [];
    if (isOwner) add([node.attributes, named].flat());
    if (node.fragment)
      code.scope(
        lets.map((each) => (each.expression ? excerptOf(each.expression as SvelteNode) : nameAt(each))),
        () =>
          add(
            [
              isOwner ? [] : node.attributes,
              { type: "Fragment", nodes: children.filter((each) => !named.includes(each)) },
            ].flat(),
          ),
      );
  }
  add(start);
}
