// Which rows a model learnt from. Each is kept as 32 bits of a salted hash of its inputs, in one of
// many buckets: that confirms a row which somebody has already, and gives back none.
import { countOf, countTo, formatNumber, notice, type Notice } from "../../base";
import { firstEqual, hashRow, hashRows } from "../dataset/rowHash";
import { mix } from "../kernels/hash";
import type { Model, SeenRows } from "./model";

const MOST_ROWS = 200_000;
/** A new row matches with a chance of this in 2³². */
const BUCKET_ROWS = 16;
export const MOST_TRAININGS = 100;

/** What a model knows of a row. One that a huge table's share leaves out may be either. */
const [NEW, SEEN, UNTRACKED] = [0, 1, 2];

const isInShare = (high: number, share: number): boolean => high >>> 0 < share * 2 ** 32;
const bucketOf = (high: number, salt: number, buckets: number): number =>
  (mix(high ^ salt) >>> 0) % buckets;
const markOf = (high: number, low: number, salt: number): number => mix(low + mix(high + salt));

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

function fromBase64(text: string): Uint8Array {
  const plain = atob(text);
  return new Uint8Array(plain.length).map((_, at) => plain.charCodeAt(at));
}

/** The same for the same rows in any order. */
export function saltOf(...parts: Int32Array[]): number {
  let salt = 0;
  for (const hashes of parts) for (const word of hashes) salt = (salt + mix(word)) | 0;
  return salt;
}

/** Gathers the rows of one training, of which there will be `rowCount`. */
export class SeenRecorder {
  private readonly words: number[] = [];
  private readonly share: number;

  constructor(
    private readonly salt: number,
    rowCount: number,
  ) {
    this.share = Math.min(1, MOST_ROWS / rowCount);
  }

  add(hashes: Int32Array): void {
    for (let at = 0; at < hashes.length; at += 2) {
      if (isInShare(hashes[at], this.share)) this.words.push(hashes[at], hashes[at + 1]);
    }
  }

  /** What a model that had seen `earlier` has seen now. */
  after(earlier: readonly SeenRows[] = []): SeenRows[] {
    const { salt, share, words } = this;
    const statusOf = lookUp(earlier);
    const kept = firstEqual(Int32Array.from(words)).filter(
      (first, at) => first === at && statusOf(words[2 * at], words[2 * at + 1]) !== SEEN,
    );
    if (kept.length === 0) return [...earlier];
    const buckets = Array.from(
      { length: Math.ceil(kept.length / BUCKET_ROWS) },
      (): number[] => [],
    );
    for (const at of kept) {
      const [high, low] = [words[2 * at], words[2 * at + 1]];
      buckets[bucketOf(high, salt, buckets.length)].push(markOf(high, low, salt));
    }
    // Sorted, they do not show the order of the rows.
    const marks = Int32Array.from(buckets.flatMap((bucket) => bucket.sort((a, b) => a - b)));
    const sizes = toBase64(Uint8Array.from(buckets, ({ length }) => length));
    const added = { salt, share, sizes, marks: toBase64(new Uint8Array(marks.buffer)) };
    return [...earlier, added].slice(-MOST_TRAININGS);
  }
}

const opened = new WeakMap<SeenRows, (high: number, low: number) => boolean>();

function open(set: SeenRows): (high: number, low: number) => boolean {
  const sizes = fromBase64(set.sizes);
  const bytes = fromBase64(set.marks);
  const marks = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  const starts = new Int32Array(sizes.length + 1);
  sizes.forEach((size, bucket) => (starts[bucket + 1] = starts[bucket] + size));
  return (high, low) => {
    const bucket = bucketOf(high, set.salt, sizes.length);
    const mark = markOf(high, low, set.salt);
    for (let at = starts[bucket]; at < starts[bucket + 1]; at++)
      if (marks[at] === mark) return true;
    return false;
  };
}

