import { countUpTo } from "../../../base";

/**
 * Boxes lie one after another in one array, and each is known by where it starts. It has `HEAD`
 * numbers: where the next starts, and two of its owner's. For each column that it limits follow the
 * column, twice the count of its ends plus 1 if it starts inside, and those ends in rising order.
 * An end is the first number on the other side.
 */
const HEAD = 3;

const LEAF_SIZE = 2;
/** A split may list a box in so many children on average, for each of its stretches. */
const MOST_COPIES = 3;
/** Listings for each box: how many are made at once, and how many at most as searches need them. */
const EARLY_ROOM = 8;
const ROOM = 100;

const UNTRIED = -2;
const LEAF = -1;

/** Some boxes in their order. Once split, they are shared out by the stretches of one column. */
class Node {
  column = UNTRIED;
  readonly first: number;
  cuts: number[] = [];
  /** One more than there are cuts. A lone box stands for itself. */
  children: (Node | number | undefined)[] = [];
  /** The boxes that do not tell the stretches apart. */
  rest: Node | number | undefined = undefined;
  /** For each of some equal steps from the first cut, how many cuts are in the steps before. */
  steps: Int32Array | undefined = undefined;
  scale = 0;

  constructor(
    public boxes: number[],
    /** For each column, the least number that can arrive here, and the first that cannot. */
    readonly bounds: readonly number[],
  ) {
    this.first = boxes[0];
  }

  childFor(key: number): Node | number | undefined {
    const { cuts, steps } = this;
    if (!steps || key < cuts[0]) return this.children[countUpTo(cuts, key)];
    const step = this.stepOf(key);
    return this.children[countUpTo(cuts, key, steps[step], steps[step + 1])];
  }

  /** Spares a long list of cuts most of its halving. */
  addSteps(): void {
    const { cuts } = this;
    this.scale = (cuts.length - 1) / (cuts.at(-1)! - cuts[0]);
    if (!(this.scale > 0 && this.scale < Infinity)) return;
    const steps = (this.steps = new Int32Array(cuts.length + 1));
    for (const cut of cuts) steps[this.stepOf(cut) + 1]++;
    for (let step = 1; step < steps.length; step++) steps[step] += steps[step - 1];
  }

  private stepOf(key: number): number {
    return Math.min((key - this.cuts[0]) * this.scale, this.cuts.length - 1) | 0;
  }
}

/** Finds the boxes that hold a point. A point's NaN is in no box that limits its column. */
export class BoxIndex {
  private readonly root: Node;
  private listed = 0;
  // The search under way.
  private point: readonly number[] = [];
  private after = 0;
  private before = 0;
  private all: number[] | undefined;

  constructor(
    private readonly data: Float64Array,
    private readonly boxes: number[],
    private readonly columnCount: number,
    /** The bits of the columns that limit nothing. */
    private readonly ignored: number,
  ) {
    const bounds = Array.from({ length: 2 * columnCount }, (_, at) => (at % 2 ? 1 : -1) / 0);
    const nodes = [(this.root = new Node(boxes, bounds))];
    for (const node of nodes) {
      if (ignored !== 0 || this.listed > EARLY_ROOM * boxes.length) break;
      this.split(node);
      for (const child of [node.rest, ...node.children])
        if (child instanceof Node) nodes.push(child);
    }
  }

  /** The first box after `after` that holds the point, or −1. */
  next(point: readonly number[], after: number): number {
    this.search(point, after, undefined);
    return this.before === this.data.length ? -1 : this.before;
  }

  /** In their order. */
  holding(point: readonly number[]): number[] {
    const all: number[] = [];
    this.search(point, -1, all);
    return all.length > 1 ? all.sort((a, b) => a - b) : all;
  }

  holds(box: number, point: readonly number[]): boolean {
    const { data, ignored } = this;
    for (let at = box + HEAD, end = data[box] | 0; at < end;) {
      const column = data[at] | 0;
      const mark = data[at + 1] | 0;
      const from = at + 2;
      at = from + (mark >> 1);
      if (ignored & (1 << column)) continue;
      const key = point[column];
      if (key !== key || ((countUpTo(data, key, from, at) - from + mark) & 1) === 0) return false;
    }
    return true;
  }

  private search(point: readonly number[], after: number, all: number[] | undefined): void {
    this.point = point;
    this.after = after;
    this.before = this.data.length;
    this.all = all;
    this.visit(this.root);
  }

  private visit(node: Node | number | undefined): void {
    if (node === undefined) return;
    if (typeof node === "number") return node > this.after ? this.offer(node) : undefined;
    if (node.first >= this.before) return;
    if (node.column === UNTRIED) this.split(node);
    if (node.column === LEAF) {
      const { boxes } = node;
      let at = this.after < 0 ? 0 : countUpTo(boxes, this.after);
      for (; at < boxes.length && boxes[at] < this.before; at++) this.offer(boxes[at]);
      return;
    }
    const key = this.point[node.column];
    if (key === key) this.visit(node.childFor(key));
    this.visit(node.rest);
  }

