import { dirname } from "node:path";
import type * as t from "@babel/types";
import { groupBy } from "../../collections/group-by";
import { camelized } from "../../components/vue-options";
import { locateSpan } from "../../config/document";
import type { BulkEntry, BulkSelector } from "../../config/types";
import { printStatement } from "../../emit/text/print";
import { readText } from "../../inputs/read-text";
import { isRelative, pathOf, relativeSpecifier } from "../../paths/specifiers";
import { singleImport } from "../../plan/statements";
import { fail } from "../../problems/problem";
import { forEachNode } from "../../syntax/children";
import { isBindable } from "../../syntax/names";
import { nameOf } from "../../syntax/nodes";
import { describeSyntaxError, parseSource } from "../../syntax/parse";

/** One name of the declarations that unplugin-auto-import or unplugin-vue-components generated. */
export interface PeerName {
  local: string;
  imported: string;
  /** As a config in `root` writes it. */
  source: string;
  isType: boolean;
}

/** The router registers these itself. The peer only declares them. */
const ONLY_DECLARED = /^Router(Link|View)$/;

export function namesInDeclarations(file: string, root: string): PeerName[] {
  const text = readText(file);
  const names: PeerName[] = [];
  const add = (local: string, imported: string, from: string, isType = false): void =>
    void names.push({
      local,
      imported,
      isType,
      source: isRelative(from) ? relativeSpecifier(root, pathOf(from, dirname(file))) : from,
    });
  const addTyped = (key: t.Node, annotation: t.Node | null | undefined): void => {
    const type = /^:\s*typeof import\((['"])(.*?)\1\)(?:\[(['"])(.*?)\3\]|\.([\w$]+))?$/.exec(
      annotation ? text.slice(annotation.start!, annotation.end!) : "",
    );
    const local = camelized(nameOf(key as t.Identifier));
    if (type && /[:.]/.test(local)) {
      const fix = `Write its tag as <${local.replace(/[:.](.)/g, (_, letter: string) => letter.toUpperCase())} />, remove this line, and build once.`;
      fail(
        "BULK_UNSUPPORTED_FORM",
        locateSpan(file, text, [key.start!, key.end!]),
        `No import can be called ${local}.`,
        fix,
      );
    }
    if (type && isBindable(local) && !(ONLY_DECLARED.test(local) && type[2] === "vue-router"))
      add(local, type[4] ?? type[5] ?? "*", type[2]!);
  };
  let program: t.Program;
  try {
    ({ program } = parseSource(text, "peer.d.ts", { errorRecovery: true }).ast);
  } catch (error) {
    const { reason, location } = describeSyntaxError(error, file, text);
    return fail(
      "BULK_FILE_UNREADABLE",
      location,
      `This file does not parse: ${reason}.`,
      "Have the peer generate it again.",
    );
  }
  forEachNode(program, (node) => {
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier") addTyped(node.id, node.id.typeAnnotation);
    if (node.type === "TSInterfaceDeclaration" && /^Global(Components|Directives)$/.test(node.id.name))
      for (const member of node.body.body)
        if (member.type === "TSPropertySignature") addTyped(member.key, member.typeAnnotation);
    if (node.type === "ExportNamedDeclaration" && node.source)
      for (const each of node.specifiers)
        add(nameOf(each.exported), each.type === "ExportSpecifier" ? nameOf(each.local) : "*", node.source.value, true);
  });
  return names;
}

/** An entry for each source. Of two meanings of a name, the first stands. */
export function entriesOfNames(names: PeerName[]): BulkEntry[] {
  const firsts = [...groupBy(names, ({ local }) => local).values()].map(
    (all) => all.find(({ isType }) => !isType) ?? all[0]!,
  );
  return [...groupBy(firsts, ({ source, isType }) => `${isType} ${source}`).values()].flatMap((group): BulkEntry[] => {
    const { source, isType } = group[0]!;
    // A selector cannot say `_`.
    const statements = group
      .filter(({ local, imported }) => local === "_" || imported === "_")
      .map(
        (name) =>
          printStatement(singleImport({ ...name, attributes: undefined, typeOnly: isType }), {
            quote: "'",
            semicolon: "",
          }) as BulkEntry,
      );
    const selectors = group
      .filter(({ local, imported }) => local !== "_" && imported !== "_")
      .map(({ local, imported }): BulkSelector => (local === imported ? local : [imported, local]));
    return [
      ...statements,
      ...(selectors.length === 0
        ? []
        : [(isType ? [source, selectors, { type: true }] : [source, selectors]) as BulkEntry]),
    ];
  });
}
