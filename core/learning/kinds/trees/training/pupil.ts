import { clamp } from "../../../../base";
import type { Split } from "../../../dataset/splits";
import type { Address, Arena } from "../../../kernels/arena";
import type { Recipe } from "../../kind";
import type { Boosters } from "../kernels/kernels";
import { LEAF, type Tree, type TreesBody, type View, writeOutputs } from "../nodes";
import type { TreesSettings } from "../settings";
import { GAP } from "./bins";
import type { Feature } from "./features";
import type { Targets } from "./targets";

export interface Lesson {
  boosters: Boosters;
  targets: Targets;
  recipe: Recipe<TreesSettings>;
  inputCount: number;
  /** The most rounds in one step. */
  step: number;
}

const padded = (rows: number): number => 16 * Math.ceil(rows / 16);

/** One model in the kernels' memory, and what its rounds leave there; see assembly/booster.ts. */
export class Pupil {
  /** The sums of the rows' weights. */
  readonly weights = { training: 0, held: 0 };
  private readonly arena: Arena;
  private readonly start: number[];
  private readonly mostLeaves: number;
  private readonly treeWords: number;
  private readonly roundWords: number;
  private readonly rounds: Address;
  private readonly features: Omit<Feature, "bins">[];
  private readonly grown: Int32Array[] = [];
  private heldScores?: Float32Array;

  constructor(
    private readonly lesson: Lesson,
    readonly split: Split,
    features: Feature[],
    seed: number,
  ) {
    const { boosters, targets, recipe } = lesson;
    const { training, held } = split;
    const arena = (this.arena = boosters.arena);
    const heldFrom = padded(training.length);
    const pitch = heldFrom + padded(held.length);
    const outputs = targets.count;
    const fill = (to: Uint8Array | Float32Array, from: (row: number) => number): void => {
      for (let at = 0; at < training.length; at++) to[at] = from(training[at]);
      for (let at = 0; at < held.length; at++) to[heldFrom + at] = from(held[at]);
    };

    this.features = features.map(({ input, reads, limits, binCount, usualBin }) => ({
      input,
      reads,
      limits,
      binCount,
      usualBin,
    }));
    const table = arena.allocate(4 * features.length);
    features.forEach(({ bins, binCount, limits, usualBin }, index) => {
      const column = arena.allocate(pitch / 4);
      pick(bins, training, arena.bytes(column, heldFrom));
      pick(bins, held, arena.bytes(column + heldFrom, held.length));
      arena.integers(table + 16 * index, 4).set([column, binCount, Number(!limits), usualBin]);
    });

    const [weights, truth, scores] = [1, outputs, outputs].map((count) =>
      arena.allocate(count * pitch),
    );
    const weightOf = arena.floats(weights, pitch);
    fill(weightOf, targets.weightOf);
    weightOf.forEach((weight, at) => (this.weights[at < heldFrom ? "training" : "held"] += weight));
    this.start = Array.from({ length: outputs }, (_, margin) => {
      const own = arena.floats(truth + 4 * margin * pitch, pitch);
      fill(own, (row) => targets.truthOf(row, margin));
      let total = 0;
      for (let at = 0; at < heldFrom; at++) total += own[at] * weightOf[at];
      const start = targets.marginOf(total / this.weights.training);
      arena.floats(scores + 4 * margin * pitch, pitch).fill(start);
      return start;
    });

    this.mostLeaves = recipe.leaves;
    this.treeWords = this.mostLeaves * (5 + outputs);
    this.roundWords = this.treeWords + outputs * (pitch - heldFrom);
    this.rounds = arena.allocate(lesson.step * this.roundWords);
    boosters.add({
      ...{ rows: training.length, heldFrom, pitch, outputs, loss: targets.loss },
      ...{ features: table, featureCount: features.length, truth, scores, weights },
      rounds: this.rounds,
      roundSize: 4 * this.roundWords,
      mostLeaves: this.mostLeaves,
      mostDepth: recipe.depth,
      isSymmetric: Number(recipe.growth === "symmetric"),
      mostBins: recipe.bins,
      leafRows: recipe.leafRows,
      choiceCount: Math.min(
        features.length,
        4 * Math.ceil((recipe.columnShare * features.length) / 4),
      ),
      sampledUpTo: clamp(Math.round(256 * recipe.rowShare) - 1, 0, 255),
      seed,
      shrinkage: recipe.shrinkage,
      penalty: recipe.leafPenalty,
    });
  }

