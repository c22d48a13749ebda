import type { Struct } from "../../../runtime/values";
import { NONE } from "../none";
import { Pool } from "../pool";
import type { FactIndex } from "./factIndex";

/** A fact in an index, as it was at the last observation. */
export type Entry = number;

export const enum EntryCell {
  /** The fact's id takes the two cells before this one. */
  Index = 2,
  /** None once the entry has been removed. */
  Bucket,
  Older,
  Newer,
  /** A fact's entries hang from its `$seen`. */
  NextOfFact,
  /** The first of the tokens that bind it. */
  Tokens,
  /** The first of the tokens that it blocks, or whose `exists` it satisfies. */
  Waiting,
  Flags,
  /** Its place among its network's changes, from 1, if the fact has been changed or retracted. */
  Change,
  /** Even, so that each id is aligned. */
  Size = 12,
}

export const enum EntryFlag {
  Signpost = 1,
  /** The tokens in its bucket have yet to meet it. */
  Arriving = 2,
  /** Set only while a join reviews a token that has a match with it. */
  Matched = 4,
}

export function firstEntry(fact: Struct): Entry {
  return (fact.$seen as Entry | null) ?? NONE;
}

/** The entries of all the networks over one working memory. */
export class Entries extends Pool {
  readonly indexes: FactIndex[] = [];
  private readonly facts: (Struct | null)[] = [null];

  constructor() {
    super(EntryCell.Size);
  }

  create(fact: Struct, index: number): Entry {
    const entry = this.allocate();
    const { cells } = this;
    this.wide[entry >> 1] = fact.$id;
    cells[entry + EntryCell.Index] = index;
    cells[entry + EntryCell.NextOfFact] = firstEntry(fact);
    cells[entry + EntryCell.Tokens] = cells[entry + EntryCell.Waiting] = NONE;
    cells[entry + EntryCell.Flags] = cells[entry + EntryCell.Change] = 0;
    this.facts[(entry / EntryCell.Size) | 0] = fact;
    fact.$seen = entry;
    return entry;
  }

  destroy(entry: Entry): void {
    const { cells } = this;
    const fact = this.factOf(entry);
    const next = cells[entry + EntryCell.NextOfFact];
    let earlier = firstEntry(fact);
    if (earlier === entry) {
      fact.$seen = next;
    } else {
      while (this.nextOfFact(earlier) !== entry) earlier = this.nextOfFact(earlier);
      cells[earlier + EntryCell.NextOfFact] = next;
    }
    cells[entry + EntryCell.Bucket] = NONE;
    cells[entry + EntryCell.Flags] = 0;
    this.facts[(entry / EntryCell.Size) | 0] = null;
    this.free(entry);
  }

  factOf(entry: Entry): Struct {
    return this.facts[(entry / EntryCell.Size) | 0]!;
  }

  idOf(entry: Entry): number {
    return this.wide[entry >> 1];
  }

  indexOf(entry: Entry): FactIndex {
    return this.indexes[this.cells[entry + EntryCell.Index]];
  }

  bucketOf(entry: Entry): number {
    return this.cells[entry + EntryCell.Bucket];
  }

  older(entry: Entry): Entry {
    return this.cells[entry + EntryCell.Older];
  }

  newer(entry: Entry): Entry {
    return this.cells[entry + EntryCell.Newer];
  }

  firstToken(entry: Entry): number {
    return this.cells[entry + EntryCell.Tokens];
  }

  firstWaiting(entry: Entry): number {
    return this.cells[entry + EntryCell.Waiting];
  }

  has(entry: Entry, flag: EntryFlag): boolean {
    return (this.cells[entry + EntryCell.Flags] & flag) !== 0;
  }

  flag(entry: Entry, flag: EntryFlag): void {
    this.cells[entry + EntryCell.Flags] |= flag;
  }

  unflag(entry: Entry, flag: EntryFlag): void {
    this.cells[entry + EntryCell.Flags] &= ~flag;
  }

  nextOfFact(entry: Entry): Entry {
    return this.cells[entry + EntryCell.NextOfFact];
  }
}
