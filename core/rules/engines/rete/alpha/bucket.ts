import type { Token } from "../beta/token";
import type { Entry } from "./entry";

/** Both sides of a join for one hash: the facts in order of recency, and the partial matches. */
export interface Bucket {
  readonly hash: number;
  nextInSlot: Bucket | null;
  newest: Entry | null;
  oldest: Entry | null;
  waiting: Token | null;
  /** Some of the entries, oldest first, which shorten a search in a long bucket. */
  signposts: Entry[] | null;
}

const SIGNPOST_GAP = 32;

export function newBucket(hash: number, nextInSlot: Bucket | null): Bucket {
  return { hash, nextInSlot, newest: null, oldest: null, waiting: null, signposts: null };
}

/** A changed fact keeps its recency, so it may belong anywhere in the bucket. */
export function addEntry(bucket: Bucket, entry: Entry): void {
  const older = newestUpTo(bucket, entry.id);
  const newer = older ? older.newer : bucket.oldest;
  entry.older = older;
  entry.newer = newer;
  if (older) older.newer = entry;
  else bucket.oldest = entry;
  if (newer) newer.older = entry;
  else bucket.newest = entry;
}

export function removeEntry(bucket: Bucket, entry: Entry): void {
  const { older, newer } = entry;
  if (older) older.newer = newer;
  else bucket.oldest = newer;
  if (newer) newer.older = older;
  else bucket.newest = older;
  entry.older = entry.newer = entry.bucket = null;
  if (entry.isSignpost) bucket.signposts!.splice(firstAbove(bucket.signposts!, entry.id) - 1, 1);
}

export function newestUpTo(bucket: Bucket, id: number): Entry | null {
  const { newest } = bucket;
  if (newest === null || newest.id <= id) return newest;
  return bucket.oldest!.id > id ? null : searchInside(bucket, id);
}

/** Leaves signposts along a long walk, for the next search. */
function searchInside(bucket: Bucket, id: number): Entry {
  const signposts = bucket.signposts ?? [];
  const place = firstAbove(signposts, id);
  const passed: Entry[] = [];
  let entry = signposts.at(place) ?? bucket.newest!;
  for (let steps = 1; entry.id > id; steps++, entry = entry.older!) {
    if (steps % SIGNPOST_GAP !== 0) continue;
    entry.isSignpost = true;
    passed.push(entry);
  }
  if (passed.length === 1) signposts.splice(place, 0, passed[0]);
  if (passed.length > 1) {
    bucket.signposts = signposts.slice(0, place).concat(passed.reverse(), signposts.slice(place));
  } else if (passed.length === 1) bucket.signposts = signposts;
  return entry;
}

function firstAbove(entries: readonly Entry[], id: number): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle].id > id) high = middle;
    else low = middle + 1;
  }
  return low;
}
