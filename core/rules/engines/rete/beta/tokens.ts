import { type Bucket, BucketCell, type Buckets } from "../alpha/buckets";
import { type Entries, type Entry, EntryCell } from "../alpha/entries";
import { NONE } from "../none";
import { Pool } from "../pool";

/** A match of the selectors before a node, as the input of that node. Tokens form a tree. */
export type Token = number;

const enum TokenCell {
  /** Two ids come before it: that of the fact bound, and that of the entry in `Cursor`. */
  Node = 4,
  Parent,
  /** Of the fact that the previous selector bound, if it bound one. */
  Entry,
  /** A `TokenState`, the flag `Queued`, and a `Pin` for each dead child that is still needed. */
  Status,
  FirstChild,
  /** Each `Next` is followed by a cell for the previous token of its list. */
  NextSibling,
  NextOfEntry = 11,
  /** The bucket in which it waits for facts to come, or minus the entry that it waits on to go. */
  Home = 13,
  NextWaiting,
  /** The next entry for a join to try. */
  Cursor = 16,
  Size = 18,
}

export const enum TokenState {
  /** Its node has not looked at it yet. */
  Fresh,
  /** Its node has; at a rule's node, it has fired. */
  Seen,
  /** Its aggregate has to be worked out again. */
  Outdated,
  Dead,
}

const enum Status {
  State = 3,
  Queued = 4,
  Pin = 8,
}

/** The tokens of a network. A dead one is kept while a queue needs it, or its children, for order. */
export class Tokens extends Pool {
  private readonly entries: Entries;

  constructor(private readonly buckets: Buckets) {
    super(TokenCell.Size);
    this.entries = buckets.entries;
  }

  create(node: number, parent: Token, entry: Entry): Token {
    const token = this.allocate();
    const { cells } = this;
    cells[token + TokenCell.Node] = node;
    cells[token + TokenCell.Parent] = parent;
    cells[token + TokenCell.Entry] = entry;
    cells[token + TokenCell.Status] = TokenState.Fresh;
    cells[token + TokenCell.FirstChild] = cells[token + TokenCell.Home] = NONE;
    this.wide[token >> 1] = this.entries.wide[entry >> 1];
    if (parent !== NONE)
      this.link(token, TokenCell.NextSibling, cells, parent + TokenCell.FirstChild);
    if (entry !== NONE)
      this.link(token, TokenCell.NextOfEntry, this.entries.cells, entry + EntryCell.Tokens);
    return token;
  }

  /** For a token that has no children left and waits for nothing. */
  destroy(token: Token): void {
    const { cells } = this;
    const parent = cells[token + TokenCell.Parent];
    const entry = cells[token + TokenCell.Entry];
    this.unlink(token, TokenCell.NextSibling, cells, parent + TokenCell.FirstChild);
    if (entry !== NONE)
      this.unlink(token, TokenCell.NextOfEntry, this.entries.cells, entry + EntryCell.Tokens);
    if ((cells[token + TokenCell.Status] |= TokenState.Dead) === +TokenState.Dead) this.free(token);
    else cells[parent + TokenCell.Status] += Status.Pin;
  }

  /** The place of the node whose input it is. */
  nodeOf(token: Token): number {
    return this.cells[token + TokenCell.Node];
  }

  parentOf(token: Token): Token {
    return this.cells[token + TokenCell.Parent];
  }

  entryOf(token: Token): Entry {
    return this.cells[token + TokenCell.Entry];
  }

  firstChild(token: Token): Token {
    return this.cells[token + TokenCell.FirstChild];
  }

  nextSibling(token: Token): Token {
    return this.cells[token + TokenCell.NextSibling];
  }

  bucketOf(token: Token): Bucket {
    return this.cells[token + TokenCell.Home];
  }

  nextWaiting(token: Token): Token {
    return this.cells[token + TokenCell.NextWaiting];
  }

  cursorOf(token: Token): Entry {
    return this.cells[token + TokenCell.Cursor];
  }

  stateOf(token: Token): TokenState {
    return this.cells[token + TokenCell.Status] & Status.State;
  }

