import { order } from "../../../runtime/operations/checks";
import { sameValue, type Struct, type Value } from "../../../runtime/values";
import { outdoes } from "../../patterns/aggregate";
import type { AggregateCode, Binding } from "../../patterns/plan";
import { isHuge, startSum } from "../../patterns/runningSum";
import type { Entries } from "../alpha/entries";
import type { Item, Span, SpanTree } from "../alpha/spanTree";
import type { NodePlan } from "../plan";

/** What some facts add to an aggregate. */
interface Share {
  /** Of the known values. */
  count: number;
  /** They add up to the sum exactly, or are just the extreme. */
  terms: Value[];
  /** Of the fact with the extreme: of equal ones, the oldest counts. */
  id: number;
  /** Whether the sum can be worked out may depend on the order. */
  isUnsafe: boolean;
}

interface Probe {
  fact: Struct;
  /** As `NodePlan.position` gives it. */
  position: Value[];
}

/** Of an item and all below it. If both `ends` pass a test, all do; there are none if keys differ. */
interface Summary extends Share {
  ends: [Probe, Probe] | null;
}

/** Works out an aggregate over a range from about log n subtrees, each of which keeps its share. */
export class Summaries {
  private readonly code: AggregateCode;

  constructor(
    private readonly plan: NodePlan,
    /** Its place among an item's summaries. */
    private readonly place: number,
    private readonly entries: Entries,
    private readonly binding: Binding,
  ) {
    this.code = plan.aggregate!;
  }

  /** For the token in hand. Undefined if the facts have to be gone through after all. */
  resultIn(tree: SpanTree, wanted: Span): Value | undefined {
    const shares: Share[] = [];
    tree.cover(
      wanted,
      (item) => {
        const summary = this.summaryOf(item);
        const passes = summary.ends?.every(({ fact }) => this.plan.test(this.binding, fact));
        return !!passes && shares.push(summary) > 0;
      },
      (item) => {
        if (this.plan.test(this.binding, this.entries.factOf(item.record)))
          shares.push(this.shareOf(item));
      },
    );
    const { count, terms, isUnsafe } = this.combine(shares);
    if (isUnsafe) return undefined;
    if (this.code.kind === "count") return count;
    if (!this.adds) return terms.at(0) ?? null;
    const sum = startSum(this.code);
    for (const term of terms) sum.add(term);
    return sum.result(count);
  }

  private get adds(): boolean {
    return this.code.kind === "sum" || this.code.kind === "average";
  }

  private summaryOf(item: Item): Summary {
    const known = item.summaries?.[this.place];
    if (known) return known as Summary;
    const fact = this.entries.factOf(item.record);
    const own = { fact, position: this.plan.position!(fact) };
    const shares = [this.shareOf(item)];
    let ends: Summary["ends"] = [own, own];
    for (const child of [item.left, item.right]) {
      if (!child) continue;
      const below = this.summaryOf(child);
      shares.push(below);
      ends = ends && below.ends && widest(ends, below.ends);
    }
    const { count, terms, id, isUnsafe } = this.combine(shares);
    return ((item.summaries ??= [])[this.place] = { count, terms, id, isUnsafe, ends });
  }

  private shareOf({ record, id }: Item): Share {
    const value = this.code.value(this.binding, this.entries.factOf(record));
    const terms = value === null ? [] : [value];
    return { count: terms.length, terms, id, isUnsafe: this.adds && isHuge(value) };
  }

  private combine(shares: readonly Share[]): Share {
    const { code } = this;
    const all: Share = { count: 0, terms: [], id: 0, isUnsafe: false };
    const sum = this.adds ? startSum(code) : null;
    for (const { count, terms, id, isUnsafe } of shares) {
      all.count += count;
      all.isUnsafe ||= isUnsafe;
      if (count === 0 || code.kind === "count") continue;
      if (sum) for (const term of terms) sum.add(term);
      else if (
        all.id === 0 ||
        (id < all.id
          ? !outdoes(code, all.terms[0], terms[0])
          : outdoes(code, terms[0], all.terms[0]))
      )
        [all.terms, all.id] = [terms, id];
    }
    if (sum) all.terms = sum.terms();
    if (sum?.hasOverflowed()) all.isUnsafe = true;
    return all;
  }
}

function widest([low, high]: [Probe, Probe], [least, most]: [Probe, Probe]): Summary["ends"] {
  const isSameKey = (key: Value, at: number): boolean =>
    at === 0 || sameValue(key, least.position[at]);
  if (!low.position.every(isSameKey)) return null;
  return [
    order(least.position[0], low.position[0])! < 0 ? least : low,
    order(most.position[0], high.position[0])! > 0 ? most : high,
  ];
}
