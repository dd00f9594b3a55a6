import type { Catalog } from "../catalog/catalog";
import { describeOrigin, moduleKey, type Offer, type Origin } from "../catalog/offer";
import { printName, printPath, printStatement, printString } from "../emit/text/print";
import { holderOf } from "../paths/exporter-names";
import { relativeSpecifier, type ModuleRef } from "../paths/specifiers";
import { singleImport } from "../plan/statements";
import { quote } from "../problems/phrases";
import type { Problem } from "../problems/problem";
import { isBindable, isIdentifierName } from "../syntax/names";
import { HEADER } from "./header";
import { templateDeclarations } from "./templates";
import { typingsOf } from "./typings";

/** ESLint's plugin passes these files over, and would call a comment of its own unused. */
const PREAMBLE = `${HEADER}/* oxlint-disable */\n`;
/** Names that the generated files use themselves, or that an alias cannot have. */
const TAKEN =
  /^(sources|isNamespace|globalThis|Intl|WebAssembly|Temporal|undefined|any|unknown|never|number|string|boolean|bigint|symbol|object)$|\$(\d+|type)$/;
const STYLE = { quote: '"', semicolon: ";" };

/** One export of one source, under a name of its own in the generated files. */
interface Item {
  id: string;
  offer: Offer;
  /** A type of the same name from another module. */
  type?: Item;
}

/**
 * `export import a = ns.a` is the one form that carries a value, a type and a namespace alike, with
 * their type parameters. It needs a namespace, so the real imports are gathered into a global one:
 * `declare module` cannot reach them by a relative path.
 */
export function generateDeclarations(
  catalog: Catalog,
  folder: string,
): { files: Map<string, string>; notes: string[]; missesBareNames: boolean; problems: Problem[] } {
  const problems: Problem[] = [];
  const exporters = catalog.listedExporters(problems).sort((a, b) => (a.name < b.name ? -1 : 1));
  const typings = typingsOf(catalog);
  const { prefix } = catalog.config;
  const holder = holderOf(prefix);
  const notes = new Set<string>();
  const itemsByName = new Map<string, Item[]>();
  const exportersOf = new Map<Item, string>();
  let total = 0;

  function itemFor(offer: Offer): Item {
    const items = itemsByName.get(offer.name) ?? [];
    itemsByName.set(offer.name, items);
    const isSame = (item: Item): boolean =>
      catalog.choose([{ ...item.offer, rank: offer.rank }, offer], "typeof").length === 1;
    const stem = isIdentifierName(offer.name) ? offer.name : `name${total++}`;
    // Hovers show this name, so it is the real one wherever that is free.
    const id =
      items.length === 0 && isBindable(stem) && !TAKEN.test(stem) && stem !== holder ? stem : `${stem}$${items.length}`;
    const item = items.find(isSame) ?? items[items.push({ id, offer }) - 1]!;
    if (offer.rank === "named") item.offer = offer;
    return item;
  }

  // TypeScript objects to such an alias, and yet resolves it to the true type. Nothing else keeps type parameters.
  const alias = (keyword: string, name: string, { id, offer, type }: Item): string =>
    type
      ? `  // @ts-ignore: under isolatedModules, a value may not share an alias's name\n${alias(keyword, name, type).split("\n").at(-1)}\n  ${keyword.replace("import", "const")} ${name}: typeof ${holder}.${id};`
      : `${typings.isMarkedType(offer) ? "  // @ts-ignore: its source says `export type`\n" : ""}  ${keyword} ${name} = ${holder}.${id};`;

  const modules = exporters.map((exporter) => {
    const { specifier } = exporter;
    const lines = [...exporter.offers].sort(byKey).flatMap(([name, offers]) => {
      const [offer, rival] = catalog.choose(offers, "either") as [Offer, Offer?];
      if (rival)
        notes.add(
          `${name} is not declared: in ${quote(specifier)} it is both ${describeOrigin(offer.origin)} and ${describeOrigin(rival.origin)}.`,
        );
      if (rival || typings.isUndeclared(offer)) return [];
      const item = itemFor(offer);
      if (!exportersOf.has(item)) exportersOf.set(item, specifier);
      const type = catalog.typeBeside(offer, offers);
      if (type) item.type ??= { id: `${item.id}$type`, offer: type };
      return [
        alias("import", item.id, item),
        `  export ${offer.typeOnly ? "type " : ""}{ ${item.id} as ${printName(name, STYLE)} };`,
      ];
    });
    const spellings = spellingsOf(exporter.name).map(
      (spelling) =>
        `declare module ${printString(`${prefix}/${spelling}`, STYLE)} {\n  export * from ${printString(specifier, STYLE)};\n}\n`,
    );
    return [
      `declare module ${printString(specifier, STYLE)} {\n${[...lines, "  export {};"].join("\n")}\n}\n`,
      ...spellings,
    ].join("\n");
  });

  const globalTypes = new Map<string, string[]>();
  let missesBareNames = false;
  const named = [...itemsByName].sort(byKey);
  const bare = named.flatMap(([name, items]) => {
    if (!isBindable(name)) return [];
    if (items.length === 1 && !typings.isGlobal(items[0]!.offer)) return [alias("export import", name, items[0]!)];
    const [first, second] = items as [Item, Item?];
    if (!second && first.offer.rank === "wildcard" && first.offer.typeOnly) {
      // A package's types can meet the DOM's by the dozen.
      globalTypes.set(exportersOf.get(first)!, [...(globalTypes.get(exportersOf.get(first)!) ?? []), name]);
      return [];
    }
    missesBareNames = true;
    const imports = items.map((item) => `import { ${name} } from ${quote(exportersOf.get(item)!)}`).join(" or ");
    notes.add(
      `${name} is not declared for bare use: ${items.length > 1 ? "exporters mean different things by it" : (typings.installedGlobal(name) ?? "there is a global of that name")}. Write ${imports}.`,
    );
    return [];
  });

  for (const [specifier, names] of globalTypes) {
    notes.add(
      `These types are not declared for bare use, as there are globals of their names. Take those you need from: import { ${names.join(", ")} } from ${quote(specifier)}.`,
    );
  }

  const items = named.flatMap(([, each]) => each.flatMap((item) => (item.type ? [item, item.type] : item)));
  const imports = items.map(({ id, offer }) => {
    // `direct: true` gives the same value, and the barrel is surer to have types.
    const statement = declare(
      id,
      typeof offer.entry.direct === "string" ? catalog.targetOf(offer).origin : offer.origin,
      offer,
      folder,
    );
    if (!typings.isUntyped(offer)) return statement;
    notes.add(
      `${quote(offer.entry.written)} has no declarations, so its names are \`any\`. Install its @types package.`,
    );
    return `// @ts-ignore: the package has no declarations\n${statement}`;
  });
  // Those in packages are mostly styles, by the hundred.
  const followers = items.flatMap(({ offer }) => offer.also ?? []).filter(({ path }) => path !== undefined);
  // A module can declare globals, or add to another module's types.
  const effects = new Set(
    [...exporters.flatMap(({ sideEffects }) => sideEffects.map(({ module }) => module)), ...followers]
      .filter((module) => typings.hasDeclarations(module))
      .map((module) => `import ${printString(sourceFor(module, folder), STYLE)};`),
  );
  const globals = [
    [...effects, ...imports].join("\n"),
    `declare namespace sources {\n${[...items.map(({ id }) => `  export { ${id} };`), "  export const isNamespace: true;"].join("\n")}\n}`,
    `declare global {\n${[`  export import ${holder} = sources;`, ...bare].join("\n")}\n}`,
    "export {};\n",
  ];
  const values = named.flatMap(([name, [item, other]]) =>
    other || item!.offer.typeOnly || !isBindable(name)
      ? []
      : {
          name,
          type: `typeof ${holder}.${item!.id}`,
          isFile: item!.offer.origin.kind === "import" && moduleKey(item!.offer.origin).endsWith(".vue"),
        },
  );
  const files = new Map([
    ...templateDeclarations(values, catalog).map(([file, text]): [string, string] => [file, PREAMBLE + text]),
    ["globals.d.ts", PREAMBLE + globals.join("\n\n")],
    ["modules.d.ts", PREAMBLE + modules.join("\n")],
  ]);
  return { files, notes: [...notes], missesBareNames, problems };
}

