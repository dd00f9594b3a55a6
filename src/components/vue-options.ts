import type * as t from "@babel/types";
import { forEachNode } from "../syntax/children";
import { calleeName, staticKey, stringValue, unwrapped } from "../syntax/nodes";

/** Names that a component's template has without a variable of its scripts. */
export interface OwnNames {
  names: Set<string>;
  /** Whether there may be more, as a mixin can give. */
  isOpen: boolean;
}

/** What a Vue component's options and `defineProps` say. */
export interface VueOptions {
  variables: OwnNames;
  /** As they are imported: `DatePicker`, `vFocus`. */
  tags: OwnNames;
  /** That of `export default`, if it is written out. */
  object?: t.ObjectExpression;
}

export function camelized(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function optionsIn(programs: t.Program[]): VueOptions {
  const found: VueOptions = {
    variables: { names: new Set(), isOpen: false },
    tags: { names: new Set(), isOpen: false },
  };
  const { variables, tags } = found;
  const add = (to: OwnNames, holder: t.Node | undefined, spell: (key: string) => string): void => {
    for (const key of keysOf(holder)) {
      if (key === undefined) to.isOpen = true;
      else to.names.add(spell(key));
    }
  };
  const addOptions = (options: t.Node | undefined): void => {
    if (options?.type !== "ObjectExpression") return void (variables.isOpen = tags.isOpen = true);
    for (const property of options.properties) {
      const key = property.type === "SpreadElement" ? undefined : staticKey(property.key, property.computed);
      const value = property.type === "ObjectProperty" ? unwrapped(property.value) : property;
      if (key === undefined || key === "mixins" || key === "extends") addOptions(undefined);
      else if (key === "components") add(tags, value, (name) => capitalized(camelized(name)));
      else if (key === "directives") add(tags, value, (name) => camelized(`v-${name}`));
      else if (key === "name") tags.names.add(capitalized(camelized(stringValue(value) ?? "")));
      else if (/^(props|computed|methods|inject)$/.test(key)) add(variables, value, camelized);
      else if (key === "data" || key === "setup") add(variables, resultOf(value), camelized);
    }
  };
  for (const program of programs) {
    forEachNode(program, (node) => {
      if (node.type === "ExportDefaultDeclaration") {
        const value = unwrapped(node.declaration);
        const options =
          value.type === "CallExpression" && calleeName(value) === "defineComponent" ? value.arguments[0] : value;
        if (options?.type === "ObjectExpression") found.object = options;
        addOptions(options);
      }
      const [argument] = node.type === "CallExpression" && node.callee.type === "Identifier" ? node.arguments : [];
      const macro = argument && calleeName(node as t.CallExpression);
      if (macro === "defineOptions") addOptions(unwrapped(argument!));
      if (macro === "defineProps") add(variables, unwrapped(argument!), camelized);
    });
  }
  return found;
}

/** Of an object or a list of strings. Nothing stands for keys that are computed. */
function keysOf(node: t.Node | undefined): (string | undefined)[] {
  if (node?.type === "ArrayExpression") return node.elements.map(stringValue);
  if (node?.type !== "ObjectExpression") return [undefined];
  return node.properties.map((each) =>
    each.type === "SpreadElement" ? undefined : staticKey(each.key, each.computed),
  );
}

function resultOf(node: t.Node): t.Node | undefined {
  const { body } = node as Partial<t.Function>;
  const result =
    body?.type === "BlockStatement" ? body.body.findLast((each) => each.type === "ReturnStatement")?.argument : body;
  return result ? unwrapped(result) : undefined;
}
