import type { Value } from "../../../runtime/values";
import { outdoes, totalOf } from "../../patterns/aggregate";
import { ExactSum } from "../../patterns/exactSum";
import type { AggregateCode } from "../../patterns/plan";
import type { Entry } from "../alpha/entries";
import { Heap } from "./heap";

interface Member {
  value: Value;
  hasGone: boolean;
}

/** An aggregate other than `collect`, kept up to date as facts come and go. */
export class Tally {
  private readonly members = new Map<Entry, Member>();
  private readonly sum: ExactSum | null = null;
  /** May hold members that have gone. */
  private readonly extremes: Heap<Member> | null = null;

  constructor(private readonly code: AggregateCode) {
    if (code.kind === "sum" || code.kind === "average") this.sum = new ExactSum();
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
    this.sum?.add(value as number);
    this.extremes?.push(member);
  }

  /** False if the entry was no member. */
  remove(entry: Entry): boolean {
    const { members, extremes } = this;
    const member = members.get(entry);
    if (!member) return false;
    member.hasGone = true;
    members.delete(entry);
    this.sum?.add(-(member.value as number));
    if (extremes && extremes.items.length > 64 + 2 * members.size) {
      extremes.keep(({ hasGone }) => !hasGone);
    }
    return true;
  }

  /** An overflow cannot be taken back, so the tally has to be made anew. */
  get hasOverflowed(): boolean {
    return this.sum !== null && !Number.isFinite(this.sum.value());
  }

  result(): Value {
    const { members, extremes, sum } = this;
    if (sum) return totalOf(this.code, sum, members.size);
    if (!extremes) return members.size;
    while (extremes.items.at(0)?.hasGone) extremes.pop();
    return extremes.items.at(0)?.value ?? null;
  }
}