  private offer(box: number): void {
    if (box >= this.before || !this.holds(box, this.point)) return;
    if (this.all) this.all.push(box);
    else this.before = box;
  }

  /** By the column that leaves a search the fewest boxes. */
  private split(node: Node): void {
    node.column = LEAF;
    if (node.boxes.length <= LEAF_SIZE || this.listed > ROOM * this.boxes.length) return;
    let best: Split | undefined;
    for (let column = 0; column < this.columnCount && !(best && best.left <= LEAF_SIZE); column++) {
      const split = this.ignored & (1 << column) ? undefined : this.splitBy(column, node);
      if (split && (!best || split.left < best.left)) best = split;
    }
    if (!best) return;
    const { column, cuts, stretches, rest } = best;
    const groups = Array.from({ length: cuts.length + 1 }, (): number[] => []);
    for (const { box, from, to } of stretches) {
      for (let slot = from; slot <= to; slot++)
        if (groups[slot].at(-1) !== box) groups[slot].push(box);
      this.listed += to - from + 1;
    }
    const nodeOf = (
      boxes: number[],
      low = -Infinity,
      high = Infinity,
    ): Node | number | undefined => {
      if (boxes.length < 2) return boxes.at(0);
      const bounds = node.bounds.slice();
      bounds[2 * column] = Math.max(bounds[2 * column], low);
      bounds[2 * column + 1] = Math.min(bounds[2 * column + 1], high);
      return new Node(boxes, bounds);
    };
    node.children = groups.map((boxes, slot) => nodeOf(boxes, cuts[slot - 1], cuts[slot]));
    node.rest = nodeOf(rest);
    node.column = column;
    node.cuts = cuts;
    node.boxes = [];
    if (cuts.length > 8) node.addSteps();
  }

  private splitBy(column: number, { boxes, bounds }: Node): Split | undefined {
    const { data } = this;
    const [least, most] = [bounds[2 * column], bounds[2 * column + 1]];
    const rest: number[] = [];
    const stretches: Stretch[] = [];
    const ends: number[] = [];
    for (const box of boxes) {
      let at = box + HEAD;
      while (at < data[box] && data[at] !== column) at += 2 + (data[at + 1] >> 1);
      const mark = at < data[box] ? data[at + 1] : 1;
      const last = at + 2 + (mark >> 1);
      let next = countUpTo(data, least, at + 2, last);
      let isInside = ((next - at + mark) & 1) === 1;
      if (isInside && (next === last || data[next] >= most)) {
        rest.push(box);
        continue;
      }
      for (let low = least; low < most; isInside = !isInside) {
        const high = next < last ? Math.min(data[next++], most) : most;
        if (isInside) stretches.push({ box, low, high, from: 0, to: 0 });
        if (high < most) ends.push(high);
        low = high;
      }
    }
    if (ends.length === 0) return undefined;
    const all = Float64Array.from(ends)
      .sort()
      .filter((end, at, sorted) => end !== sorted[at - 1]);
    for (const stretch of stretches) {
      stretch.from = countUpTo(all, stretch.low);
      stretch.to = stretch.high < most ? countUpTo(all, stretch.high) - 1 : all.length;
    }
    // Where stretches overlap, cuts are left out until few boxes are listed twice.
    let shift = 0;
    const copies = (): number =>
      stretches.reduce((sum, { from, to }) => sum + (to >> shift) - (from >> shift) + 1, 0);
    while (all.length >> shift > 1 && copies() > MOST_COPIES * stretches.length) shift++;
    const cuts = Array.from(
      { length: all.length >> shift },
      (_, at) => all[((at + 1) << shift) - 1],
    );
    const sizes = new Int32Array(cuts.length + 1);
    let [listed, squares] = [0, 0];
    for (const stretch of stretches) {
      stretch.from >>= shift;
      stretch.to >>= shift;
      for (let slot = stretch.from; slot <= stretch.to; slot++, listed++)
        squares += 2 * sizes[slot]++ + 1;
    }
    return { column, cuts, stretches, rest, left: rest.length + squares / Math.max(1, listed) };
  }
}

/** Of one box in one column: from `low` to below `high`, which the children `from` to `to` see. */
interface Stretch {
  box: number;
  low: number;
  high: number;
  from: number;
  to: number;
}

interface Split {
  column: number;
  cuts: number[];
  stretches: Stretch[];
  rest: number[];
  /** How many boxes a search has left on average. */
  left: number;
}

const NUMBER = new Float64Array(1);
const BITS = new BigInt64Array(NUMBER.buffer);

/** The end that follows a number. */
export function nextNumber(value: number): number {
  NUMBER[0] = value + 0;
  BITS[0] += value < 0 ? -1n : 1n;
  return NUMBER[0];
}
