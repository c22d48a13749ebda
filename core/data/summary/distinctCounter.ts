const BUCKET_BITS = 6;
const BUCKETS = 1 << BUCKET_BITS;
const SMALL_LIMIT = 1 << 13;

const scratch = new Float64Array(1);
const halves = new Int32Array(scratch.buffer);
let sharedTable = new Float64Array(0);

function hashOf(value: number): number {
  scratch[0] = value;
  const mixed = Math.imul(
    halves[0] ^ Math.imul(halves[1] ^ (halves[1] >>> 16), 0x85ebca6b),
    0x9e3779b1,
  );
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}

/** Adds to an open-addressed table whose empty slots are NaN. True if the value is new. */
function insert(table: Float64Array, mask: number, value: number): boolean {
  const hash = hashOf(value);
  for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
    const held = table[slot];
    if (held === value) return false;
    if (Number.isNaN(held)) {
      table[slot] = value;
      return true;
    }
  }
}

/**
 * Counts distinct numbers. A few are kept in a hash table. Many would make that miss the cache on
 * every value, so they are dealt into buckets by hash, and each bucket is weeded on its own.
 */
export class DistinctCounter {
  private small = new Float64Array(16).fill(NaN);
  private smallCount = 0;
  /** Each bucket is full chunks, then the one that is being filled. */
  private buckets: Float64Array[][] | undefined;
  private filling: Float64Array[] = [];
  private readonly used: number[] = [];
  /** Only values whose hash begins with this many zeros are kept. */
  private sampleBits = 0;
  /** How many values are in the buckets. */
  held = 0;

  get isEstimate(): boolean {
    return this.sampleBits > 0;
  }

  /** NaN is left out. */
  addAll(values: Float64Array): void {
    let at = 0;
    for (; at < values.length && !this.buckets; at++) {
      if (Number.isNaN(values[at]) || !insert(this.small, this.small.length - 1, values[at] + 0))
        continue;
      if (++this.smallCount * 2 > this.small.length) this.grow();
    }
    if (at < values.length) this.deal(values, at);
  }

  count(): number {
    this.weed();
    return this.buckets ? this.held * 2 ** this.sampleBits : this.smallCount;
  }

  /** Halves the memory in use, by keeping a sample. The count is then an estimate. */
  thin(): void {
    if (this.buckets && this.held > SMALL_LIMIT) this.sampleBits++;
    this.weed();
  }

  /** Removes repeats. */
  weed(): void {
    const { buckets, used, filling } = this;
    this.held = 0;
    buckets?.forEach((chunks, bucket) => {
      const total = chunks.reduce(
        (sum, chunk) => sum + chunk.length,
        used[bucket] - filling[bucket].length,
      );
      const size = 2 ** Math.ceil(Math.log2(2 * total + 2));
      if (sharedTable.length < size) sharedTable = new Float64Array(size);
      const table = sharedTable.fill(NaN, 0, size);
      let [into, position] = [0, 0];
      for (const chunk of chunks) {
        const end = chunk === filling[bucket] ? used[bucket] : chunk.length;
        for (let at = 0; at < end; at++) {
          if (!this.isSampled(chunk[at]) || !insert(table, size - 1, chunk[at])) continue;
          if (position === chunks[into].length) [into, position] = [into + 1, 0];
          chunks[into][position++] = chunk[at];
          this.held++;
        }
      }
      chunks.length = into + 1;
      [filling[bucket], used[bucket]] = [chunks[into], position];
    });
  }

  private isSampled(value: number): boolean {
    return (
      this.sampleBits === 0 || Math.clz32(Math.imul(hashOf(value), 0x2545f491)) >= this.sampleBits
    );
  }

  private grow(): void {
    const old = this.small;
    if (this.smallCount < SMALL_LIMIT) {
      this.small = new Float64Array(old.length * 4).fill(NaN);
      for (const value of old)
        if (!Number.isNaN(value)) insert(this.small, this.small.length - 1, value);
      return;
    }
    this.filling = Array.from({ length: BUCKETS }, () => new Float64Array(256));
    this.buckets = this.filling.map((chunk) => [chunk]);
    this.used.push(...this.filling.map(() => 0));
    this.small = new Float64Array(0);
    this.deal(old, 0);
  }

  private deal(values: Float64Array, first: number): void {
    const { buckets = [], used, filling } = this;
    for (let at = first; at < values.length; at++) {
      const value = values[at] + 0; // −0 is 0
      if (Number.isNaN(value) || !this.isSampled(value)) continue;
      const bucket = hashOf(value) >>> (32 - BUCKET_BITS);
      if (used[bucket] === filling[bucket].length) {
        filling[bucket] = new Float64Array(Math.min(2048, 2 * used[bucket]));
        buckets[bucket].push(filling[bucket]);
        used[bucket] = 0;
      }
      filling[bucket][used[bucket]++] = value;
      this.held++;
    }
  }
}

/** A text as a 53-bit number, so that texts can be counted without being kept. */
export function fingerprint(text: string): number {
  let [low, high] = [0x811c9dc5 | 0, 0x41c6ce57];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ text.charCodeAt(at), 0x5f356495);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
