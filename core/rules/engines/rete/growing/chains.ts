import { NONE } from "../none";

/** Numbers rows from 1 as they are added, and links those of one hash, newest first. */
export class Chains {
  size = 0;
  older = new Int32Array(0);
  /** Pairs of a hash and its newest row, open addressed. */
  private slots = new Int32Array(0);
  private hashCount = 0;
  private shift = 0;

  /** `expected` hashes fit without its growing. */
  constructor(expected = 0) {
    this.growRows(16 + expected);
    this.growSlots(2 ** Math.ceil(Math.log2(16 + 4 * expected)));
  }

  newest(hash: number): number {
    return this.slots[this.slotOf(hash) + 1];
  }

  add(hash: number): void {
    if (++this.size === this.older.length) this.growRows(4 * this.size);
    const { slots } = this;
    const slot = this.slotOf(hash);
    const older = (this.older[this.size] = slots[slot + 1]);
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    if (older === NONE && ++this.hashCount * 4 > slots.length) this.growSlots(4 * slots.length);
  }

  /** Runs of 16 hashes stay together, for the processor's cache, and a probe steps over a run. */
  private slotOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (((Math.imul(hash >> 4, 0x9e3779b1) >>> this.shift) + (hash & 15)) << 1) & mask;
    while (slots[slot + 1] !== NONE && slots[slot] !== hash) slot = (slot + 34) & mask;
    return slot;
  }

  private growRows(length: number): void {
    const { older } = this;
    (this.older = new Int32Array(length)).set(older);
  }

  private growSlots(length: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(length));
    this.shift = Math.clz32(length) + 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === NONE) continue;
      const slot = this.slotOf(old[at]);
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
