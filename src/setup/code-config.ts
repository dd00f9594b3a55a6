import type * as t from "@babel/types";
import type { Style } from "../emit/text/print";
import { lineEndOf, TextEditor } from "../emit/text/text-editor";
import { isRelative } from "../paths/specifiers";
import { builtinId } from "../resolve/builtins";
import { forEachNode } from "../syntax/children";
import { calleeName, calleePath, isModuleSyntax, nameOf } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";

const FUNCTION = /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/;

/** Why a file cannot be edited safely. */
export class Unsafe extends Error {}

/** A tool's config that is code. Its methods only insert text, and throw `Unsafe` for a shape that they do not know. */
export class CodeConfig {
  readonly editor: TextEditor;
  readonly program: t.Program;
  private readonly style: Style;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    try {
      this.program = parseSource(text, file).ast.program;
    } catch {
      throw new Unsafe();
    }
    this.editor = new TextEditor(text);
    const quote = /(?:from |require\()(['"])/.exec(text)?.[1] ?? /['"]/.exec(text)?.[0] ?? '"';
    this.style = { quote, semicolon: /;\s*$/m.test(text) ? ";" : "" };
  }

  /** Code that is written with double quotes, in the file's own. */
  styled(code: string): string {
    return code.replaceAll('"', this.style.quote);
  }

  /** `clause` is a name, or names in braces. */
  addImport(clause: string, specifier: string): void {
    const { body } = this.program;
    if (new RegExp(`\\b${/\w+/.exec(clause)![0]}\\b`).test(this.text)) throw new Unsafe();
    const isModule = body.some(isModuleSyntax) && !this.file.endsWith(".cts");
    const line =
      this.styled(isModule ? `import ${clause} from "${specifier}"` : `const ${clause} = require("${specifier}")`) +
      this.style.semicolon;
    const isImport = (node: t.Statement): boolean =>
      node.type === "ImportDeclaration" ||
      (node.type === "VariableDeclaration" && /=\s*require\(/.test(this.textOf(node)));
    const imports = body.slice(
      0,
      Math.max(
        0,
        body.findIndex((node) => !isImport(node)),
      ),
    );
    const lineEnd = lineEndOf(this.text, 0);
    if (imports.length === 0) {
      const own = body[0]!.leadingComments
        ?.filter(({ value }) => !/@ts-|eslint-disable|license|copyright/i.test(value))
        .at(-1);
      return this.insert((own?.type === "CommentBlock" ? own : body[0]!).start!, line + lineEnd + lineEnd);
    }
    // Where the imports are sorted, they stay so.
    const isBefore = (node: t.Statement): boolean => {
      const source = /['"](.*?)['"]/.exec(this.textOf(node))?.[1] ?? "";
      return !isRelative(source) && (source < specifier || builtinId(source) !== undefined);
    };
    const previous = imports.findLast(isBefore);
    if (!previous) return this.insert(imports[0]!.start!, line + lineEnd);
    // A comment at the end of that line stays on it.
    const rest = /^[ \t]*(\/\/.*|\/\*.*?\*\/[ \t]*)?(?=[\r\n]|$)/.exec(this.text.slice(previous.end!))?.[0];
    this.insert(previous.end! + (rest?.length ?? 0), lineEnd + (rest === undefined ? line.replace(/;?$/, ";") : line));
  }

  /** What `export default` or `module.exports =` gives. */
  get exported(): t.Node {
    const found = this.program.body.flatMap((node): t.Node | [] => {
      if (node.type === "ExportDefaultDeclaration") return node.declaration;
      const assignment =
        node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression"
          ? node.expression
          : undefined;
      return assignment && this.textOf(assignment.left) === "module.exports" ? assignment.right : [];
    });
    if (found.length !== 1) throw new Unsafe();
    return found[0]!;
  }

  wrap(name: string, more = ""): void {
    const { exported } = this;
    if (exported.type.endsWith("Declaration")) throw new Unsafe();
    this.insert(exported.start!, `${name}(`);
    this.insert(exported.end!, `${more})`);
  }

  /** Every object that the config can be, through variables, functions, lists and calls such as `defineConfig`. */
  objects(start = this.exported): t.ObjectExpression[] {
    const node = this.valueOf(start);
    const all = (nodes: (t.Node | null | undefined)[]): t.ObjectExpression[] => [
      ...new Set(nodes.flatMap((each) => (each ? this.objects(each) : []))),
    ];
    if (node.type === "ObjectExpression") return [node];
    if (node.type === "ArrayExpression") return all(node.elements);
    if (node.type === "ConditionalExpression") return all([node.consequent, node.alternate]);
    if (
      node.type === "CallExpression" &&
      /^(define(Config|Project)|merge(Config)?)$/.test(calleeName(node)) &&
      node.arguments.length > 0
    )
      return this.objects(node.arguments.at(/^merge/.test(calleeName(node)) ? -1 : 0));
    const results = FUNCTION.test(node.type) ? resultsOf(node as t.Function) : [];
    if (results.length === 0) throw new Unsafe();
    return all(results);
  }

  propertyOf({ properties }: t.ObjectExpression, key: string): t.Node | undefined {
    const index = properties.findLastIndex(
      (each) => each.type !== "SpreadElement" && !each.computed && nameOf(each.key as t.Identifier) === key,
    );
    const property = properties[index];
    // A spread object may have the key too.
    if (properties.slice(index + 1).some(({ type }) => type === "SpreadElement") || property?.type === "ObjectMethod")
      throw new Unsafe();
    return property && this.valueOf((property as t.ObjectProperty).value);
  }

  /** Puts `item` first in the list under `key`. */
  addToList(object: t.ObjectExpression, key: string, item: string): void {
    if (new RegExp(`\\.${key}\\s*=[^=]`).test(this.text)) throw new Unsafe();
    const value = this.propertyOf(object, key);
    if (value) this.prepend(value, item);
    else this.prepend(object, `${key}: [${item}]`);
  }

  /** Puts `item` first in an array, an object or a call's arguments. */
  prepend(start: t.Node, item: string): void {
    const node = this.valueOf(start);
    if (
      node.type === "CallExpression" &&
      node.callee.type === "MemberExpression" &&
      /^(filter|concat)$/.test(calleeName(node))
    )
      return this.prepend(node.callee.object, item);
    if (
      !/^(Array|Object|Call)Expression$/.test(node.type) ||
      (node.type === "CallExpression" &&
        !/^(defineConfig\w*|\w*(ts|typescript)\w*\.config)$/i.test(calleePath(node.callee)))
    )
      throw new Unsafe();
    if (
      node.type === "CallExpression" &&
      node.arguments.length === 1 &&
      this.valueOf(node.arguments[0]!).type === "ArrayExpression"
    )
      return this.prepend(node.arguments[0]!, item);
    const open = node.type === "CallExpression" ? this.text.indexOf("(", node.callee.end!) + 1 : node.start! + 1;
    const [space] = /^\s*/.exec(this.text.slice(open))!;
    const isEmpty = open + space.length === node.end! - 1;
    const pad = node.type === "ObjectExpression" ? " " : "";
    const code = this.styled(item);
    const indent = /^[ \t]*(?:\/\/.*)?\s*?(\r?\n[ \t]*)(?=\S)/.exec(this.text.slice(open))?.[1];
    if (isEmpty) this.insert(open, pad + code + (space ? "" : pad));
    else if (indent) this.insert(open + /^[^\r\n]*/.exec(this.text.slice(open))![0].length, `${indent}${code},`);
    else this.insert(open, `${space}${code},${space ? "" : " "}`);
  }

  /** Past casts, and variables that are given their value once. */
  valueOf(node: t.Node): t.Node {
    if (/^(TSAs|TSSatisfies|Parenthesized)Expression$/.test(node.type))
      return this.valueOf((node as t.TSAsExpression).expression);
    if (node.type !== "Identifier") return node;
    const values: (t.Node | null | undefined)[] = [];
    forEachNode(this.program, (each) => {
      if (each.type === "VariableDeclarator" && this.textOf(each.id).match(/^[\w$]+/)?.[0] === node.name)
        values.push(each.init);
      if (each.type === "FunctionDeclaration" && each.id?.name === node.name) values.push(each);
      if (
        each.type === "AssignmentExpression" &&
        new RegExp(`^${node.name.replaceAll("$", "\\$")}(\\.plugins)?$`).test(this.textOf(each.left))
      )
        values.push(undefined);
    });
    return values.length === 1 && values[0] ? this.valueOf(values[0]) : node;
  }

  insert(offset: number, text: string): void {
    if (!this.editor.edits.some((edit) => edit.start === offset && edit.text === text))
      this.editor.replace({ start: offset, end: offset }, text);
  }

  textOf({ start, end }: t.Node): string {
    return this.text.slice(start!, end!);
  }
}

function resultsOf({ body }: t.Function): t.Node[] {
  if (body.type !== "BlockStatement") return [body];
  const inner: t.Node[] = [];
  const returns: t.ReturnStatement[] = [];
  forEachNode(body, (node) => {
    if (FUNCTION.test(node.type) || node.type === "ObjectMethod") inner.push(node);
    if (node.type === "ReturnStatement") returns.push(node);
  });
  return returns.flatMap(({ argument, start }) =>
    inner.some((each) => each.start! < start! && start! < each.end!) ? [] : (argument ?? []),
  );
}
