import { countUpTo } from "../../../base";
import { RuleList } from "../../runtime/ruleList";

/**
 * Boxes lie one after another in one array, and each is known by where it starts. It has `HEAD`
 * numbers: where it ends, and two of its owner's. For each column that it limits follow the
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
/** How many nodes `near` visits for a point, on average. */
const MOST_NEAR = 8;

// The tree lies in one array too. A link is a box, or `NOTHING`, or the complement of a node's start.
const NOTHING = -1;
/** A node has the column that it is split by, or `UNSPLIT` or `LEAF`, and its first box. */
const COLUMN = 0;
const FIRST = 1;
const COUNT = 2;
const BODY = 3;
const REST = 4;
const SCALE = 5;
const NODE = 6;
const UNSPLIT = -2;
const LEAF = -1;
/**
 * A leaf's body lists its boxes. That of a split node has a slot for each stretch of the column:
 * where it begins, its link, and a guide. Cut the span of the beginnings into as many equal steps:
 * the guide of slot `n` is the last slot to begin before step `n`. `REST` links to the boxes that
 * do not tell the stretches apart.
 */
const BEGIN = 0;
const LINK = 1;
const GUIDE = 2;
const SLOT = 3;

interface Unsplit {
  boxes: number[];
  /** For each column, the least number that can arrive here, and the first that cannot. */
  bounds: readonly number[];
}

/** Finds the boxes that hold a point. A point's NaN is in no box that limits its column. */
export class BoxIndex {
  private tree = new Float64Array(64);
  private used = 1;
  private readonly unsplit = new Map<number, Unsplit>();
  private root: number | undefined;
  private listed = 0;
  // The search under way.
  private point: readonly number[] = [];
  private after = 0;
  private before = 0;
  private wantsAll = false;
  private all: number[] | undefined;
  /** For `near`: the nodes to visit, each for a point. The sum keeps V8 from leaving reads out. */
  private readonly abreast = {
    nodes: new RuleList(),
    owners: new RuleList(),
    boxes: new RuleList(),
    sum: 0,
  };

  constructor(
    private readonly data: Float64Array,
    private readonly boxes: number[],
    private readonly columnCount: number,
    /** The bits of the columns that limit nothing. */
    private readonly ignored: number,
    /** It is only asked for the first box, of points without NaN. So it leaves out what earlier boxes hide. */
    private readonly isFront = false,
  ) {}

  /** The first box after `after` that holds the point, or −1. */
  next(point: readonly number[], after: number): number {
    this.search(point, after, false);
    return this.before === this.data.length ? -1 : this.before;
  }

  /** In their order. */
  holding(point: readonly number[]): number[] {
    this.search(point, -1, true);
    const all = this.all ?? [];
    return all.length > 1 ? all.sort((a, b) => a - b) : all;
  }

