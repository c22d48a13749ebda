import { isDecimal } from "../../../../base";
import { Struct, type Value } from "../../../runtime/values";
import { NO_KEY, NONE } from "../none";
import type { IndexPlan } from "../plan";
import type { Bucket, Buckets } from "./buckets";
import type { Entry } from "./entries";

/** An alpha memory: a hash table of the facts that pass a filter. */
export class FactIndex {
  size = 0;
  /** Scratch: equals the owner's stamp while the fact in hand has an entry here. */
  stamp = 0;
  private slots = new Int32Array(16);
  private bucketCount = 0;
  /** Its place among the indexes of all networks. */
  private readonly serial: number;

  constructor(
    readonly plan: IndexPlan,
    /** Its place among the indexes of `owner`. */
    readonly place: number,
    readonly owner: object,
    private readonly buckets: Buckets,
  ) {
    this.serial = buckets.entries.indexes.push(this) - 1;
  }

  /** None if the fact does not belong here. */
  offer(fact: Struct): Entry {
    const { filter, hash } = this.plan;
    if (filter !== null && !filter(fact)) return NONE;
    const key = hash === null ? 0 : hash(fact);
    if (key === NO_KEY) return NONE;
    const entry = this.buckets.entries.create(fact, this.serial);
    this.buckets.add(this.open(key), entry);
    this.size++;
    return entry;
  }

  remove(entry: Entry): void {
    const { buckets } = this;
    const bucket = buckets.entries.bucketOf(entry);
    buckets.remove(bucket, entry);
    buckets.entries.destroy(entry);
    this.size--;
    this.closeIfEmpty(bucket);
  }

  find(hash: number): Bucket {
    const { buckets } = this;
    let bucket = this.slots[this.slotOf(hash)];
    while (bucket !== NONE && buckets.hashOf(bucket) !== hash) bucket = buckets.nextInSlot(bucket);
    return bucket;
  }

  /** The bucket of a hash, made if need be. */
  open(hash: number): Bucket {
    const found = this.find(hash);
    if (found !== NONE) return found;
    if (++this.bucketCount > this.slots.length) this.grow();
    const slot = this.slotOf(hash);
    return (this.slots[slot] = this.buckets.create(hash, this.slots[slot]));
  }

  closeIfEmpty(bucket: Bucket): void {
    const { buckets, slots } = this;
    if (buckets.newest(bucket) !== NONE || buckets.firstWaiting(bucket) !== NONE) return;
    const slot = this.slotOf(buckets.hashOf(bucket));
    const next = buckets.nextInSlot(bucket);
    let earlier = slots[slot];
    if (earlier === bucket) {
      slots[slot] = next;
    } else {
      while (buckets.nextInSlot(earlier) !== bucket) earlier = buckets.nextInSlot(earlier);
      buckets.setNextInSlot(earlier, next);
    }
    buckets.free(bucket);
    this.bucketCount--;
  }

  entries(): Entry[] {
    const { buckets } = this;
    const entries: Entry[] = [];
    for (let bucket of this.slots) {
      for (; bucket !== NONE; bucket = buckets.nextInSlot(bucket)) {
        let entry = buckets.oldest(bucket);
        for (; entry !== NONE; entry = buckets.entries.newer(entry)) entries.push(entry);
      }
    }
    return entries;
  }

  /** Runs of 64 hashes stay together, for the processor's cache; the runs are scattered. */
  private slotOf(hash: number): number {
    const run = Math.imul(hash >> 6, 0x9e3779b1);
    return ((hash & 63) + ((run ^ (run >> 15)) & 0xfffffff)) & (this.slots.length - 1);
  }

  private grow(): void {
    const { buckets } = this;
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 4));
    for (let at = 0; at < old.length; at++) {
      for (let bucket = old[at], next; bucket !== NONE; bucket = next) {
        next = buckets.nextInSlot(bucket);
        const slot = this.slotOf(buckets.hashOf(bucket));
        buckets.setNextInSlot(bucket, slots[slot]);
        slots[slot] = bucket;
      }
    }
  }
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Equal values hash alike. Unequal ones may too, so a join still makes its equality tests. */
export function mix(hash: number, value: Value): number {
  if (value === null || hash === NO_KEY) return NO_KEY;
  const isSmall = typeof value === "number" && (value | 0) === value;
  const bits = isSmall ? value : bitsOf(value);
  // The last part is added unscrambled, so that neighbouring ids fall in neighbouring slots.
  return (scramble(hash) + bits + (bits >>> 30)) & 0x3fffffff;
}

function scramble(bits: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}

function bitsOf(value: NonNullable<Value>): number {
  if (typeof value === "string") {
    let bits = 0;
    for (let at = 0; at < value.length; at++)
      bits = Math.imul(bits ^ value.charCodeAt(at), 16777619);
    return bits;
  }
  if (typeof value === "boolean") return value ? 1 : 0;
  if (value instanceof Struct) return value.$serial;
  if (!isDecimal(value) && !(value instanceof Date)) return 0;
  double[0] = Number(value);
  return scramble(scramble(halves[0]) ^ halves[1]);
}
