export const VALUE = 1;
export const TYPE = 2;
/** What stands left of the dot in a type such as `A.B`. */
export const NAMESPACE = 4;
export const EVERY_MEANING = VALUE | TYPE | NAMESPACE;

/** A lexical scope that keeps TypeScript's meanings of a name apart. */
export class Scope {
  names: Map<string, number> | undefined = undefined;
  /** Where `var` declarations land. */
  readonly varScope: Scope;
  /** In a namespace: the scope of its exports, which all blocks of that namespace share. */
  exported: Scope | undefined = undefined;
  /** `catch (e)` hides no function of that name in its block. */
  isSimpleCatch = false;
  private merged: Map<string, Scope> | undefined = undefined;

  constructor(
    readonly parent: Scope | undefined,
    holdsVars: boolean,
  ) {
    this.varScope = holdsVars || !parent ? this : parent.varScope;
  }

  declare(name: string, meanings: number): void {
    this.names ??= new Map();
    this.names.set(name, (this.names.get(name) ?? 0) | meanings);
  }

  sees(name: string, meanings: number): boolean {
    return this.has(name, meanings) || !!this.exported?.has(name, meanings) || !!this.parent?.sees(name, meanings);
  }

  ownerOf(name: string): Scope | undefined {
    return this.has(name, VALUE) ? this : this.parent?.ownerOf(name);
  }

  has(name: string, meanings: number): boolean {
    return this.names !== undefined && ((this.names.get(name) ?? 0) & meanings) !== 0;
  }

  /** The members of the namespace or enum `key`, which may be declared in several blocks. */
  membersOf(key: string): Scope {
    this.merged ??= new Map();
    if (!this.merged.has(key)) this.merged.set(key, new Scope(undefined, true));
    return this.merged.get(key)!;
  }
}
