import { LongDecimal } from "../../../../base";
import type { Value } from "../../../runtime/values";
import { Heap } from "../heap";
import { NONE } from "../none";

type End = number | string;

/** A closed interval. A fact can pass a token's comparisons only if their spans overlap. */
export interface Span {
  low: End;
  high: End;
}

/** Null if an end is unknown. An end that no number stands for exactly is moved outwards. */
export function span(low: Value, high: Value, isOpenBelow: boolean): Span | null {
  if (low === null || high === null) return null;
  return {
    low: isOpenBelow && !(low instanceof LongDecimal) ? next(endOf(low)) : endOf(low),
    high: high instanceof LongDecimal ? next(endOf(high)) : endOf(high),
  };
}

/** A number or a date moved by a gap, in seconds for a date, and `outwards` past any rounding. */
export function shift(value: Value, gap: Value, sign: number, outwards: number): number | null {
  if (value === null || gap === null) return null;
  const [from, by] = [Number(value), sign * Number(gap) * (value instanceof Date ? 1000 : 1)];
  const end = from + by + outwards * (Math.abs(from) + Math.abs(by)) * 2 ** -48;
  return Number.isFinite(end) ? end : outwards * Number.MAX_VALUE;
}

const endOf = (value: Value): End => (typeof value === "string" ? value : Number(value));
/** Just over half the gap between doubles, so that the sum rounds to the next one. */
const HALF_A_GAP = 2 ** -53 * (1 + Number.EPSILON);

function next(end: End): End {
  if (typeof end === "string") return `${end}\0`;
  return end === 0 ? Number.MIN_VALUE : end + Math.abs(end) * HALF_A_GAP;
}

export interface Item extends Span {
  /** An entry or a token. */
  record: number;
  id: number;
  weight: number;
  left: Item | null;
  right: Item | null;
  /** Of the item and all below it. */
  highest: End;
  newest: number;
  /** For others to fill. Emptied by any change at or below the item. */
  summaries: unknown[] | null;
}

/** An interval tree: a treap in order of `low`, then of falling `high`, then of falling id. */
export class SpanTree {
  readonly items = new Map<number, Item>();
  private root: Item | null = null;
  private seed = 1;

  add(record: number, id: number, ends: Span | null): void {
    if (!ends) return;
    const { low, high } = ends;
    const weight = (this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0) >> 2;
    const [left, right] = [null, null];
    const item = {
      low,
      high,
      record,
      id,
      weight,
      left,
      right,
      highest: high,
      newest: id,
      summaries: null,
    };
    this.items.set(record, item);
    this.root = insert(this.root, item);
  }

  remove(record: number): void {
    const item = this.items.get(record);
    if (item) this.root = remove(this.root!, item);
    this.items.delete(record);
  }

  /** Offers the items that overlap, the last in order first, until one is accepted. */
  find(wanted: Span | null | undefined, accepts: (item: Item) => boolean): Item | null {
    return wanted ? find(this.root, wanted, accepts) : null;
  }

  /** Offers each subtree that may overlap, and goes into those that are not taken `whole`. */
  cover(
    wanted: Span,
    whole: (top: Item) => boolean,
    one: (item: Item) => void,
    top = this.root,
  ): void {
    for (let item = top; item && item.highest >= wanted.low; item = item.left) {
      if (item.low > wanted.high) continue;
      if (item.high >= wanted.low) {
        if (whole(item)) return;
        one(item);
      }
      this.cover(wanted, whole, one, item.right);
    }
  }

  /**
   * The newest few that overlap, up to an id, and `NONE` after the last of all. A batch is longer
   * than those before it together, which it has to pass over. Null once so many overlap that trying
   * every item is quicker.
   */
  batch(wanted: Span | null, upTo: number): number[] | null {
    const records: number[] = [];
    if (!wanted) return [NONE];
    const heap = new Heap<Lead>((a, b) => a.id - b.id);
    const follow = (item: Item | null): void => {
      if (item && item.highest >= wanted.low) heap.push({ item, id: item.newest, isOpen: false });
    };
    follow(this.root);
    for (let count = 2; records.length < count;) {
      if (count > 32 + this.items.size / 32) return null;
      if (heap.items.length === 0) return [...records, NONE];
      const { item, isOpen } = heap.items[0];
      heap.pop();
      if (!isOpen) {
        follow(item.left);
        if (item.low > wanted.high) continue;
        follow(item.right);
        if (item.high >= wanted.low) heap.push({ item, id: item.id, isOpen: true });
      } else if (item.id > upTo) count += 3;
      else records.push(item.record);
    }
    return records;
  }
}

/** An item that overlaps if it is open, and otherwise all that are below it too. */
interface Lead {
  item: Item;
  id: number;
  isOpen: boolean;
}

function find(item: Item | null, wanted: Span, accepts: (item: Item) => boolean): Item | null {
  for (; item && item.highest >= wanted.low; item = item.left) {
    if (item.low > wanted.high) continue;
    const found = find(item.right, wanted, accepts);
    if (found) return found;
    if (item.high >= wanted.low && accepts(item)) return item;
  }
  return null;
}

function isBefore(a: Item, b: Item): boolean {
  if (a.low !== b.low) return a.low < b.low;
  return a.high !== b.high ? a.high > b.high : a.id > b.id;
}

function link(item: Item, left: Item | null, right: Item | null): Item {
  let { high, id } = item;
  if (left && left.highest > high) high = left.highest;
  if (right && right.highest > high) high = right.highest;
  if (left && left.newest > id) id = left.newest;
  if (right && right.newest > id) id = right.newest;
  item.left = left;
  item.right = right;
  item.highest = high;
  item.newest = id;
  item.summaries = null;
  return item;
}

function insert(top: Item | null, item: Item): Item {
  if (!top) return item;
  top.summaries = null;
  if (item.high > top.highest) top.highest = item.high;
  if (item.id > top.newest) top.newest = item.id;
  if (isBefore(item, top)) {
    const left = (top.left = insert(top.left, item));
    return left.weight > top.weight ? link(left, left.left, link(top, left.right, top.right)) : top;
  }
  const right = (top.right = insert(top.right, item));
  return right.weight > top.weight
    ? link(right, link(top, top.left, right.left), right.right)
    : top;
}

function remove(top: Item, item: Item): Item | null {
  if (top === item) return merge(top.left, top.right);
  return isBefore(item, top)
    ? link(top, remove(top.left!, item), top.right)
    : link(top, top.left, remove(top.right!, item));
}

function merge(a: Item | null, b: Item | null): Item | null {
  if (!a || !b) return a ?? b;
  return a.weight > b.weight
    ? link(a, a.left, merge(a.right, b))
    : link(b, merge(a, b.left), b.right);
}
