interface Branch<Value> {
  next?: Map<unknown, Branch<Value>>;
  result?: { value: Value };
}

/** Remembers a result for each list of keys. */
export class Memo<Value> {
  private readonly root: Branch<Value> = {};

  get(keys: readonly unknown[], compute: () => Value): Value {
    let branch = this.root;
    for (const key of keys) {
      const next = (branch.next ??= new Map());
      if (!next.has(key)) next.set(key, {});
      branch = next.get(key)!;
    }
    return (branch.result ??= { value: compute() }).value;
  }
}
