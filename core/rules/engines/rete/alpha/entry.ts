import type { Struct, Value } from "../../../runtime/values";
import { fieldOf } from "../../patterns/plan";
import type { Token } from "../beta/token";
import type { Bucket } from "./bucket";
import type { FactIndex } from "./factIndex";

/** A fact in an index, as it was at the last observation. */
export interface Entry {
  readonly fact: Struct;
  readonly id: number;
  readonly index: FactIndex;
  /** Null once the entry has been removed. */
  bucket: Bucket | null;
  older: Entry | null;
  newer: Entry | null;
  /** A fact's entries hang from its `$seen`. */
  nextOfFact: Entry | null;
  /** The tokens that bind it. */
  tokens: Token | null;
  /** The tokens that it blocks, or whose `exists` it satisfies. */
  waiting: Token | null;
  /** Null unless the fact was changed or retracted since: then fields and their old values. */
  before: [field: number, value: Value][] | null;
  isSignpost: boolean;
}

export function firstEntry(fact: Struct): Entry | null {
  return fact.$seen as Entry | null;
}

export function newEntry(fact: Struct, index: FactIndex, bucket: Bucket): Entry {
  const entry: Entry = {
    fact,
    id: fact.$id,
    index,
    bucket,
    older: null,
    newer: null,
    nextOfFact: firstEntry(fact),
    tokens: null,
    waiting: null,
    before: null,
    isSignpost: false,
  };
  fact.$seen = entry;
  return entry;
}

export function detachFromFact(entry: Entry): void {
  let earlier = firstEntry(entry.fact)!;
  if (earlier === entry) {
    entry.fact.$seen = entry.nextOfFact;
  } else {
    while (earlier.nextOfFact !== entry) earlier = earlier.nextOfFact!;
    earlier.nextOfFact = entry.nextOfFact;
  }
  entry.nextOfFact = null;
}

/** A field as it was at the last observation. */
export function observedValue(entry: Entry, field: number): Value {
  const change = entry.before?.find(([changed]) => changed === field);
  return change ? change[1] : fieldOf(entry.fact, field);
}
