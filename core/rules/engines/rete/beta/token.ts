import type { Grounds } from "../../../runtime/memory/workingMemory";
import type { Value } from "../../../runtime/values";
import type { Bucket } from "../alpha/bucket";
import type { Entry } from "../alpha/entry";
import type { BetaNode } from "./betaNode";
import type { Tally } from "./tally";

/** Its node has not looked at it yet. */
export const FRESH = 0;
/** Its node has; at a rule's node, it has fired. */
export const SEEN = 1;
/** Its aggregate has to be worked out again. */
export const OUTDATED = 2;
export const DEAD = 3;

/** A match of the selectors before `node`, as the input of that node. Tokens form a tree. */
export interface Token {
  readonly node: BetaNode;
  readonly parent: Token | null;
  /** What the previous selector bound, and the entry of that if it is a fact. */
  readonly value: Value;
  readonly entry: Entry | null;
  state: number;
  isQueued: boolean;
  firstChild: Token | null;
  nextSibling: Token | null;
  previousSibling: Token | null;
  nextOfEntry: Token | null;
  previousOfEntry: Token | null;
  /** It is in the `waiting` list of a bucket, for facts to come, or of an entry, for that to go. */
  home: Bucket | Entry | null;
  nextWaiting: Token | null;
  previousWaiting: Token | null;
  /** The next fact for a join to try, an aggregate's running result, or a match's grounds. */
  progress: Entry | Tally | Grounds | null;
}

export function newToken(
  node: BetaNode,
  parent: Token | null,
  value: Value,
  entry: Entry | null,
): Token {
  const nextSibling = parent === null ? null : parent.firstChild;
  const nextOfEntry = entry === null ? null : entry.tokens;
  const token: Token = {
    node,
    parent,
    value,
    entry,
    state: FRESH,
    isQueued: false,
    firstChild: null,
    nextSibling,
    previousSibling: null,
    nextOfEntry,
    previousOfEntry: null,
    home: null,
    nextWaiting: null,
    previousWaiting: null,
    progress: null,
  };
  if (parent !== null) parent.firstChild = token;
  if (nextSibling !== null) nextSibling.previousSibling = token;
  if (entry !== null) entry.tokens = token;
  if (nextOfEntry !== null) nextOfEntry.previousOfEntry = token;
  return token;
}

/** With `mayReturn`, the rules remember which of the complete matches had fired. */
export function kill(token: Token, mayReturn: boolean): void {
  killChildren(token, mayReturn);
  token.node.release(token, mayReturn);
  token.state = DEAD;
  const { nextSibling, previousSibling, nextOfEntry, previousOfEntry, entry } = token;
  if (nextSibling !== null) nextSibling.previousSibling = previousSibling;
  if (previousSibling !== null) previousSibling.nextSibling = nextSibling;
  else token.parent!.firstChild = nextSibling;
  token.nextSibling = token.previousSibling = null;
  if (entry === null) return;
  if (nextOfEntry !== null) nextOfEntry.previousOfEntry = previousOfEntry;
  if (previousOfEntry !== null) previousOfEntry.nextOfEntry = nextOfEntry;
  else entry.tokens = nextOfEntry;
  token.nextOfEntry = token.previousOfEntry = null;
}

export function killChildren(token: Token, mayReturn: boolean): void {
  while (token.firstChild !== null) kill(token.firstChild, mayReturn);
}

export function startWaiting(token: Token, home: Bucket | Entry): void {
  const next = home.waiting;
  token.home = home;
  token.nextWaiting = next;
  if (next !== null) next.previousWaiting = token;
  home.waiting = token;
}

export function stopWaiting(token: Token): void {
  const { nextWaiting, previousWaiting } = token;
  if (nextWaiting !== null) nextWaiting.previousWaiting = previousWaiting;
  if (previousWaiting !== null) previousWaiting.nextWaiting = nextWaiting;
  else token.home!.waiting = nextWaiting;
  token.home = token.nextWaiting = token.previousWaiting = null;
}

/** For tokens of one node: positive if `a` has the more recent facts, selector by selector. */
export function compareTokens(a: Token, b: Token): number {
  let order = 0;
  for (; a !== b; a = a.parent!, b = b.parent!) {
    if (a.entry !== b.entry) order = a.entry!.id - b.entry!.id || order;
  }
  return order;
}