  /** The summed losses after a round of the latest step. */
  lossesAt(round: number): Float32Array {
    return this.arena.floats(this.addressOf(round), 2);
  }

  keepTree(round: number): void {
    this.grown.push(this.arena.integers(this.addressOf(round), this.treeWords).slice());
  }

  keepHeldScores(round: number): void {
    const { treeWords, roundWords } = this;
    const scores = this.arena.floats(this.addressOf(round) + 4 * treeWords, roundWords - treeWords);
    this.heldScores = scores.slice();
  }

  /** Writes the held rows' outputs, as of the round whose scores were kept. */
  writeHeldOutputs(outputs: Float64Array, width: number): void {
    const { link, offsets } = this.lesson.targets;
    const rows = this.split.held.length;
    for (let row = 0; row < rows; row++) {
      const margins = offsets.map(
        (offset, at) => offset + (this.heldScores?.[at * padded(rows) + row] ?? this.start[at]),
      );
      writeOutputs(link, margins, outputs.subarray(row * width, (row + 1) * width));
    }
  }

  /** The body of the first `count` trees that were kept. */
  body(count: number): TreesBody {
    const { targets, inputCount } = this.lesson;
    const views: View[] = [];
    const places = new Map<object, number>();
    const placeOf = (feature: Omit<Feature, "bins">): number => {
      const { input, reads } = feature;
      if (reads && !places.has(feature))
        places.set(feature, inputCount + views.push({ input, reads }) - 1);
      return places.get(feature) ?? input;
    };
    return {
      start: this.start.map((margin, at) => margin + targets.offsets[at]),
      views,
      trees: this.grown.slice(0, count).map((words) => this.treeOf(words, placeOf)),
      ...(targets.link && { link: targets.link }),
    };
  }

  private treeOf(words: Int32Array, placeOf: (feature: Omit<Feature, "bins">) => number): Tree {
    const { mostLeaves } = this;
    const floats = new Float32Array(words.buffer);
    const tree: Tree = { nodes: [], cuts: [], values: [], covers: [] };
    // For each leaf, those that were split off it, the earliest last.
    const offshoots = Array.from({ length: words[2] }, (): number[] => []);
    for (let leaf = words[2] - 1; leaf > 0; leaf--) offshoots[words[4 * leaf]].push(leaf);
    for (const waiting = [0]; waiting.length > 0;) {
      const leaf = waiting.pop()!;
      const right = offshoots[leaf].pop();
      if (right === undefined) {
        tree.nodes.push(LEAF);
        tree.covers.push(words[4 * mostLeaves + leaf]);
        for (let at = 5 * mostLeaves + leaf; at < words.length; at += mostLeaves) {
          tree.values.push(Math.round(floats[at] * 1e6) / 1e6);
        }
        continue;
      }
      const feature = this.features[words[4 * right + 1]];
      const low = words[4 * right + 2];
      const gapsGoLeft = low === GAP;
      const lastBin = words[4 * right + 3] - Number(gapsGoLeft);
      tree.nodes.push(2 * placeOf(feature) + Number(gapsGoLeft));
      if (!feature.limits) tree.cuts.push(gapsGoLeft ? [] : [low]);
      else tree.cuts.push(feature.limits[lastBin] ?? (lastBin < 0 ? -1 : 1) * Number.MAX_VALUE);
      waiting.push(right, leaf);
    }
    return tree;
  }

  private addressOf(round: number): Address {
    return this.rounds + 4 * round * this.roundWords;
  }
}

function pick(bins: Uint8Array, rows: Int32Array, to: Uint8Array): void {
  for (let at = 0; at < rows.length; at++) to[at] = bins[rows[at]];
}
