import type { Catalog } from "../catalog/catalog";

/** A value that bare imports offer. */
export interface OfferedValue {
  name: string;
  type: string;
  /** Whether it is the default export of a .vue file. */
  isFile: boolean;
}

/** What vue-tsc and svelte-check need beside the globals, for a project that has their framework. */
export function templateDeclarations(
  values: OfferedValue[],
  { config, sources }: Catalog,
): [file: string, text: string][] {
  return Object.entries({ vue: forVue, svelte: forSvelte })
    .filter(([framework]) => sources.graph.resolver.packages.find(framework, config.folder))
    .map(([framework, write]) => [`${framework}.d.ts`, write(values)]);
}

/** The `$name` of each value, should it be a store. */
function forSvelte(values: OfferedValue[]): string {
  const lines = values
    .filter(({ name }) => !/^(\$|(state|derived|effect|props|bindable|inspect|host)$)/.test(name))
    .map(({ name, type }) => `  let $${name}: Held<${type}>;\n`);
  return `import type { Readable } from "svelte/store";\n\ntype Held<Store> = Store extends Readable<infer Value> ? Value : never;\n\ndeclare global {\n${lines.join("")}}\n`;
}

/** A Vue template sees no globals. */
function forVue(values: OfferedValue[]): string {
  const members = (
    title: string,
    isMember: (value: OfferedValue) => boolean,
    wrap = (type: string): string => type,
  ): string =>
    `  interface ${title} {\n${values
      .filter(isMember)
      .map(({ name, type }) => `    readonly ${name}: ${wrap(type)};\n`)
      .join("")}  }\n`;
  const isComponent = ({ name, isFile }: OfferedValue): boolean => isFile || /^[A-Z]/.test(name);
  const body =
    members("GlobalComponents", isComponent) +
    members("GlobalDirectives", ({ name }) => /^v[A-Z]/.test(name)) +
    members(
      "ComponentCustomProperties",
      () => true,
      (type) => `Unwrapped<${type}>`,
    );
  return `import type { Ref } from "vue";\n\ntype Unwrapped<Value> = Value extends Ref<infer Inner> ? Inner : Value;\n\ndeclare module "vue" {\n${body}}\n`;
}
