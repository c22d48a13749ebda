import type { Value } from "../../../runtime/values";
import { aggregateOf, sameResult } from "../../patterns/aggregate";
import type { Bucket } from "../alpha/bucket";
import type { Entry } from "../alpha/entry";
import type { Path } from "./betaNode";
import { SelectorNode } from "./selectorNode";
import { Tally } from "./tally";
import { FRESH, killChildren, OUTDATED, SEEN, startWaiting, type Token } from "./token";

/** A smaller bucket is simply gone through again. */
const WORTH_A_TALLY = 16;
/** Tallies take room for each pair of token and fact, so a node starts none beyond this. */
const MOST_TALLIED = 3_000_000;

/** Binds an aggregate. One that keeps changing, over many facts, gets a running tally. */
export class AggregateNode extends SelectorNode {
  private readonly code = this.plan.aggregate!;
  private tallied = 0;

  search(token: Token, path: Path): Token | null {
    if (token.state === FRESH) {
      const bucket = this.openBucket(token);
      if (bucket) startWaiting(token, bucket);
    }
    const result = this.resultOf(token);
    return this.code.accepts(token, result) ? this.pass(token, result, null, path) : null;
  }

  meet(token: Token, entry: Entry): void {
    const value = this.contribution(token, entry);
    if (value === null) return;
    token.state = OUTDATED;
    if (token.progress === null) return;
    (token.progress as Tally).add(entry, value);
    this.tallied++;
  }

  /** A fact is leaving the bucket in which a token waits. */
  part(token: Token, entry: Entry): void {
    const tally = token.progress as Tally | null;
    if (tally && !tally.remove(entry)) return;
    token.state = OUTDATED;
    if (tally) this.tallied--;
  }

  /** Only matches built on the old result make the new one urgent. */
  settle(token: Token): void {
    if (token.state !== OUTDATED) return;
    if (token.firstChild && sameResult(this.resultOf(token), token.firstChild.value)) return;
    killChildren(token, false);
    token.state = OUTDATED;
    this.enqueue(token);
  }

  override release(token: Token): void {
    this.dropTally(token);
    super.release(token);
  }

  private dropTally(token: Token): void {
    this.tallied -= (token.progress as Tally | null)?.size ?? 0;
    token.progress = null;
  }

  private resultOf(token: Token): Value {
    const hasChanged = token.state === OUTDATED;
    token.state = SEEN;
    if ((token.progress as Tally | null)?.hasOverflowed) this.dropTally(token);
    if (token.progress) return (token.progress as Tally).result();
    const values: Value[] = [];
    const members: Entry[] = [];
    let tried = 0;
    for (let entry = (token.home as Bucket | null)?.oldest; entry; entry = entry.newer, tried++) {
      const value = this.contribution(token, entry);
      if (value === null) continue;
      values.push(value);
      if (hasChanged) members.push(entry);
    }
    if (hasChanged && tried >= WORTH_A_TALLY) this.startTally(token, members, values);
    return aggregateOf(this.code, values);
  }

  private startTally(token: Token, members: Entry[], values: Value[]): void {
    if (this.code.kind === "collect" || this.tallied > MOST_TALLIED) return;
    const tally = (token.progress = new Tally(this.code));
    members.forEach((entry, at) => tally.add(entry, values[at]));
    this.tallied += tally.size;
  }

  private contribution(token: Token, { fact }: Entry): Value {
    return this.plan.test(token, fact) ? this.code.value(token, fact) : null;
  }
}