function declare(id: string, origin: Origin, { rank }: Offer, folder: string): string {
  if (origin.kind === "member") return declareMember(id, origin.path, rank === "wildcard");
  const { module, imported, attributes } = origin;
  return printStatement(
    singleImport({ source: sourceFor(module, folder), attributes, imported, local: id, typeOnly: false }),
    STYLE,
  );
}

function declareMember(id: string, path: string[], mayBeMissing: boolean): string {
  const [owner, key] = [
    `typeof ${printPath(["globalThis", ...path.slice(0, -1)], STYLE)}`,
    printString(path.at(-1)!, STYLE),
  ];
  // Only these hold classes, whose types must come along.
  const isClass = /^(Intl|WebAssembly|Temporal)$/.test(path[0]!) && path.length === 2 && /^[A-Z]\w*$/.test(path[1]!);
  if (isClass && !mayBeMissing) return `import ${id} = ${path.join(".")};`;
  // The running Node may have members that the project's `lib` does not.
  return `declare const ${id}: ${mayBeMissing ? `${owner} extends { ${key}: infer Member } ? Member : unknown` : `(${owner})[${key}]`};`;
}

/** The other ways to write an exporter's name: all mixes of dots and slashes, or for a long name just dots. */
function spellingsOf(exporter: string): string[] {
  const [first, ...steps] = exporter.split("/");
  if (steps.length > 3) return [exporter.replaceAll("/", ".")];
  return steps
    .reduce((heads, step) => heads.flatMap((head) => [`${head}/${step}`, `${head}.${step}`]), [first!])
    .slice(1);
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

/** A TypeScript file is found by the name of its output under every module resolution. */
function sourceFor({ specifier, path, madeUp }: ModuleRef, folder: string): string {
  return (
    specifier ?? (relativeSpecifier(folder, path) + (madeUp?.query ?? "")).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js")
  );
}