  /**
   * Takes some points down the tree abreast, and gives boxes that their searches are likely to come to.
   * `points` has them column by column.
   */
  near(points: readonly number[], count: number): RuleList {
    const { tree } = this;
    const { nodes, owners, boxes } = this.abreast;
    nodes.count = owners.count = boxes.count = 0;
    const follow = (link: number, point: number): void => {
      if (link > NOTHING) boxes.add(link);
      if (link >= NOTHING) return;
      nodes.add(~link);
      owners.add(point);
    };
    for (let point = 0; point < count; point++) follow(this.root ?? NOTHING, point);
    for (let from = 0, to; from < (to = Math.min(nodes.count, MOST_NEAR * count)); from = to) {
      let sum = 0;
      for (let at = from; at < to; at++) {
        const node = nodes.items[at];
        const column = tree[node + COLUMN] | 0;
        const step = column < 0 ? 0 : stepOf(tree, node, points[column * count + owners.items[at]]);
        sum += tree[(tree[node + BODY] | 0) + SLOT * step + (column < 0 ? 0 : SLOT)];
      }
      this.abreast.sum = sum;
      for (let at = from; at < to; at++) {
        const [node, point] = [nodes.items[at], owners.items[at]];
        const column = tree[node + COLUMN] | 0;
        if (column === LEAF) {
          for (let each = 0; each < LEAF_SIZE; each++)
            follow(tree[(tree[node + BODY] | 0) + each] | 0, point);
        } else if (column !== UNSPLIT) {
          follow(childOf(tree, node, points[column * count + point]), point);
          follow(tree[node + REST] | 0, point);
        }
      }
    }
    return boxes;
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

  private search(point: readonly number[], after: number, wantsAll: boolean): void {
    this.point = point;
    this.after = after;
    this.before = this.data.length;
    this.wantsAll = wantsAll;
    this.all = undefined;
    this.visit((this.root ??= this.plant()));
  }

  private plant(): number {
    const { boxes, columnCount, ignored } = this;
    const bounds = Array.from({ length: 2 * columnCount }, (_, at) => (at % 2 ? 1 : -1) / 0);
    const root = this.linkTo(boxes, bounds);
    for (const node of this.unsplit.keys()) {
      if (ignored !== 0 || this.listed > EARLY_ROOM * boxes.length) break;
      this.split(node);
    }
    return root;
  }

  private visit(link: number): void {
    while (link < NOTHING) {
      const node = ~link;
      if (this.tree[node + FIRST] >= this.before) return;
      if (this.tree[node + COLUMN] === UNSPLIT) this.split(node);
      const { tree } = this;
      const column = tree[node + COLUMN] | 0;
      if (column === LEAF) {
        const end = (tree[node + BODY] + tree[node + COUNT]) | 0;
        let at = tree[node + BODY] | 0;
        if (this.after >= 0) at = countUpTo(tree, this.after, at, end);
        for (; at < end && tree[at] < this.before; at++) this.offer(tree[at] | 0);
        return;
      }
      const key = this.point[column];
      const rest = tree[node + REST] | 0;
      link = key === key ? childOf(tree, node, key) : NOTHING;
      if (rest === NOTHING) continue;
      this.visit(link);
      link = rest;
    }
    if (link > this.after) this.offer(link);
  }

  private offer(box: number): void {
    if (box >= this.before || !this.holds(box, this.point)) return;
    if (!this.wantsAll) this.before = box;
    else if (this.all) this.all.push(box);
    else this.all = [box];
  }

  private take(size: number): number {
    if (this.used + size > this.tree.length) {
      const larger = new Float64Array(2 * (this.used + size));
      larger.set(this.tree);
      this.tree = larger;
    }
    return (this.used += size) - size;
  }

  private linkTo(boxes: number[], bounds: readonly number[]): number {
    if (boxes.length < 2) return boxes[0] ?? NOTHING;
    const node = this.take(NODE);
    this.tree[node + COLUMN] = UNSPLIT;
    this.tree[node + FIRST] = boxes[0];
    this.unsplit.set(node, { boxes, bounds });
    if (boxes.length <= LEAF_SIZE) this.split(node);
    return ~node;
  }

  /** By the column that leaves a search the fewest boxes. */
  private split(node: number): void {
    const unsplit = this.unsplit.get(node)!;
    const { boxes, bounds } = unsplit;
    this.unsplit.delete(node);
    const isSplit = boxes.length > LEAF_SIZE && this.listed <= ROOM * this.boxes.length;
    let best: Split | undefined;
    for (let column = 0; isSplit && column < this.columnCount; column++) {
      const split = this.ignored & (1 << column) ? undefined : this.splitBy(column, unsplit);
      if (split && (!best || split.left < best.left)) best = split;
      if (best && best.left <= LEAF_SIZE) break;
    }
    if (!best) {
      const body = this.take(boxes.length);
      this.tree.set(boxes, body);
      return this.tree.set([LEAF, boxes[0], boxes.length, body], node);
    }
    const { column, cuts, stretches } = best;
    const groups = Array.from({ length: cuts.length + 1 }, (): number[] => []);
    for (const { box, from, to } of stretches) {
      for (let slot = from; slot <= to; slot++)
        if (groups[slot].at(-1) !== box) groups[slot].push(box);
      this.listed += to - from + 1;
    }
    // An empty stretch goes with the one before, whose boxes its points will not fit.
    const slots = groups.flatMap((group, at) => (group.length > 0 || at === 0 ? at : []));
    const body = this.take(SLOT * (slots.length + 1));
    slots.forEach((at, slot) => {
      const inner = groups[at].length > LEAF_SIZE ? bounds.slice() : [];
      inner[2 * column] = cuts[at - 1] ?? bounds[2 * column];
      inner[2 * column + 1] = cuts[at] ?? bounds[2 * column + 1];
      const link = this.linkTo(groups[at], inner);
      this.tree[body + SLOT * slot + BEGIN] = inner[2 * column];
      this.tree[body + SLOT * slot + LINK] = link;
    });
    const rest = this.linkTo(best.rest, bounds);
    const { tree } = this;
    const scale = slots.length / (tree[body + SLOT * (slots.length - 1)] - tree[body + SLOT]);
    tree.set(
      [column, boxes[0], slots.length, body, rest, Number.isFinite(scale) ? scale : 0],
      node,
    );
    for (let step = 0, slot = 0; step <= slots.length; step++) {
      while (slot + 1 < slots.length && stepOf(tree, node, tree[body + SLOT * (slot + 1)]) < step)
        slot++;
      tree[body + SLOT * step + GUIDE] = slot;
    }
  }

  /** Whether a box holds all that is within the bounds, as far as the other columns go. */
  private fills(box: number, bounds: readonly number[], but: number): boolean {
    const { data } = this;
    for (let at = box + HEAD; at < data[box];) {
      const [column, mark, from] = [data[at], data[at + 1], at + 2];
      at = from + (mark >> 1);
      if (column === but) continue;
      const next = countUpTo(data, bounds[2 * column], from, at);
      const isInside = ((next - from + mark) & 1) === 1;
      if (!isInside || (next < at && data[next] < bounds[2 * column + 1])) return false;
    }
    return true;
  }

  private splitBy(column: number, { boxes, bounds }: Unsplit): Split | undefined {
    const { data } = this;
    const [least, most] = [bounds[2 * column], bounds[2 * column + 1]];
    const rest: number[] = [];
    const stretches: Stretch[] = [];
    const ends: number[] = [];
    // What the boxes so far leave in sight. Only thresholds, which reach an edge of it, narrow it.
    let [floor, ceiling] = [least, most];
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
      const hides = this.isFront && this.fills(box, bounds, column);
      for (let start = least; start < most; isInside = !isInside) {
        const end = next < last ? Math.min(data[next++], most) : most;
        const [low, high] = [Math.max(start, floor), Math.min(end, ceiling)];
        start = end;
        if (!isInside || low >= high) continue;
        stretches.push({ box, low, high, from: 0, to: 0 });
        if (low > least) ends.push(low);
        if (high < most) ends.push(high);
        if (hides && low === floor) floor = high;
        else if (hides && high === ceiling) ceiling = low;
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

function stepOf(tree: Float64Array, node: number, key: number): number {
  const step = (key - tree[(tree[node + BODY] | 0) + SLOT + BEGIN]) * tree[node + SCALE];
  return step > 0 ? Math.min(step, tree[node + COUNT] - 1) | 0 : 0;
}

function childOf(tree: Float64Array, node: number, key: number): number {
  const body = tree[node + BODY] | 0;
  const guide = body + SLOT * stepOf(tree, node, key) + GUIDE;
  let low = tree[guide] | 0;
  for (let high = tree[guide + SLOT] | 0; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (tree[body + SLOT * middle + BEGIN] <= key) low = middle;
    else high = middle - 1;
  }
  return tree[body + SLOT * low + LINK] | 0;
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
