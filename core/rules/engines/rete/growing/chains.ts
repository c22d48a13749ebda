import { NO_KEY, NONE } from "../none";

/** In `older`, for a row that was added without a key. */
export const LEFT_OUT = -1;

/** Numbers rows from 1 as they are added, and links those of one hash, newest first. */
export class Chains {
  size = 0;
  hashCount = 0;
  older = new Int32Array(0);
  /** Pairs of a hash and its newest row, open addressed. */
  private slots = new Int32Array(0);
  private shift = 0;

  /** So many fit without its growing. */
  constructor(rows = 0, hashes = 0) {
    this.growRows(16 + rows);
    this.growSlots(2 ** Math.ceil(Math.log2(16 + 4 * hashes)));
  }

  newest(hash: number): number {
    return this.slots[this.slotOf(hash) + 1];
  }

  add(hash: number): void {
    if (++this.size === this.older.length) this.growRows(4 * this.size);
    this.older[this.size] = LEFT_OUT;
    if (hash === NO_KEY) return;
    const { slots } = this;
    const slot = this.slotOf(hash);
    const older = (this.older[this.size] = slots[slot + 1]);
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    if (older === NONE && ++this.hashCount * 4 > slots.length)
      this.growSlots((slots.length < 2 ** 18 ? 4 : 2) * slots.length);
  }

  /**
   * A hash first tries the slot of its own number, so that ids never collide. From there, runs of
   * 16 move by one scattered step, and stay together for the processor's cache.
   */
  private slotOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const step = (Math.imul((hash >> 4) + 1, 0x9e3779b1) >>> this.shift) * 4 + 2;
    let slot = ((hash << 1) & mask) - step;
    do slot = (slot + step) & mask;
    while (slots[slot + 1] !== NONE && slots[slot] !== hash);
    return slot;
  }

  private growRows(length: number): void {
    const { older } = this;
    (this.older = new Int32Array(length)).set(older);
  }

  private growSlots(length: number): void {
    const old = this.slots;
    // A fresh page that is read before it is written costs two faults.
    const slots = (this.slots = new Int32Array(length).fill(NONE));
    this.shift = Math.clz32(length) + 3;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === NONE) continue;
      const slot = this.slotOf(old[at]);
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
