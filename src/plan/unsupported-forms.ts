import type * as t from "@babel/types";
import { quote } from "../problems/phrases";
import type { BulkImport, WrittenName } from "../scan/bulk-imports";
import type { Scan } from "../scan/find-uses";
import { calleePath, stringValue } from "../syntax/nodes";
import type { Report } from "../syntax/source-file";

const MOCKING =
  /^(un|do|doUn|dont|set|deepUn|unstable_|unstable_un)?mock(Module)?$|^(require|import)(Actual|Mock)$|^(create|gen)MockFromModule$/i;
const NOT_AT_RUN_TIME = "An exporter does not exist at run time";

/** Whether `require` is Node's: not declared in the file, or made by `createRequire`. */
export function isNodeRequire(program: t.Program, isDeclared: boolean): boolean {
  const makesRequire = ({ id, init }: t.VariableDeclarator): boolean =>
    id.type === "Identifier" &&
    id.name === "require" &&
    init?.type === "CallExpression" &&
    (/(^|\.)createRequire$/.test(calleePath(init.callee)) ||
      init.arguments.some((argument) => calleePath(argument) === "import.meta.url"));
  return (
    !isDeclared ||
    program.body.some(
      (node) => node.type === "VariableDeclaration" && (node.declare || node.declarations.some(makesRequire)),
    )
  );
}

/** Reports the places that would load an exporter as if it were a module. */
export function reportRunTimeUses(program: t.Program, scan: Scan, report: Report): void {
  for (const { node, parent, key, index } of scan.specifiers) {
    const specifier = quote(stringValue(node) ?? `${(node as t.TemplateLiteral).quasis[0]!.value.raw}…`);
    const holder = (parent!.node.type === "TSLiteralType" ? parent!.parent! : parent!).node;
    const isArgument = key === "arguments" && index === 0 && "callee" in holder;
    const callee = isArgument ? calleePath(holder.callee) : "";
    const [object, method = ""] = callee.split(".");
    const refuse = (what: string, fix: string): void =>
      report("BULK_UNSUPPORTED_FORM", holder, `${NOT_AT_RUN_TIME}, so ${what}.`, fix);

    if (holder.type === "TSImportType") {
      refuse(`${specifier} has no import() type`, `Write import type { Name } from ${specifier}.`);
    } else if (
      callee === "import" ||
      callee === "import.meta.resolve" ||
      (holder.type === "ImportExpression" && key === "source")
    ) {
      refuse(
        `import() cannot load ${specifier}`,
        `Import the real source, or write a module with export { name } from ${specifier} and import that.`,
      );
    } else if ((object === "jest" || object === "vi") && MOCKING.test(method)) {
      refuse(
        `${callee} cannot replace ${specifier}`,
        `Pass the real source to ${callee}; \`bulk-importer list\` shows it.`,
      );
    } else if (holder.type === "TSExternalModuleReference") {
      refuse(`${specifier} cannot be held in a variable`, `Write import * as name from ${specifier}.`);
    } else if (callee === "module.require") {
      refuse(`module.require cannot load ${specifier}`, `At the top level, write require(${specifier});`);
    } else if (object === "require" && (method === "" || method === "resolve")) {
      const isFree = scan.uses.some(
        (use) => use.name === "require" && use.site.node.start === (holder as t.CallExpression).callee.start,
      );
      if (!isNodeRequire(program, !isFree)) continue;
      refuse(
        `this require cannot load ${specifier}`,
        `At the top level, as a statement of its own, write require(${specifier}); or const { a, b: c } = require(${specifier});`,
      );
    }
  }
}

/** Reports the specifiers that need the exporter as an object, and returns the rest. */
export function supportedNames(bulk: BulkImport, report: Report): WrittenName[] {
  return bulk.names.filter(({ imported, local, node }) => {
    const specifier = quote(bulk.specifier);
    if (imported === "default") {
      const fix = `Write ${bulk.syntax === "export" ? "export" : "import"} { name } from ${specifier}, or import * as ${local === "default" ? "name" : local} from ${specifier}.`;
      report("BULK_UNSUPPORTED_FORM", node, `${NOT_AT_RUN_TIME}, so ${specifier} has no default export.`, fix);
    } else if (imported === "*" && bulk.syntax !== "import") {
      report(
        "BULK_UNSUPPORTED_FORM",
        node,
        `${NOT_AT_RUN_TIME}, so ${specifier} cannot be exported as an object.`,
        `Write export * from ${specifier}, or export { name } from ${specifier}.`,
      );
    } else if ([bulk.node, node].some((each) => (each as t.ImportSpecifier).importKind === "typeof")) {
      report(
        "BULK_UNSUPPORTED_FORM",
        node,
        "A bulk import has no `typeof` form.",
        `Import ${imported} as a value, and write typeof ${imported} in the type.`,
      );
    } else return true;
    return false;
  });
}
