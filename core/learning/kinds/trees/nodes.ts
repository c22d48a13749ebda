// The trees as a model file holds them, and laid out for walking. Exports embed this file.

/** Trees add their leaves' values to margins, which become the outputs. */
export interface TreesBody {
  /** The margins before any tree. Two classes have one, the log-odds of the second. */
  start: number[];
  /** The features that splits ask about are the inputs, and then these. */
  views: View[];
  trees: Tree[];
  /** An output is this function of its margin, plus its shift. */
  link?: { name: "exp" | "logistic"; shifts?: number[] };
  /** The library that trained it. XGBoost rounds each sum to single precision. */
  source?: "LightGBM" | "XGBoost";
}

export interface View {
  input: number;
  /** A number for each category and one for a gap; the whole part; or the value, with 0 as a gap. */
  reads: number[] | "whole" | "nonzero";
}

export interface Tree {
  /** The one margin that it adds to. Otherwise each leaf has a value for every margin. */
  margin?: number;
  /** A node, its left side, then its right. A split is 2 × its feature, plus 1 if gaps go left. */
  nodes: number[];
  /** For each split, what goes left: values up to a number, or those of an ascending list. */
  cuts: (number | number[])[];
  values: number[];
  /** For each leaf, how much of the training rows reached it. */
  covers: number[];
}

export const LEAF = -1;
/** LightGBM takes anything this small for 0. */
export const NEARLY_ZERO = Math.fround(1e-35);

/** The nodes of all trees. A split's right side follows its left, and a leaf is its own left side. */
export interface Nodes {
  roots: Int32Array;
  lefts: Int32Array;
  /** As in `Tree.nodes`, and 0 for a leaf. */
  asks: Int32Array;
  /** NaN where the cut is a list. */
  limits: Float64Array;
  lists: Map<number, number[]>;
  /** A leaf's position among those of its tree. */
  leaves: Int32Array;
}

export function layOut(trees: readonly Tree[]): Nodes {
  const count = trees.reduce((total, { nodes }) => total + nodes.length, 0);
  const roots = new Int32Array(trees.length);
  const [lefts, asks, leaves] = [0, 1, 2].map(() => new Int32Array(count));
  const limits = new Float64Array(count).fill(Infinity);
  const lists = new Map<number, number[]>();
  let free = 0;
  trees.forEach(({ nodes, cuts }, index) => {
    const waiting = [(roots[index] = free++)];
    let [leaf, split] = [0, 0];
    for (const ask of nodes) {
      const node = waiting.pop()!;
      if (ask === LEAF) {
        lefts[node] = node;
        leaves[node] = leaf++;
        continue;
      }
      const cut = cuts[split++];
      asks[node] = ask;
      limits[node] = typeof cut === "number" ? cut : NaN;
      if (typeof cut !== "number") lists.set(node, cut);
      lefts[node] = free;
      waiting.push(free + 1, free);
      free += 2;
    }
  });
  return { roots, lefts, asks, limits, lists, leaves };
}

/** Takes one row at a time down the trees. */
export class Walker {
  /** Each feature twice: with a gap as +∞, and as −∞. */
  private readonly features: Float64Array;
  private readonly lefts: Int32Array;
  private readonly asks: Int32Array;
  private readonly limits: Float64Array;
  /** The lists in a row, each after its length, and where each node's begins. */
  private readonly members: Float64Array;
  private readonly listStarts: Int32Array;

  constructor(
    inputs: number,
    private readonly views: readonly View[],
    { lefts, asks, limits, lists }: Nodes,
  ) {
    this.features = new Float64Array(2 * (inputs + views.length));
    [this.lefts, this.asks, this.limits] = [lefts, asks, limits];
    this.listStarts = new Int32Array(lefts.length);
    const members: number[] = [];
    for (const [node, list] of lists) {
      this.listStarts[node] = members.push(list.length);
      for (const member of list) members.push(member);
    }
    this.members = Float64Array.from(members);
  }

  take(values: Float64Array): void {
    const { features, views } = this;
    const inputs = features.length / 2 - views.length;
    for (let index = 0; index < inputs + views.length; index++) {
      const value = index < inputs ? values[index] : read(views[index - inputs], values);
      const isGap = Number.isNaN(value);
      features[2 * index] = isGap ? Infinity : value;
      features[2 * index + 1] = isGap ? -Infinity : value;
    }
  }

  /** The side of a split that the row goes to, or a leaf itself. */
  next(node: number): number {
    const value = this.features[this.asks[node]];
    const limit = this.limits[node];
    return this.lefts[node] + (limit === limit ? +(value > limit) : this.sideInList(node, value));
  }

  private sideInList(node: number, value: number): number {
    const { members } = this;
    let low = this.listStarts[node];
    for (let end = low + members[low - 1]; low < end;) {
      const middle = (low + end) >> 1;
      if (members[middle] === value) return 0;
      if (members[middle] < value) low = middle + 1;
      else end = middle;
    }
    return +(value !== -Infinity);
  }
}

function read({ input, reads }: View, values: Float64Array): number {
  const value = values[input];
  if (typeof reads !== "string") return reads[Number.isNaN(value) ? reads.length - 1 : value];
  if (reads === "whole") return Math.trunc(value);
  return Math.abs(value) <= NEARLY_ZERO ? NaN : value;
}

export function linked(name: "exp" | "logistic", margin: number): number {
  return name === "exp" ? Math.exp(margin) : 1 / (1 + Math.exp(-margin));
}

/** Writes the outputs for one row's margins. Of two classes, the first's output stays 0. */
export function writeOutputs(
  link: TreesBody["link"],
  margins: ArrayLike<number>,
  outputs: Float64Array,
): void {
  const first = outputs.length - margins.length;
  for (let at = 0; at < margins.length; at++) {
    outputs[first + at] = link
      ? linked(link.name, margins[at]) + (link.shifts?.[at] ?? 0)
      : margins[at];
  }
}
