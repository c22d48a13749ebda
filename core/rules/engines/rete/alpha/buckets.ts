import { countWhile } from "../../../../base";
import type { WorkingMemory } from "../../../runtime/workingMemory";
import { NONE } from "../none";
import { Pool } from "../pool";
import { Entries, type Entry, EntryCell, EntryFlag } from "./entries";

/** Both sides of a join for one hash: the facts in order of recency, and the partial matches. */
export type Bucket = number;

export const enum BucketCell {
  Hash,
  NextInSlot,
  Newest,
  Oldest,
  /** The first of the tokens that wait for facts to come. */
  Waiting,
  Size,
}

const SIGNPOST_GAP = 32;
const BY_MEMORY = new WeakMap<WorkingMemory, Buckets>();

/** Networks share their entries, since a fact has only one `$seen`. */
export function bucketsOf(memory: WorkingMemory): Buckets {
  if (!BY_MEMORY.has(memory)) BY_MEMORY.set(memory, new Buckets());
  return BY_MEMORY.get(memory)!;
}

export class Buckets extends Pool {
  readonly entries = new Entries();
  /** Some of the entries of a long bucket, oldest first, which shorten a search in it. */
  private readonly signposts = new Map<Bucket, Entry[]>();

  constructor() {
    super(BucketCell.Size);
  }

  create(hash: number, nextInSlot: Bucket): Bucket {
    const bucket = this.allocate();
    const { cells } = this;
    cells[bucket + BucketCell.Hash] = hash;
    cells[bucket + BucketCell.NextInSlot] = nextInSlot;
    cells[bucket + BucketCell.Newest] = cells[bucket + BucketCell.Oldest] = NONE;
    cells[bucket + BucketCell.Waiting] = NONE;
    return bucket;
  }

  hashOf(bucket: Bucket): number {
    return this.cells[bucket + BucketCell.Hash];
  }

  nextInSlot(bucket: Bucket): Bucket {
    return this.cells[bucket + BucketCell.NextInSlot];
  }

  setNextInSlot(bucket: Bucket, next: Bucket): void {
    this.cells[bucket + BucketCell.NextInSlot] = next;
  }

  /** These three take `NONE` for an empty bucket: the record at offset 0 is never written. */
  newest(bucket: Bucket): Entry {
    return this.cells[bucket + BucketCell.Newest];
  }

  oldest(bucket: Bucket): Entry {
    return this.cells[bucket + BucketCell.Oldest];
  }

  firstWaiting(bucket: Bucket): number {
    return this.cells[bucket + BucketCell.Waiting];
  }

  /** A changed fact keeps its recency, so it may belong anywhere in the bucket. */
  add(bucket: Bucket, entry: Entry): void {
    const { entries } = this;
    const older = this.newestUpTo(bucket, entries.idOf(entry));
    const newer = older === NONE ? this.oldest(bucket) : entries.newer(older);
    entries.cells[entry + EntryCell.Bucket] = bucket;
    this.link(bucket, older, entry);
    this.link(bucket, entry, newer);
  }

  remove(bucket: Bucket, entry: Entry): void {
    const { entries } = this;
    this.link(bucket, entries.older(entry), entries.newer(entry));
    if (!entries.has(entry, EntryFlag.Signpost)) return;
    const signposts = this.signposts.get(bucket)!;
    signposts.splice(this.firstAbove(signposts, entries.idOf(entry)) - 1, 1);
    if (signposts.length === 0) this.signposts.delete(bucket);
  }

  newestUpTo(bucket: Bucket, id: number): Entry {
    const newest = this.newest(bucket);
    if (newest === NONE || this.entries.idOf(newest) <= id) return newest;
    return this.entries.idOf(this.oldest(bucket)) > id ? NONE : this.searchInside(bucket, id);
  }

  private link(bucket: Bucket, older: Entry, newer: Entry): void {
    if (older === NONE) this.cells[bucket + BucketCell.Oldest] = newer;
    else this.entries.cells[older + EntryCell.Newer] = newer;
    if (newer === NONE) this.cells[bucket + BucketCell.Newest] = older;
    else this.entries.cells[newer + EntryCell.Older] = older;
  }

  /** Leaves signposts along a long walk, for the next search. */
  private searchInside(bucket: Bucket, id: number): Entry {
    const { entries } = this;
    let signposts = this.signposts.get(bucket) ?? [];
    const place = this.firstAbove(signposts, id);
    const passed: Entry[] = [];
    let entry = signposts.at(place) ?? this.newest(bucket);
    for (let steps = 1; entries.idOf(entry) > id; steps++, entry = entries.older(entry)) {
      if (steps % SIGNPOST_GAP !== 0) continue;
      entries.flag(entry, EntryFlag.Signpost);
      passed.push(entry);
    }
    if (passed.length === 0) return entry;
    if (passed.length === 1) signposts.splice(place, 0, passed[0]);
    else signposts = signposts.slice(0, place).concat(passed.reverse(), signposts.slice(place));
    this.signposts.set(bucket, signposts);
    return entry;
  }

  private firstAbove(signposts: readonly Entry[], id: number): number {
    return countWhile(signposts.length, (at) => this.entries.idOf(signposts[at]) <= id);
  }
}
