import { sameItems, type Value } from "../../../runtime/values";
import { aggregateOf, outdoes } from "../../patterns/aggregate";
import type { AggregateCode } from "../../patterns/plan";
import { isHuge, type RunningSum, startSum } from "../../patterns/runningSum";
import type { Bucket } from "../alpha/buckets";
import type { Entry } from "../alpha/entries";
import { NONE } from "../none";
import { type Path, SelectorNode } from "./betaNode";
import { Heap } from "../heap";
import { TREES } from "./ranges";
import { Summaries } from "./summaries";
import { type Token, TokenState } from "./tokens";

/** A smaller bucket is simply gone through again. */
const WORTH_A_TALLY = 16;
/** Tallies take room for each pair of token and fact, so a node starts none beyond this. */
const MOST_TALLIED = 3_000_000;

/** Binds an aggregate. One that keeps changing, over many facts, gets a running tally. */
export class AggregateNode extends SelectorNode {
  private readonly code = this.plan.aggregate!;
  private readonly tallies = new Map<Token, Tally>();
  private tallied = 0;
  /** Some range has held so many facts that summaries are worth keeping up. */
  private isWide = false;
  private readonly summaries =
    this.plan.position &&
    new Summaries(this.plan, this.place, this.context.alpha.entries, this.context.binding);

  search(token: Token, path: Path): Token {
    if (this.tokens.stateOf(token) === TokenState.Fresh) this.waitIn(token, this.openBucket());
    const result = this.workOut(token);
    if (!this.code.accepts(this.context.binding, result)) return NONE;
    this.results!.set(token, result);
    return this.pass(token, result, NONE, path);
  }

  meet(token: Token, entry: Entry): void {
    this.load(token);
    const value = this.contribution(entry);
    if (value === null) return;
    this.tokens.setState(token, TokenState.Outdated);
    const tally = this.tallies.get(token);
    tally?.add(entry, value);
    if (tally) this.tallied++;
  }

  /** A fact is leaving the bucket in which a token waits. */
  part(token: Token, entry: Entry): void {
    const tally = this.tallies.get(token);
    if (tally && !tally.remove(entry)) return;
    this.tokens.setState(token, TokenState.Outdated);
    if (tally) this.tallied--;
  }

  /** Only matches built on the old result make the new one urgent. */
  settle(token: Token): void {
    const { tokens } = this;
    if (tokens.stateOf(token) !== TokenState.Outdated) return;
    if (tokens.firstChild(token) !== NONE) {
      this.load(token);
      if (sameItems(this.workOut(token), this.resultFor(token))) return;
      this.killChildren(token, false);
      tokens.setState(token, TokenState.Outdated);
    }
    this.enqueue(token);
  }

  override release(token: Token): void {
    this.dropTally(token);
    this.results!.delete(token);
    super.release(token);
  }

  private dropTally(token: Token): void {
    this.tallied -= this.tallies.get(token)?.size ?? 0;
    this.tallies.delete(token);
  }

  /** The current result for a token that is loaded. */
  private workOut(token: Token): Value {
    const { tokens } = this;
    const hasChanged = tokens.stateOf(token) === TokenState.Outdated;
    tokens.setState(token, TokenState.Seen);
    const tally = this.tallies.get(token);
    if (tally && !tally.mayOverflow) return tally.result();
    if (tally) this.dropTally(token);
    const summed = this.sumUp(tokens.bucketOf(token));
    if (summed !== undefined) return summed;
    const values: Value[] = [];
    const members: Entry[] = [];
    const candidates = this.candidatesIn(tokens.bucketOf(token));
    for (const entry of candidates) {
      const value = this.contribution(entry);
      if (value === null) continue;
      values.push(value);
      if (hasChanged) members.push(entry);
    }
    this.isWide ||= values.length > 2 * TREES.long;
    // Summaries would save the whole walk, but a tally serves a token that keeps changing better.
    this.ranges?.walked(candidates.length, this.summaries && !hasChanged ? 0 : values.length);
    if (hasChanged && candidates.length >= WORTH_A_TALLY) this.startTally(token, members, values);
    return aggregateOf(this.code, values);
  }

  /** For the token in hand, if the bucket has a tree. */
  private sumUp(bucket: Bucket): Value | undefined {
    const tree = this.isWide && this.summaries && this.ranges!.factsOf(bucket);
    const wanted = tree && this.plan.span!(this.context.binding);
    return wanted ? this.summaries!.resultIn(tree, wanted) : undefined;
  }

  /** For the token in hand, oldest first. */
  private candidatesIn(bucket: Bucket): Entry[] {
    const { buckets, entries } = this.context.alpha;
    const found: Entry[] = [];
    const tree = this.ranges?.factsOf(bucket);
    if (tree) {
      const most = 32 + tree.items.size / 16;
      tree.find(this.plan.span!(this.context.binding), ({ record }) => found.push(record) > most);
      if (found.length <= most) return found.sort((a, b) => entries.idOf(a) - entries.idOf(b));
      found.length = 0;
    }
    for (let entry = buckets.oldest(bucket); entry !== NONE; entry = entries.newer(entry))
      found.push(entry);
    return found;
  }

  private startTally(token: Token, members: Entry[], values: Value[]): void {
    if (this.code.kind === "collect" || this.tallied > MOST_TALLIED) return;
    const tally = new Tally(this.code);
    members.forEach((entry, at) => tally.add(entry, values[at]));
    this.tallies.set(token, tally);
    this.tallied += tally.size;
  }

  private contribution(entry: Entry): Value {
    const { binding, alpha } = this.context;
    const fact = alpha.entries.factOf(entry);
    return this.plan.test(binding, fact) ? this.code.value(binding, fact) : null;
  }
}

interface Member {
  value: Value;
  hasGone: boolean;
}

/** An aggregate other than `collect`, kept up to date as facts come and go. */
class Tally {
  private readonly members = new Map<Entry, Member>();
  private readonly sum: RunningSum | null = null;
  /** May hold members that have gone. */
  private readonly extremes: Heap<Member> | null = null;
  private hasHuge = false;

  constructor(code: AggregateCode) {
    if (code.kind === "sum" || code.kind === "average") this.sum = startSum(code);
    if (code.kind === "min" || code.kind === "max") {
      this.extremes = new Heap<Member>((a, b) => (outdoes(code, a.value, b.value) ? 1 : -1));
    }
  }

  get size(): number {
    return this.members.size;
  }

  add(entry: Entry, value: Value): void {
    const member = { value, hasGone: false };
    this.members.set(entry, member);
    this.sum?.add(value);
    if (this.sum) this.hasHuge ||= isHuge(value);
    this.extremes?.push(member);
  }

  /** False if the entry was no member. */
  remove(entry: Entry): boolean {
    const { members, extremes } = this;
    const member = members.get(entry);
    if (!member) return false;
    member.hasGone = true;
    members.delete(entry);
    this.sum?.remove(member.value);
    if (extremes && extremes.items.length > 64 + 2 * members.size) {
      extremes.keep(({ hasGone }) => !hasGone);
    }
    return true;
  }

  /** An overflow cannot be taken back, nor foreseen, so the tally has to be made anew. */
  get mayOverflow(): boolean {
    return this.hasHuge || (this.sum?.hasOverflowed() ?? false);
  }

  result(): Value {
    const { members, extremes, sum } = this;
    if (sum) return sum.result(members.size);
    if (!extremes) return members.size;
    while (extremes.items.at(0)?.hasGone) extremes.pop();
    return extremes.items.at(0)?.value ?? null;
  }
}