function lookUp(sets: readonly SeenRows[]): (high: number, low: number) => number {
  for (const set of sets) if (!opened.has(set)) opened.set(set, open(set));
  const tests = sets.map((set) => opened.get(set)!);
  const share = trackedShare(sets);
  return (high, low) => {
    for (const has of tests) if (has(high, low)) return SEEN;
    return isInShare(high, share) ? NEW : UNTRACKED;
  };
}

const trackedShare = (sets: readonly SeenRows[]): number =>
  Math.min(1, ...sets.map(({ share }) => share));

/** Tells whether the model learnt from a row, given the values that its body takes. */
export function seenTest(model: Pick<Model, "seen">): (values: Float64Array) => boolean {
  const statusOf = lookUp(model.seen ?? []);
  const hash = new Int32Array(2);
  return (values) => (hashRow(values, hash), statusOf(hash[0], hash[1]) === SEEN);
}

/** How many different rows a training has on record. */
export const recordedCount = ({ marks }: SeenRows): number => fromBase64(marks).length >> 2;

/** For a model that the same settings would not make again. */
export function withoutRecipe<Changed extends Pick<Model, "seen">>(model: Changed): Changed {
  if (!model.seen) return model;
  const seen = model.seen.map(({ salt, share, sizes, marks }) => ({ salt, share, sizes, marks }));
  return { ...model, seen };
}

/** Counts the rows that a model learnt from, among those that it is asked about. */
export class SeenTally {
  private readonly statusOf;
  private readonly hash = new Int32Array(2);
  private rows = 0;
  private tracked = 0;
  private seen = 0;

  constructor(private readonly model: Pick<Model, "seen">) {
    this.statusOf = lookUp(model.seen ?? []);
  }

  /** `values` are a row's, as the model's body takes them. */
  add(values: Float64Array): void {
    if (!this.model.seen?.length) return;
    hashRow(values, this.hash);
    this.count(this.hash[0], this.hash[1]);
  }

  addColumns(columns: readonly Float64Array[]): void {
    if (!this.model.seen?.length) return;
    const hashes = hashRows(columns, countTo(columns[0].length));
    for (let at = 0; at < hashes.length; at += 2) this.count(hashes[at], hashes[at + 1]);
  }

  count(high: number, low: number): number {
    const status = this.statusOf(high, low);
    this.rows++;
    if (status !== UNTRACKED) this.tracked++;
    if (status === SEEN) this.seen++;
    return status;
  }

  /** Such as `The model learnt from 40 of the 50 rows`, or nothing if it learnt from none. */
  get finding(): string | undefined {
    const { rows, tracked, seen } = this;
    if (seen === 0) return undefined;
    if (rows === 1) return "The model learnt from this row";
    const some = formatNumber(Math.round((seen * rows) / tracked));
    const part = seen === tracked ? "all" : `${tracked < rows ? "about " : ""}${some} of the`;
    return `The model learnt from ${part} ${countOf(rows, "row")}`;
  }

  get notices(): Notice[] {
    const { finding } = this;
    if (finding === undefined) return [];
    return [
      notice(
        "seen-rows",
        `${finding}, or from the same inputs. It does better on such rows than it will on new ones.`,
      ),
    ];
  }
}

/**
 * Those of `rows` that the model learnt from, and those that it surely did not: all, if it knows
 * none of them. `values` are the columns that its body takes.
 */
export function sortBySeen(
  model: Pick<Model, "seen">,
  values: readonly Float64Array[],
  rows: Int32Array,
): { seen: Int32Array; unseen: Int32Array; finding?: string } {
  const none = { seen: new Int32Array(0), unseen: rows };
  if (!model.seen?.length) return none;
  const hashes = hashRows(values, rows);
  const tally = new SeenTally(model);
  const statuses = rows.map((_, at) => tally.count(hashes[2 * at], hashes[2 * at + 1]));
  const { finding } = tally;
  if (finding === undefined) return none;
  const those = (status: number): Int32Array => rows.filter((_, at) => statuses[at] === status);
  return { seen: those(SEEN), unseen: those(NEW), finding };
}
