// The columns of bins that trees are grown on.
import { countTo, type Random } from "../../../../base";
import type { Split } from "../../../dataset/splits";
import type { CategoryInput, ModelInput } from "../../../model/model";
import type { View } from "../nodes";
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
/** The means of so few categories cannot give a row's truth away. */
const FEW_CATEGORIES = 4;
/** With this many, how common a category is becomes a feature too. */
const MANY_CATEGORIES = 40;

function ordered(input: number, values: Float64Array, rows: Int32Array, usual: number): Feature {
  const limits = fitLimits(values, rows);
  const bins = new Uint8Array(values.length);
  writeBins(values, limits, bins);
  const usualBin = limits.filter((limit) => limit < usual).length;
  return { input, limits, binCount: limits.length + 1, usualBin, bins };
}

/** An input as it is, if it fits in bins. It says nothing of the truth, so it serves every split. */
export function plainFeatures(
  input: ModelInput,
  index: number,
  values: Float64Array,
  rows: Int32Array,
): Feature[] {
  if (input.type !== "category") return [ordered(index, values, rows, input.median)];
  const binCount = input.categories.length;
  if (binCount > MOST_BINS) return [];
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < bins.length; row++)
    bins[row] = Number.isNaN(values[row]) ? GAP : values[row];
  return [{ input: index, binCount, usualBin: 0, bins }];
}

/**
 * Orders a column's categories by their mean truth, drawn towards that of all rows. Where a row's own
 * truth would show through, it trains with the mean of the rows before it in a shuffle instead.
 */
export function categoryFeatures(
  { categories }: CategoryInput,
  index: number,
  values: Float64Array,
  { training, held }: Split,
  targets: Targets,
  random: Random,
): Feature[] {
  const count = categories.length;
  if (count <= 2) return [];
  const placeOf = (row: number): number => (Number.isNaN(values[row]) ? count : values[row]);
  const coded = new Float64Array(values.length);
  /** `coded` has the training rows' values already, unless they are to have the codes too. */
  const view = (codes: Float64Array, isForAll: boolean): Feature => {
    const reads = Array.from(codes, (code) => Number(code.toPrecision(4)));
    for (const rows of isForAll ? [training, held] : [held]) {
      for (const row of rows) coded[row] = reads[placeOf(row)];
    }
    return { ...ordered(index, coded, training, 0), reads };
  };
  const shuffled = random.shuffle(training.slice());
  const sizes = new Float64Array(count + 1);
  const means = Array.from(countTo(Math.min(targets.count, MOST_MEANS)), (margin) => {
    const usual =
      training.reduce((sum, row) => sum + targets.truthOf(row, margin), 0) / training.length;
    const sums = new Float64Array(count + 1);
    const meanAt = (place: number): number => sums[place] / (sizes[place] + 1);
    let squares = 0;
    sizes.fill(0);
    for (const row of shuffled) {
      const place = placeOf(row);
      const apart = targets.truthOf(row, margin) - usual;
      coded[row] = meanAt(place);
      sums[place] += apart;
      sizes[place]++;
      squares += apart * apart;
    }
    const explained = sums.reduce((total, sum, place) => total + sum * meanAt(place), 0) / squares;
    const codes = sums.map((_, place) => meanAt(place));
    return view(
      codes,
      count <= FEW_CATEGORIES || outweighsLeak(explained, training.length / count),
    );
  });
  if (count < MANY_CATEGORIES) return means;
  // A new row is not among those that were counted, so a training row is not either.
  for (const row of training) coded[row] = sizes[placeOf(row)] - 1;
  return [...means, view(sizes, false)];
}

/** Whether the share of the variance that categories explain is far above what chance would give. */
function outweighsLeak(explained: number, rowsEach: number): boolean {
  return (explained / (1 - explained)) * (rowsEach - 1) > 3 + 60 / rowsEach;
}
