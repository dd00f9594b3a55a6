import { Inputs } from "./inputs";
import { askOnce } from "./steady";

const MOST_KEYS = 2000;

/** Remembers each answer for as long as what it read from the disk stays the same. */
export class DiskCache<Value> {
  private readonly known = new Map<string, { inputs: Inputs; value: Value }>();

  constructor(private readonly read: (inputs: Inputs, key: string) => Value) {}

  get(key: string): Value {
    return askOnce(this, key, () => this.checked(key));
  }

  private checked(key: string): Value {
    let entry = this.known.get(key);
    if (!entry || entry.inputs.changed()) {
      const inputs = new Inputs();
      if (this.known.size >= MOST_KEYS) this.known.clear();
      this.known.set(key, (entry = { inputs, value: this.read(inputs, key) }));
    }
    return entry.value;
  }
}
