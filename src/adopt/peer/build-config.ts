import type * as t from "@babel/types";
import { isWellKnownGlobal } from "../../globals/known";
import { TYPESCRIPT_FILE } from "../../paths/file-kinds";
import { findUses } from "../../scan/find-uses";
import { CodeConfig, Unsafe } from "../../setup/code-config";
import { forEachNode } from "../../syntax/children";
import { namesDeclaredBy, stringValue } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";

const PEER = /^unplugin-(auto-import|vue-components)\/(vite|rollup|rolldown|webpack|rspack|esbuild)$/;

/** What a tool's config has of the peers. */
export interface PeerUse {
  /** Their packages, and the files that their `dts` options name. */
  peers: string[];
  declarations: string[];
  /** The text of each resolver, and the imports that those need. */
  resolvers: string[];
  imports: string[];
  /** The config without the peers' plugins; nothing if they cannot be taken out safely. */
  rest: string | undefined;
}

/** The declarations do not hold the styles that resolvers bring, so the resolvers themselves must move. */
export function peerUseIn(text: string, file: string): PeerUse {
  const config = new CodeConfig(text, file);
  const { program, editor } = config;
  const sourceOf = (node: t.Statement): string | undefined =>
    node.type === "ImportDeclaration"
      ? node.source.value
      : node.type === "VariableDeclaration" && node.declarations.length === 1
        ? /^require\(['"](.*?)['"]\)(\.\w+)?$/.exec(config.textOf(node.declarations[0]!.init ?? node))?.[1]
        : undefined;
  const namesOf = (node: t.Statement): string[] =>
    node.type === "ImportDeclaration" ? node.specifiers.map(({ local }) => local.name) : namesDeclaredBy(node);
  const imports = program.body.filter((node) => sourceOf(node) !== undefined);
  const plugins = imports.filter((node) => PEER.test(sourceOf(node)!)).flatMap(namesOf);
  const { uses } = findUses(
    { program, language: TYPESCRIPT_FILE.test(file) ? "typescript" : "javascript", jsxFactories: () => undefined },
    "",
    new Set(imports),
  );
  const calls: t.CallExpression[] = [];
  const remove = ({ start, end }: t.Node): void => {
    const [after] = /^\s*,[ \t]*|^/.exec(text.slice(end!))!;
    const indent = /\r?\n[ \t]*$/.exec(text.slice(0, start!))?.[0] ?? "";
    editor.replace(
      {
        start: start! - (/^[\r\n]/.test(text.slice(end! + after.length)) ? indent.length : 0),
        end: end! + after.length,
      },
      "",
    );
  };
  forEachNode(program, (node) => {
    const isPeer = (each: t.Node | null): each is t.CallExpression =>
      each?.type === "CallExpression" &&
      (plugins.includes(config.textOf(each.callee)) ||
        PEER.test(/^require\(['"](.*?)['"]\)/.exec(config.textOf(each.callee))?.[1] ?? ""));
    if (isPeer(node)) calls.push(node);
    if (node.type === "ArrayExpression") node.elements.filter(isPeer).forEach(remove);
  });
  const isRemovable = editor.edits.length === calls.length;

  const resolvers = calls.flatMap(({ arguments: [options] }): t.Node[] => {
    const object = options && config.valueOf(options);
    if (object && object.type !== "ObjectExpression") throw new Unsafe();
    const list = object && config.propertyOf(object, "resolvers");
    return !list ? [] : list.type === "ArrayExpression" ? list.elements.filter((each) => each !== null) : [list];
  });
  const isWithin = (nodes: t.Node[], { start }: t.Node): boolean =>
    nodes.some((each) => each.start! <= start! && start! < each.end!);
  // A resolver that rests on the config's own variables cannot be copied.
  for (const resolver of resolvers) {
    const alone = parseSource(`[${config.textOf(resolver)}]`, file).ast.program;
    const free = findUses(
      { program: alone, language: "typescript", jsxFactories: () => undefined },
      "",
      new Set(),
    ).uses;
    if (
      free.some(
        ({ name, need }) => need === "value" && !isWellKnownGlobal(name) && !imports.flatMap(namesOf).includes(name),
      )
    )
      throw new Unsafe();
  }
  const usesOf = (node: t.Statement): t.Node[] =>
    uses.filter(({ name }) => namesOf(node).includes(name)).map(({ site }) => site.node);
  for (const node of imports)
    if (usesOf(node).length > 0 && usesOf(node).every((use) => isWithin(calls, use))) editor.replaceStatement(node, []);
  const declarations = calls.flatMap(({ arguments: [options] }) => {
    const object = options && (config.valueOf(options) as t.ObjectExpression);
    const value = object && config.propertyOf(object, "dts");
    // In `resolve(__dirname, "src/a.d.ts")` it is the last argument.
    return stringValue(value?.type === "CallExpression" ? value.arguments.at(-1) : value) ?? [];
  });
  return {
    peers: [
      ...text.matchAll(
        /(unplugin-(?:auto-import|vue-components))\/(?:vite|rollup|rolldown|webpack|rspack|esbuild)["']/g,
      ),
    ].map(([, name]) => name!),
    declarations,
    resolvers: resolvers.map((each) => config.textOf(each)),
    imports: imports
      .filter((node) => usesOf(node).some((use) => isWithin(resolvers, use)))
      .map((node) => config.textOf(node)),
    rest: isRemovable ? editor.toString() : undefined,
  };
}
