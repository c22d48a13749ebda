// The columns of bins that trees are grown on.
import { countTo, type Random } from "../../../../base";
import type { Split } from "../../../dataset/splits";
import type { CategoryInput, ModelInput } from "../../../model/model";
import type { View } from "../nodes";
import { T } from "../tune";
import { fitLimits, GAP, MOST_BINS, writeBins } from "./bins";
import type { Targets } from "./targets";

export interface Feature {
  input: number;
  /** The view of a category that it is. */
  reads?: View["reads"];
  /** Between its bins. Without them, each bin is a category. */
  limits?: number[];
  binCount: number;
  /** Where training saw no gap, a gap goes as this bin does. */
  usualBin: number;
  /** By the dataset's row. */
  bins: Uint8Array;
}

/** The most outputs whose means by category become features. */
const MOST_MEANS = 16;

function ordered(
  input: number,
  values: Float64Array,
  fitted: Int32Array,
  all: Int32Array,
  usual: number,
): Feature {
  const limits = fitLimits(values, fitted);
  const bins = new Uint8Array(values.length);
  writeBins(values, all, limits, bins);
  const usualBin = limits.filter((limit) => limit < usual).length;
  return { input, limits, binCount: limits.length + 1, usualBin, bins };
}

/** An input as it is. It says nothing of the truth, so every split of the rows can use it. */
export function plainFeature(
  inputs: readonly ModelInput[],
  index: number,
  values: Float64Array,
  rows: Int32Array,
  all: Int32Array,
): Feature {
  const input = inputs[index];
  if (input.type !== "category") return ordered(index, values, rows, all, input.median);
  // Categories come commonest first. The rarest share a bin, which no split may name.
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < bins.length; row++) {
    bins[row] = Number.isNaN(values[row]) ? GAP : Math.min(values[row], MOST_BINS - 1);
  }
  return {
    input: index,
    binCount: Math.min(input.categories.length, MOST_BINS),
    usualBin: 0,
    bins,
  };
}

/**
 * Orders a column's categories by their mean truth, and by their size. A training row has the mean
 * of the rows before it in a shuffle, so that its own truth does not show through.
 */
export function categoryFeatures(
  input: CategoryInput,
  index: number,
  values: Float64Array,
  { training, held }: Split,
  targets: Targets,
  random: Random,
): Feature[] {
  const gap = input.categories.length;
  if (gap < T("leastCat", 3)) return [];
  const all = countTo(values.length);
  const placeOf = (row: number): number => (Number.isNaN(values[row]) ? gap : values[row]);
  const coded = new Float64Array(values.length);
  const view = (codes: Float64Array, rows: Int32Array): Feature => {
    const reads = Array.from(codes, (code) => Number(code.toPrecision(4)));
    for (const row of rows) coded[row] = reads[placeOf(row)];
    return { ...ordered(index, coded, training, all, 0), reads };
  };
  const sizes = new Float64Array(gap + 1);
  const shuffled = random.shuffle(training.slice());
  const PRIOR = T("prior", 1);
  const means = Array.from({ length: Math.min(targets.count, MOST_MEANS) }, (_, margin) => {
    const usual =
      training.reduce((sum, row) => sum + targets.truthOf(row, margin), 0) / training.length;
    const sums = new Float64Array(gap + 1);
    const meanAt = (place: number): number => sums[place] / (sizes[place] + PRIOR);
    sizes.fill(0);
    for (const row of shuffled) {
      const place = placeOf(row);
      coded[row] = meanAt(place);
      sums[place] += targets.truthOf(row, margin) - usual;
      sizes[place]++;
    }
    const between = sums.reduce((total, sum, place) => total + sum * meanAt(place), 0);
    const variance =
      training.reduce((total, row) => total + (targets.truthOf(row, margin) - usual) ** 2, 0) /
      training.length;
    const isPlain = between > T("F", 5) * gap * variance || gap <= T("plainCats", 0);
    return view(
      sums.map((_, place) => meanAt(place)),
      isPlain ? all : held,
    );
  });
  if (gap < T("countCat", 10)) return means;
  // A new row is one more of its category, as each training row is.
  for (const row of training) coded[row] = sizes[placeOf(row)] - 1;
  return [...means, view(sizes, held)];
}
