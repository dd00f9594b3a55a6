import type ts from "typescript";
import type { Session } from "./session";

/** Follows names through the twins' program. */
export class Symbols {
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;

  constructor(private readonly session: Session) {
    this.program = session.base.getProgram()!;
    this.checker = this.program.getTypeChecker();
  }

  nodeAt(name: string, offset: number): ts.Node | undefined {
    const file = this.program.getSourceFile(name);
    const below = (node: ts.Node): ts.Node =>
      node.forEachChild((child) =>
        child.getStart(file) <= offset && offset <= child.end ? below(child) : undefined,
      ) ?? node;
    return file && below(file);
  }

  at(name: string, offset: number): ts.Symbol | undefined {
    const node = this.nodeAt(name, offset);
    return node && this.checker.getSymbolAtLocation(node);
  }

  exportOf(file: string, name: string): ts.Symbol | undefined {
    const source = this.program.getSourceFile(file);
    const module = source && this.checker.getSymbolAtLocation(source);
    return module && this.checker.tryGetMemberInModuleExports(name, module);
  }

  /** The declarations that a symbol is an alias of, itself first, for as long as they keep its name. */
  chainOf(symbol: ts.Symbol | undefined, name: string): ts.Declaration[] {
    const chain: ts.Declaration[] = [];
    for (let step = symbol; step?.name === name && step.declarations?.[0] && !chain.includes(step.declarations[0]);) {
      chain.push(step.declarations[0]);
      step =
        step.flags & this.session.typescript.SymbolFlags.Alias
          ? this.checker.getImmediateAliasedSymbol(step)
          : undefined;
    }
    return chain;
  }

  /** Where a declaration has its name. */
  placeOf(declaration: ts.Declaration): [file: string, offset: number] {
    return [
      declaration.getSourceFile().fileName,
      (this.session.typescript.getNameOfDeclaration(declaration) ?? declaration).getStart(),
    ];
  }
}
