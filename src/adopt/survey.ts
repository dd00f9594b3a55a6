import { dirname, isAbsolute } from "node:path";
import type * as t from "@babel/types";
import { groupBy } from "../collections/group-by";
import { Inputs } from "../inputs/inputs";
import { installedRoot } from "../paths/folders";
import { isRelative, pathOf, type ModuleRef } from "../paths/specifiers";
import type { Plan } from "../plan/plan";
import type { ParsedFile } from "../project/parse-file";
import type { Snapshot } from "../project/snapshot";
import { builtinId } from "../resolve/builtins";
import { Resolver } from "../resolve/resolver";
import { findUses } from "../scan/find-uses";
import { needsValue } from "../scan/use-kinds";
import type { Use } from "../scan/walker";
import { attributesOf, importedName, importsType, isTypeKind, type Attributes } from "../syntax/nodes";
import { specifiersIn } from "../syntax/specifiers";

/** One name of a hand-written import. */
export interface HandName {
  declaration: HandImport;
  node: t.ImportDeclaration["specifiers"][number];
  local: string;
  imported: string;
  writtenAsType: boolean;
  /** Whether it makes its module load. */
  isValue: boolean;
  uses: Use[];
}

export interface HandImport {
  node: t.ImportDeclaration;
  module: ModuleRef;
  id: string;
  attributes: Attributes | undefined;
  names: HandName[];
  isSideEffect: boolean;
  /** Whether TypeScript keeps it though all its names are types. */
  isKept: boolean;
}

/** A module that a file loads, and the statement that loads it. */
export interface LoadedModule {
  id: string;
  statement: t.Node;
  isSideEffect: boolean;
}

/** A file's imports of both kinds, and what they load, in order. */
export interface Survey {
  file: ParsedFile;
  plan: Plan;
  hand: HandImport[];
  loads: LoadedModule[];
  idOf(module: ModuleRef): string;
}

export class Surveyor {
  private readonly resolver = new Resolver(new Inputs());

  survey(file: ParsedFile, snapshot: Snapshot): Survey {
    const plan = snapshot.plan(file);
    const folder = dirname(file.filename);
    const refOf = (specifier: string): ModuleRef =>
      isRelative(specifier) ? { path: pathOf(specifier, folder) } : { specifier };
    const idOfSource = (specifier: string): string => this.idOf(specifier, folder);
    const bulk = new Set<t.Node>(plan.imports.map(({ node }) => node));
    const declarations = file.program.body
      .filter((node) => node.type === "ImportDeclaration")
      .filter((node) => !bulk.has(node));
    const scan = findUses(file, snapshot.prefix ?? "", new Set([...bulk, ...declarations]));
    const uses = groupBy(scan.uses, ({ name }) => name);
    const isVerbatim =
      file.language === "typescript" &&
      !!this.resolver.tsconfigs.of(file.filename)?.config.compilerOptions?.verbatimModuleSyntax;
    const hand = declarations.map((node) =>
      handImport(node, refOf(node.source.value), idOfSource(node.source.value), uses, file, isVerbatim),
    );

    const loads = file.program.body.flatMap((statement): LoadedModule[] => {
      const own = hand.find(({ node }) => node === statement);
      if (own)
        return own.isSideEffect || own.isKept || own.names.some(({ isValue }) => isValue)
          ? [{ id: own.id, statement, isSideEffect: own.isSideEffect }]
          : [];
      const replacement = plan.replacements.find(({ bulk }) => bulk.node === statement);
      const effects = new Set(replacement?.bulk.exporter.sideEffects.map(({ module }) => this.idOfRef(module, folder)));
      for (const { from, offer } of plan.bindings)
        if (from === replacement?.bulk)
          for (const module of offer.also ?? []) effects.add(this.idOfRef(module, folder));
      const sources = replacement
        ? replacement.statements.flatMap((each) => ("source" in each && !each.typeKeyword ? each.source : []))
        : reexported(statement);
      return sources.map(idOfSource).map((id) => ({ id, statement, isSideEffect: effects.has(id) }));
    });
    return { file, plan, hand, loads, idOf: (module) => this.idOfRef(module, folder) };
  }

  private idOfRef({ path, specifier, madeUp }: ModuleRef, folder: string): string {
    if (madeUp?.query) return path + madeUp.query;
    return path === undefined ? this.idOf(specifier, folder) : (this.resolver.resolvePath(path, "list") ?? path);
  }

  /** A project's module goes by its file, and a package by its specifier. */
  private idOf(specifier: string, folder: string): string {
    if (isRelative(specifier)) return this.idOfRef({ path: pathOf(specifier, folder) }, folder);
    const file = builtinId(specifier) ?? this.resolver.resolve(specifier, folder, "list");
    return file === undefined || installedRoot(file) !== undefined ? specifier : file;
  }
}

function handImport(
  node: t.ImportDeclaration,
  module: ModuleRef,
  id: string,
  uses: Map<string, Use[]>,
  { language }: ParsedFile,
  isVerbatim: boolean,
): HandImport {
  const isSideEffect = node.specifiers.length === 0 && !isTypeKind(node.importKind);
  const declaration: HandImport = {
    node,
    module,
    id,
    attributes: attributesOf(node),
    names: [],
    isSideEffect,
    isKept: isVerbatim && !isTypeKind(node.importKind),
  };
  declaration.names = node.specifiers.map((specifier) => {
    const local = specifier.local.name;
    const own = uses.get(local) ?? [];
    const writtenAsType = importsType(node, specifier);
    // Only TypeScript drops an import that no value needs.
    const isValue = !writtenAsType && (language !== "typescript" || own.some((use) => needsValue(use.need, use.site)));
    return {
      declaration,
      node: specifier,
      local,
      imported: importedName(specifier),
      writtenAsType,
      isValue,
      uses: own,
    };
  });
  return declaration;
}

function reexported(node: t.Statement): string[] {
  const isReexport = node.type === "ExportAllDeclaration" || node.type === "ExportNamedDeclaration";
  return isReexport && node.source && !isTypeKind(node.exportKind) ? [node.source.value] : [];
}

/** The project's files that a file names in any way. */
export function filesNamedIn({ file, loads, idOf }: Survey): string[] {
  const named = specifiersIn(file.program).map(({ value }) =>
    idOf(isRelative(value) ? { path: pathOf(value, dirname(file.filename)) } : { specifier: value }),
  );
  return [...loads.map(({ id }) => id), ...named].filter((id) => isAbsolute(id));
}
