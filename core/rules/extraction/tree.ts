import { type Binned, binFeature, type Feature } from "./bins";

/** What the tree is to predict. A class is a vector with a single 1, so one measure serves both. */
export type Targets =
  | { kind: "classes"; width: number; classes: Int32Array }
  | { kind: "numbers"; width: number; numbers: Float64Array };

export interface Samples {
  features: Feature[];
  targets: Targets;
  weights: Float64Array;
  /** The rows from this one on are made up. A leaf that only they reach is not worth a rule. */
  realRows: number;
}

/** Rows go left if their value is at most `value`, or is that category. */
export interface Split {
  feature: number;
  value: number;
  missingGoesLeft: boolean;
}

export interface TreeNode {
  /** The weighted mean of the targets. */
  mean: number[];
  branch?: Split & { left: TreeNode; right: TreeNode };
}

interface Candidate {
  node: TreeNode;
  rows: number[];
  best: (Split & { gain: number; bin: number }) | undefined;
}

/** A split must explain this share of all variation to be worth a rule. */
const LEAST_GAIN = 0.001;

/** Grows a tree on some rows, always by the split that lowers squared error most. */
export function fitTree(samples: Samples, rows: number[], mostLeaves: number): TreeNode {
  const binned = samples.features.map((feature) => binFeature(feature, rows));
  const open = (part: number[]): Candidate => {
    const total = sumsOf(samples, part, 1, () => 0);
    const mean = Array.from(total.subarray(1), (sum) => sum / total[0]);
    return { node: { mean }, rows: part, best: bestSplit(samples, binned, part, total) };
  };
  const leaves = [open(rows)];
  const root = leaves[0].node;
  const least = LEAST_GAIN * (leaves[0].best?.gain ?? 0);
  const gainOf = (leaf: Candidate): number => leaf.best?.gain ?? 0;
  // Splits that change no answer are merged, and leave room for others.
  for (let splits = 0; splits < 4 * mostLeaves; splits++) {
    const [leaf] = leaves.sort((a, b) => gainOf(b) - gainOf(a));
    if (!leaf.best || leaf.best.gain <= least) break;
    const { best } = leaves.shift()!;
    const [left, right] = partition(binned[best!.feature], leaf.rows, best!).map(open);
    leaf.node.branch = { ...best!, left: left.node, right: right.node };
    if (countLeaves(merged(root, samples.targets)) > mostLeaves) delete leaf.node.branch;
    else leaves.push(left, right);
    if (leaves.length === 0) break;
  }
  const real = rows.filter((row) => row < samples.realRows);
  const reached = new Set(real.map((row) => leafFor(root, samples.features, row)));
  return merged(onlyReached(root, reached)!, samples.targets);
}

function onlyReached(node: TreeNode, reached: Set<TreeNode>): TreeNode | undefined {
  const { mean, branch } = node;
  if (!branch) return reached.has(node) ? node : undefined;
  const [left, right] = [onlyReached(branch.left, reached), onlyReached(branch.right, reached)];
  return left && right ? { mean, branch: { ...branch, left, right } } : (left ?? right);
}

export function leafFor(tree: TreeNode, features: readonly Feature[], row: number): TreeNode {
  let node = tree;
  while (node.branch) {
    const { feature, value, missingGoesLeft, left, right } = node.branch;
    const own = features[feature].values[row];
    const passes = features[feature].categorical ? own === value : own <= value;
    node = (Number.isNaN(own) ? missingGoesLeft : passes) ? left : right;
  }
  return node;
}

export function classOf({ mean }: TreeNode): number {
  return mean.reduce((best, share, at) => (share > mean[best] ? at : best), 0);
}

function countLeaves({ branch }: TreeNode): number {
  return branch ? countLeaves(branch.left) + countLeaves(branch.right) : 1;
}

function merged(node: TreeNode, targets: Targets): TreeNode {
  if (!node.branch || targets.kind === "numbers") return node;
  const [left, right] = [merged(node.branch.left, targets), merged(node.branch.right, targets)];
  if (!left.branch && !right.branch && classOf(left) === classOf(right)) return { mean: node.mean };
  return { mean: node.mean, branch: { ...node.branch, left, right } };
}

/** For each group: its weight, and then the weighted sum of each target. */
function sumsOf(
  { targets, weights }: Samples,
  rows: number[],
  groups: number,
  groupOf: (row: number) => number,
): Float64Array {
  const { width } = targets;
  const sums = new Float64Array(groups * (width + 1));
  for (const row of rows) {
    const start = groupOf(row) * (width + 1);
    sums[start] += weights[row];
    if (targets.kind === "classes") sums[start + 1 + targets.classes[row]] += weights[row];
    else
      for (let at = 0; at < width; at++)
        sums[start + 1 + at] += weights[row] * targets.numbers[row * width + at];
  }
  return sums;
}

function bestSplit(
  samples: Samples,
  binned: Binned[],
  rows: number[],
  total: Float64Array,
): Candidate["best"] {
  const size = total.length;
  let best: Candidate["best"];
  binned.forEach(({ bins, edges, categorical }, feature) => {
    const sums = sumsOf(samples, rows, edges.length + 2, (row) => bins[row]);
    const missing = sums.subarray(-size);
    const left = new Float64Array(size);
    edges.forEach((value, bin) => {
      if (sums[bin * size] === 0) return;
      for (let at = 0; at < size; at++)
        left[at] = (categorical ? 0 : left[at]) + sums[bin * size + at];
      // With nothing to go by, a missing value follows the larger side.
      for (const missingGoesLeft of missing[0] > 0 ? [false, true] : [left[0] > total[0] / 2]) {
        const gain = gainOf(total, left, missingGoesLeft ? missing : undefined);
        if (gain > (best?.gain ?? 1e-9)) best = { feature, value, missingGoesLeft, gain, bin };
      }
    });
  });
  return best;
}

function gainOf(total: Float64Array, left: Float64Array, extra: Float64Array | undefined): number {
  const leftWeight = left[0] + (extra?.[0] ?? 0);
  const rightWeight = total[0] - leftWeight;
  if (rightWeight < 1e-6) return 0;
  let apart = 0;
  for (let at = 1; at < total.length; at++) {
    const sum = left[at] + (extra?.[at] ?? 0);
    const difference = sum / leftWeight - (total[at] - sum) / rightWeight;
    apart += difference * difference;
  }
  return (apart * leftWeight * rightWeight) / total[0];
}

function partition(
  { bins, edges, categorical }: Binned,
  rows: number[],
  split: Split & { bin: number },
): number[][] {
  const sides: number[][] = [[], []];
  for (const row of rows) {
    const passes = categorical ? bins[row] === split.bin : bins[row] <= split.bin;
    sides[(bins[row] > edges.length ? split.missingGoesLeft : passes) ? 0 : 1].push(row);
  }
  return sides;
}
