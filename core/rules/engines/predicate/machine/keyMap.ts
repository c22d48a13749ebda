import type { Key } from "./clause";

type Known = NonNullable<Key>;

/**
 * A map for the keys of an index. Names are kept in an object without a prototype: V8 finds one
 * there by its address, where a large Map costs several more misses of the processor's cache.
 */
export class KeyMap<Value> {
  private readonly byName = Object.create(null) as Record<string, Value | undefined>;
  private readonly byNumber = new Map<number | bigint, Value>();

  get(key: Known): Value | undefined {
    return typeof key === "string" ? this.byName[key] : this.byNumber.get(key);
  }

  set(key: Known, value: Value): void {
    if (typeof key === "string") this.byName[key] = value;
    else this.byNumber.set(key, value);
  }

  delete(key: Known): void {
    if (typeof key === "string") Reflect.deleteProperty(this.byName, key);
    else this.byNumber.delete(key);
  }

  keys(): Known[] {
    return [...Object.keys(this.byName), ...this.byNumber.keys()];
  }
}
