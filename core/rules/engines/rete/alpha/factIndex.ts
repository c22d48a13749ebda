import type { Struct } from "../../../runtime/values";
import type { IndexPlan } from "../plan";
import { addEntry, type Bucket, newBucket, removeEntry } from "./bucket";
import { detachFromFact, type Entry, newEntry } from "./entry";
import { NO_KEY } from "./hash";

/** An alpha memory: a hash table of the facts that pass a filter. */
export class FactIndex {
  size = 0;
  /** Scratch: equals the owner's stamp while the fact in hand has an entry here. */
  stamp = 0;
  private slots = emptySlots(16);
  private buckets = 0;

  constructor(
    readonly plan: IndexPlan,
    /** Its place among the indexes of `owner`. */
    readonly place: number,
    readonly owner: object,
  ) {}

  /** Null if the fact does not belong here. */
  offer(fact: Struct): Entry | null {
    const { filter, hash } = this.plan;
    if (filter && !filter(fact)) return null;
    const key = hash ? hash(fact) : 0;
    if (key === NO_KEY) return null;
    const bucket = this.open(key);
    const entry = newEntry(fact, this, bucket);
    addEntry(bucket, entry);
    this.size++;
    return entry;
  }

  remove(entry: Entry): void {
    const bucket = entry.bucket!;
    removeEntry(bucket, entry);
    detachFromFact(entry);
    this.size--;
    this.closeIfEmpty(bucket);
  }

  find(hash: number): Bucket | null {
    let bucket = this.slots[this.slotOf(hash)];
    while (bucket !== null && bucket.hash !== hash) bucket = bucket.nextInSlot;
    return bucket;
  }

  /** The bucket of a hash, made if need be. */
  open(hash: number): Bucket {
    const found = this.find(hash);
    if (found) return found;
    if (++this.buckets > this.slots.length) this.grow();
    const slot = this.slotOf(hash);
    return (this.slots[slot] = newBucket(hash, this.slots[slot]));
  }

  closeIfEmpty(bucket: Bucket): void {
    if (bucket.newest !== null || bucket.waiting !== null) return;
    const slot = this.slotOf(bucket.hash);
    let earlier = this.slots[slot]!;
    if (earlier === bucket) {
      this.slots[slot] = bucket.nextInSlot;
    } else {
      while (earlier.nextInSlot !== bucket) earlier = earlier.nextInSlot!;
      earlier.nextInSlot = bucket.nextInSlot;
    }
    this.buckets--;
  }

  entries(): Entry[] {
    const entries: Entry[] = [];
    for (let bucket of this.slots) {
      for (; bucket; bucket = bucket.nextInSlot) {
        for (let entry = bucket.oldest; entry; entry = entry.newer) entries.push(entry);
      }
    }
    return entries;
  }

  /** Runs of 64 hashes stay together, for the processor's cache; the runs are scattered. */
  private slotOf(hash: number): number {
    const run = Math.imul(hash >>> 6, 0x9e3779b1);
    return (hash + (run ^ (run >>> 15))) & (this.slots.length - 1);
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = emptySlots(old.length * 4));
    for (let bucket of old) {
      while (bucket) {
        const next: Bucket | null = bucket.nextInSlot;
        const slot = this.slotOf(bucket.hash);
        bucket.nextInSlot = slots[slot];
        slots[slot] = bucket;
        bucket = next;
      }
    }
  }
}

function emptySlots(count: number): (Bucket | null)[] {
  return new Array<Bucket | null>(count).fill(null);
}
