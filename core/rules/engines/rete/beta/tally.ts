import type { Value } from "../../../runtime/values";
import { outdoes, totalOf } from "../../patterns/aggregate";
import { ExactSum } from "../../patterns/exactSum";
import type { AggregateCode } from "../../patterns/plan";
import type { Entry } from "../alpha/entry";
import { Heap } from "./heap";

type Member = [Entry, Value];

/** An aggregate other than `collect`, kept up to date as facts come and go. */
export class Tally {
  private readonly members = new Map<Entry, Value>();
  private readonly sum: ExactSum | null = null;
  /** May hold members that have gone. */
  private readonly extremes: Heap<Member> | null = null;

  constructor(private readonly code: AggregateCode) {
    if (code.kind === "sum" || code.kind === "average") this.sum = new ExactSum();
    if (code.kind === "min" || code.kind === "max") {
      this.extremes = new Heap<Member>((a, b) => (outdoes(code, a[1], b[1]) ? 1 : -1));
    }
  }

  get size(): number {
    return this.members.size;
  }

  add(entry: Entry, value: Value): void {
    this.members.set(entry, value);
    this.sum?.add(value as number);
    this.extremes?.push([entry, value]);
  }

  /** False if the entry was no member. */
  remove(entry: Entry): boolean {
    const { members, extremes } = this;
    const value = members.get(entry);
    if (value === undefined) return false;
    members.delete(entry);
    this.sum?.add(-(value as number));
    if (extremes && extremes.items.length > 64 + 2 * members.size) {
      extremes.keep(([member]) => members.has(member));
    }
    return true;
  }

  /** An overflow cannot be taken back, so the tally has to be made anew. */
  get hasOverflowed(): boolean {
    return this.sum !== null && !Number.isFinite(this.sum.value());
  }

  result(): Value {
    const { members, extremes, sum } = this;
    if (sum) return totalOf(this.code, sum.value(), members.size);
    if (!extremes) return members.size;
    while (extremes.items.length > 0 && !members.has(extremes.items[0][0])) extremes.pop();
    return extremes.items.at(0)?.[1] ?? null;
  }
}