  setState(token: Token, state: TokenState): void {
    const { cells } = this;
    cells[token + TokenCell.Status] = (cells[token + TokenCell.Status] & ~Status.State) | state;
  }

  /** False if it was queued already. */
  markQueued(token: Token): boolean {
    const status = this.cells[token + TokenCell.Status];
    this.cells[token + TokenCell.Status] = status | Status.Queued;
    return (status & Status.Queued) === 0;
  }

  /** Frees a dead token, and the dead ancestors that were kept only for it. */
  unmarkQueued(token: Token): void {
    const { cells } = this;
    cells[token + TokenCell.Status] &= ~Status.Queued;
    while (cells[token + TokenCell.Status] === +TokenState.Dead) {
      this.free(token);
      token = cells[token + TokenCell.Parent];
      cells[token + TokenCell.Status] -= Status.Pin;
    }
  }

  /** The id of the entry that a join is to try next, or 0 once it has tried them all. */
  cursorId(token: Token): number {
    return this.wide[(token >> 1) + 1];
  }

  setCursor(token: Token, entry: Entry): void {
    this.cells[token + TokenCell.Cursor] = entry;
    this.wide[(token >> 1) + 1] = this.entries.wide[entry >> 1];
  }

  waitIn(token: Token, bucket: Bucket): void {
    this.cells[token + TokenCell.Home] = bucket;
    this.link(token, TokenCell.NextWaiting, this.buckets.cells, bucket + BucketCell.Waiting);
  }

  waitOn(token: Token, entry: Entry): void {
    this.cells[token + TokenCell.Home] = -entry;
    this.link(token, TokenCell.NextWaiting, this.entries.cells, entry + EntryCell.Waiting);
  }

  /** Returns the bucket that it waited in, if any. */
  stopWaiting(token: Token): Bucket {
    const home = this.cells[token + TokenCell.Home];
    if (home === NONE) return NONE;
    this.cells[token + TokenCell.Home] = NONE;
    const heads = home > 0 ? this.buckets.cells : this.entries.cells;
    const head = home > 0 ? home + BucketCell.Waiting : EntryCell.Waiting - home;
    this.unlink(token, TokenCell.NextWaiting, heads, head);
    return Math.max(home, NONE);
  }

  /** These three give copies, for a loop that may kill their members. */
  childrenOf(token: Token): Token[] {
    return this.list(this.firstChild(token), TokenCell.NextSibling);
  }

  thatBind(entry: Entry): Token[] {
    return this.list(this.entries.firstToken(entry), TokenCell.NextOfEntry);
  }

  waitingFrom(first: Token): Token[] {
    return this.list(first, TokenCell.NextWaiting);
  }

  private list(first: Token, next: TokenCell): Token[] {
    const tokens: Token[] = [];
    for (let token = first; token !== NONE; token = this.cells[token + next]) tokens.push(token);
    return tokens;
  }

  /** For tokens of one node: positive if `a` has the more recent facts, selector by selector. */
  compare(a: Token, b: Token): number {
    const { cells, wide } = this;
    let order = 0;
    for (; a !== b; a = cells[a + TokenCell.Parent], b = cells[b + TokenCell.Parent]) {
      if (wide[a >> 1] !== wide[b >> 1]) order = wide[a >> 1] > wide[b >> 1] ? 1 : -1;
    }
    return order;
  }

  private link(token: Token, next: TokenCell, heads: Int32Array, head: number): void {
    const { cells } = this;
    const first = heads[head];
    cells[token + next] = first;
    cells[token + next + 1] = NONE;
    if (first !== NONE) cells[first + next + 1] = token;
    heads[head] = token;
  }

  private unlink(token: Token, next: TokenCell, heads: Int32Array, head: number): void {
    const { cells } = this;
    const after = cells[token + next];
    const before = cells[token + next + 1];
    if (after !== NONE) cells[after + next + 1] = before;
    if (before !== NONE) cells[before + next] = after;
    else heads[head] = after;
  }
}
