import { DecimalSet } from "./decimalSet";

const BUCKET_BITS = 7;
const BUCKETS = 1 << BUCKET_BITS;
const SMALL_LIMIT = 1 << 13;

/** The values of the bucket that is being weeded. */
let gathered = new Float64Array(0);
/** Open addressing: `firstMark` plus a position in `gathered`. Lower marks are stale, and so empty. */
let marks = new Int32Array(0);
let firstMark = 1;

const halvesOf = (values: Float64Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, 2 * values.length);

/** The hash of a double, from its two halves. The sign is left out, so that −0 is 0. */
function hashAt(halves: Int32Array, at: number): number {
  const high = halves[2 * at + 1] & 0x7fffffff;
  const mixed = Math.imul(
    halves[2 * at] ^ Math.imul(high ^ (high >>> 16), 0x85ebca6b | 0),
    0x9e3779b1 | 0,
  );
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35 | 0);
}

function isSampled(hash: number, sampleBits: number): boolean {
  return sampleBits === 0 || Math.clz32(Math.imul(hash, 0x2545f491)) >= sampleBits;
}

/** Adds to an open-addressed table whose empty slots are NaN. True if the value is new. */
function insert(table: Float64Array, mask: number, value: number, hash: number): boolean {
  for (let slot = (hash ^ (hash >> 13)) & mask; ; slot = (slot + 1) & mask) {
    const held = table[slot];
    if (held === value) return false;
    if (held !== held) {
      table[slot] = value;
      return true;
    }
  }
}

/** Moves the first of each of the gathered values to the front, and returns how many there are. */
function weedGathered(total: number, bits: number, sampleBits: number): number {
  const values = gathered;
  const table = marks;
  const first = firstMark;
  const halves = halvesOf(values);
  const mask = (1 << bits) - 1;
  let kept = 0;
  for (let at = 0; at < total; at++) {
    const value = values[at];
    const hash = hashAt(halves, at);
    if (!isSampled(hash, sampleBits)) continue;
    let slot = (hash ^ (hash >> 13)) & mask;
    while (table[slot] >= first && values[table[slot] - first] !== value) slot = (slot + 1) & mask;
    if (table[slot] >= first) continue;
    table[slot] = first + kept;
    values[kept++] = value;
  }
  return kept;
}

/** The same in the chunks, of which any that are left empty go. */
function weedChunks(chunks: Float64Array[], total: number, sampleBits: number): number {
  const [room, bits] = [roomIn(chunks), 32 - Math.clz32(6 * total)];
  if (gathered.length < room) gathered = new Float64Array(2 * room);
  if (marks.length < 1 << bits || firstMark > 1 << 29)
    [marks, firstMark] = [new Int32Array(1 << bits), 1];
  let at = 0;
  for (const chunk of chunks) {
    gathered.set(chunk, at);
    at += chunk.length;
  }
  const kept = weedGathered(total, bits, sampleBits);
  firstMark += kept;
  if (kept === total) return kept;
  at = 0;
  for (const [index, chunk] of chunks.entries()) {
    chunk.set(gathered.subarray(at, (at += chunk.length)));
    if (at >= kept) chunks.length = index + 1;
  }
  return kept;
}

const roomIn = (chunks: Float64Array[]): number =>
  chunks.reduce((sum, chunk) => sum + chunk.length, 0);

/**
 * Counts distinct numbers. A few are kept in a hash table. Many would make that miss the cache on
 * every value, so they become bits if they can. Otherwise they are dealt into buckets by hash, and
 * each bucket is weeded on its own.
 */
export class DistinctCounter {
  private small = new Float64Array(16).fill(NaN);
  private smallCount = 0;
  private decimals: DecimalSet | undefined;
  /** Each bucket is full chunks, then the one that is being filled. */
  private buckets: Float64Array[][] | undefined;
  private filling: Float64Array[] = [];
  private used = new Int32Array(0);
  /** Only values whose hash begins with this many zeros are kept. */
  private sampleBits = 0;
  /** How many values are in the buckets. */
  private dealt = 0;

  /** The memory in use, in values. */
  get held(): number {
    return this.decimals?.size ?? this.dealt;
  }

  get isEstimate(): boolean {
    return this.sampleBits > 0;
  }

  /** NaN is left out. */
  addAll(values: Float64Array): void {
    let at = this.addToSmall(values);
    at = this.decimals?.addFrom(values, at) ?? at;
    if (at === values.length) return;
    if (this.decimals) this.startBuckets(this.decimals.values());
    this.deal(values, at);
  }

  count(): number {
    this.weed();
    if (this.buckets) return this.dealt * 2 ** this.sampleBits;
    return this.decimals?.count ?? this.smallCount;
  }

  /** Halves the memory in use, by keeping a sample. The count is then an estimate. */
  thin(): void {
    // Bits that are mostly empty take more room than their values would.
    if (this.decimals && this.decimals.size > this.decimals.count)
      this.startBuckets(this.decimals.values());
    else if (this.buckets && this.dealt > SMALL_LIMIT) this.sampleBits++;
    this.weed();
  }

  /** Removes repeats. */
  weed(): void {
    const { buckets, used, filling } = this;
    this.dealt = 0;
    buckets?.forEach((chunks, bucket) => {
      const total = roomIn(chunks) - filling[bucket].length + used[bucket];
      const kept = weedChunks(chunks, total, this.sampleBits);
      filling[bucket] = chunks[chunks.length - 1];
      used[bucket] = kept - roomIn(chunks) + filling[bucket].length;
      this.dealt += kept;
    });
  }

  /** Returns the position at which there came to be too many. */
  private addToSmall(values: Float64Array): number {
    const halves = halvesOf(values);
    let table = this.small;
    let at = 0;
    for (; at < values.length && table.length > 0; at++) {
      const value = values[at];
      if (value !== value || !insert(table, table.length - 1, value, hashAt(halves, at))) continue;
      // A sparse table spares collisions, which are hard to predict.
      if (++this.smallCount * (table.length < 512 ? 16 : 4) <= table.length) continue;
      this.grow();
      table = this.small;
    }
    return at;
  }

  private grow(): void {
    const old = this.small;
    if (this.smallCount < SMALL_LIMIT) {
      this.small = new Float64Array(old.length * 2).fill(NaN);
      this.smallCount = 0;
      return this.addAll(old);
    }
    this.small = new Float64Array(0);
    this.decimals = DecimalSet.of(old);
    if (!this.decimals) this.startBuckets(old);
  }

  private startBuckets(values: Float64Array): void {
    this.decimals = undefined;
    this.filling = Array.from({ length: BUCKETS }, () => new Float64Array(64));
    this.buckets = this.filling.map((chunk) => [chunk]);
    this.used = new Int32Array(BUCKETS);
    this.deal(values, 0);
  }

  private deal(values: Float64Array, first: number): void {
    const { buckets = [], used, filling, sampleBits } = this;
    const halves = halvesOf(values);
    const shift = 32 - BUCKET_BITS;
    let dealt = 0;
    for (let at = first; at < values.length; at++) {
      const value = values[at];
      const hash = hashAt(halves, at);
      if (value !== value || !isSampled(hash, sampleBits)) continue;
      const bucket = hash >>> shift;
      let chunk = filling[bucket];
      if (used[bucket] === chunk.length) {
        chunk = filling[bucket] = new Float64Array(Math.min(1024, 2 * chunk.length));
        buckets[bucket].push(chunk);
        used[bucket] = 0;
      }
      chunk[used[bucket]++] = value;
      dealt++;
    }
    this.dealt += dealt;
  }
}
