import type * as t from "@babel/types";
import { camelized, capitalized } from "../../components/vue-options";
import type { TextEdit } from "../../emit/text/text-editor";
import { Failure, type Problem } from "../../problems/problem";
import type { ParsedFile } from "../../project/parse-file";
import { forEachNode } from "../../syntax/children";
import { calleeName, staticKey, stringValue } from "../../syntax/nodes";
import { reporterFor, type TemplateUse } from "../../syntax/source-file";

/** The name under which the exporter has what a template uses. */
type OfferedAs = (use: Pick<TemplateUse, "spellings">) => string | undefined;

/** Lists the offered tags and directives in a component's options. A second script would change what else its template sees. */
export function registrations({ component, text }: ParsedFile, offeredAs: OfferedAs): TextEdit[] {
  const { tagsOnly = [], options } = component?.obstacle ?? {};
  const object = options?.object;
  const names = [...new Set(tagsOnly.flatMap((tag) => offeredAs(tag) ?? []))];
  const isDirective = (name: string): boolean => /^v[A-Z]/.test(name);
  const lists = {
    components: names.filter((name) => !isDirective(name)),
    directives: names.filter(isDirective).map((name) => `${name[1]!.toLowerCase()}${name.slice(2)}: ${name}`),
  };
  const firstIn = ({ start }: t.ObjectExpression, item: string): TextEdit => {
    const [space] = /^\s*/.exec(text.slice(start! + 1))!;
    return { start: start! + 1, end: start! + 1, text: `${space}${item},${space ? "" : " "}` };
  };
  return Object.entries(object ? lists : {}).flatMap(([key, items]) => {
    const property = object!.properties.find(
      (each) => each.type !== "SpreadElement" && staticKey(each.key, each.computed) === key,
    );
    const list = (property as t.ObjectProperty | undefined)?.value;
    // After a spread the key could be replaced. The plan then names the tag that is left out.
    if (
      items.length === 0 ||
      (list ? list.type !== "ObjectExpression" : object!.properties.some(({ type }) => type === "SpreadElement"))
    )
      return [];
    return list
      ? firstIn(list as t.ObjectExpression, items.join(", "))
      : firstIn(object!, `${key}: { ${items.join(", ")} }`);
  });
}

/** Stops at what the peers rewrite in compiled code, and no import reaches. */
export function refuseUnreachable(file: ParsedFile, offeredAs: OfferedAs, reachesTemplates: boolean): void {
  const problems: Problem[] = [];
  const report = reporterFor(file, problems);
  const { obstacle, scriptStart } = file.component ?? {};
  const variables = reachesTemplates && scriptStart !== undefined ? (obstacle?.options?.variables() ?? []) : [];
  for (const use of variables.filter(offeredAs))
    report(
      "BULK_UNSUPPORTED_FORM",
      use.node,
      "A template sees only the imports of a <script setup>.",
      `Return ${offeredAs(use)} from \`setup\` or \`data\`, or list it in \`methods\`.`,
    );
  forEachNode(file.program, (node) => {
    const tag =
      node.type === "CallExpression" && calleeName(node) === "resolveComponent" && stringValue(node.arguments[0]);
    const name = tag && offeredAs({ spellings: [capitalized(camelized(tag))] });
    if (name)
      report(
        "BULK_UNSUPPORTED_FORM",
        node,
        "No import registers a component by its name.",
        `Write ${name} in place of this call.`,
      );
  });
  if (problems.length > 0) throw new Failure(problems);
}
