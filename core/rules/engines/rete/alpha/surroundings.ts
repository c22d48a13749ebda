import { sameValue, type Struct, type Value } from "../../../runtime/values";
import type { NetworkPlan, SurroundingsPlan } from "../plan";

interface Input {
  read(): Value;
  last: Value;
  readers: number[];
}

/**
 * Follows what tests read besides their own facts' fields: variables, nested objects, lists and
 * series. Readers are known by their place in the plan.
 */
export class Surroundings {
  private changed = new Set<number>();
  private readonly inputs: Input[];
  /** By class and field. */
  private readonly fieldReaders: (number[] | undefined)[][];
  private readonly listReaders = new WeakMap<object, number[]>();
  private readonly anyListReaders: number[];
  private readonly containerReaders: number[];
  private readonly memoryReaders: number[];

  constructor({ inputs, surroundings }: NetworkPlan, classCount: number) {
    this.inputs = inputs.map((read) => ({ read, last: null, readers: [] }));
    this.fieldReaders = Array.from({ length: classCount }, () => []);
    surroundings.forEach((plan, reader) => {
      for (const input of plan.inputs) this.inputs[input].readers.push(reader);
      for (const [owner, field] of plan.fields)
        (this.fieldReaders[owner][field] ??= []).push(reader);
    });
    const readersOf = (flag: keyof SurroundingsPlan): number[] =>
      [...surroundings.keys()].filter((reader) => surroundings[reader][flag]);
    this.anyListReaders = readersOf("anyList");
    this.containerReaders = readersOf("anyContainer");
    this.memoryReaders = readersOf("memory");
  }

  watch(reader: number, value: Value): void {
    if (!Array.isArray(value)) return;
    const readers = this.listReaders.get(value);
    if (!readers) this.listReaders.set(value, [reader]);
    else if (!readers.includes(reader)) readers.push(reader);
  }

  changing(object: Struct, field: number): void {
    this.mark(this.fieldReaders[object.$class][field]);
  }

  touched(collection: object): void {
    if (!Array.isArray(collection)) return this.mark(this.containerReaders);
    this.mark(this.listReaders.get(collection));
    this.mark(this.anyListReaders);
  }

  factsChanged(): void {
    this.mark(this.memoryReaders);
  }

  /** The readers for which something has changed since the last call; null for none. */
  takeChanged(): Set<number> | null {
    const { inputs } = this;
    for (let at = 0; at < inputs.length; at++) {
      const input = inputs[at];
      const value = input.read();
      if (sameValue(value, input.last)) continue;
      input.last = value;
      this.mark(input.readers);
    }
    const { changed } = this;
    if (changed.size === 0) return null;
    this.changed = new Set();
    return changed;
  }

  private mark(readers: readonly number[] | undefined): void {
    if (readers) for (let at = 0; at < readers.length; at++) this.changed.add(readers[at]);
  }
}
