import { clamp, type Random, sum } from "../../../../base";
import { type Column, dataOf } from "../../../../data";
import type { CategoryInput, ModelInput, NumberInput } from "../../../model/model";
import { totalUnits, unitCount } from "../../../model/units";
import { CLIP, clippedScore, type Curve, type Embedding, type Lookup } from "../embedding";

const SAMPLED_ROWS = 10_000;
/** Up to this many categories all have a row of their own. */
const FEW_CATEGORIES = 16;
const MOST_CATEGORIES = 1000;
/** Among many, a category must be seen this often to have a row of its own. */
const LEAST_SEEN = 3;
const MOST_SEGMENTS = 64;
/** Knots are rounded to one part in this, so that none are too close to tell apart. */
const KNOT_GRID = 1e6;
const WAVE = 0.4;

/** How many units enter the first layer with an embedding of this size, or with 0 for none. */
export function unitsFor(inputs: readonly ModelInput[], size: number): number {
  return size > 0 ? sum(inputs.map((input) => embeddedUnits(input, size))) : totalUnits(inputs);
}

/** The most learnt values of an embedding of this size, which for 0 is none. */
export function embeddedWeights(
  inputs: readonly ModelInput[],
  size: number,
  rowCount: number,
): number {
  // Beside those at the quantiles, a curve has a knot at each end. Every input has a row for gaps.
  const rowsOf = (input: ModelInput): number =>
    1 + (input.type === "category" ? ownRows(input, rowCount) : segmentsFor(rowCount) + 3);
  return size > 0 ? sum(inputs.map((input) => rowsOf(input) * embeddedUnits(input, size))) : 0;
}

const segmentsFor = (rowCount: number): number =>
  clamp(Math.round(Math.sqrt(rowCount)), 2, MOST_SEGMENTS);

/** How many categories have a row of their own. */
function ownRows({ shares }: CategoryInput, rowCount: number): number {
  const seen = shares.filter((share) => Math.round(share * rowCount) >= LEAST_SEEN).length;
  return Math.min(shares.length, clamp(seen, FEW_CATEGORIES, MOST_CATEGORIES));
}

function embeddedUnits(input: ModelInput, size: number): number {
  if (input.type !== "category") return size;
  const levels = unitCount(input);
  return clamp(levels - 1, 1, levels > FEW_CATEGORIES ? 2 * size : size);
}

/** An untrained embedding, with knots at the quantiles of `rows`. */
export function newEmbedding(
  inputs: ModelInput[],
  columns: Column[],
  rows: Int32Array,
  size: number,
  random: Random,
): Embedding {
  const step = Math.ceil(rows.length / SAMPLED_ROWS);
  const sample = rows.filter((_, at) => at % step === 0);
  const segments = segmentsFor(rows.length);
  const lookups = inputs.map((input, index): Lookup => {
    if (input.type === "category") return { rows: categoryRows(input, rows.length, size, random) };
    const curve = curveOf(input, dataOf(columns[index]), sample, segments);
    return { curve, rows: knotRows(input, curve, size, random) };
  });
  return { size, lookups };
}

function curveOf(
  input: NumberInput,
  values: ArrayLike<number>,
  rows: Int32Array,
  segments: number,
): Curve {
  const picked = new Float64Array(rows.length).map((_, at) => values[rows[at]]);
  const sorted = picked.filter((value) => !Number.isNaN(value)).sort();
  const quantile = (share: number): number =>
    sorted.at(Math.round(share * (sorted.length - 1))) ?? input.median;
  // Halves cannot overflow. The wider span serves a column that mostly has one value.
  const span = (tail: number): number => quantile(1 - tail) / 2 - quantile(tail) / 2;
  const scale =
    Math.min(Math.max(2 * span(0.25), span(0.05) / 1.5), Number.MAX_VALUE) || input.scale;
  const scaling = { center: input.median, scale };
  const inner = Array.from({ length: segments + 1 }, (_, at) => {
    const score = clippedScore(scaling, quantile(at / segments));
    return Math.round(score * KNOT_GRID) / KNOT_GRID + 0;
  });
  return { ...scaling, knots: [...new Set([-CLIP, ...inner, CLIP])] };
}

/** The first unit starts as the clipped score, and the others as ever finer waves over the knots. */
function knotRows(input: NumberInput, { knots }: Curve, size: number, random: Random): number[][] {
  const row = (of: (unit: number) => number): number[] =>
    Array.from({ length: size }, (_, unit) => Math.fround(of(unit)) + 0);
  const gap = row((unit) =>
    input.flagged && (unit > 0 || size === 1) ? random.between(-0.5, 0.5) : 0,
  );
  // Training could not correct a constant's units, which would then act on other values.
  if (input.min === input.max) return [...knots.map(() => row(() => 0)), gap];
  const rows = knots.map((knot, at) => {
    const rank = clamp((at - 1) / Math.max(1, knots.length - 3), 0, 1);
    return row((unit) =>
      unit === 0 ? knot : (WAVE * zigzag((unit + 1) * rank)) / Math.sqrt(unit),
    );
  });
  return [...rows, gap];
}

/** Like cos(πx) but in straight lines, which every host computes alike. */
const zigzag = (x: number): number => 2 * Math.abs((x % 2) - 1) - 1;

function categoryRows(
  input: CategoryInput,
  rowCount: number,
  size: number,
  random: Random,
): number[][] {
  const count = ownRows(input, rowCount);
  const width = embeddedUnits(input, size);
  // Many categories start alike, so that a rare one stays near the usual.
  const reach = count > FEW_CATEGORIES ? 0.05 : 0.7;
  const isOneHot = count <= Math.min(FEW_CATEGORIES, width + 1);
  const start = (row: number, unit: number): number =>
    isOneHot ? Number(row === unit) - Number(row === width) : random.between(-1, 1);
  return Array.from({ length: count + 1 }, (_, row) =>
    Array.from({ length: width }, (_, unit) => Math.fround(reach * start(row, unit))),
  );
}

/** Where training had no gap to learn from, a gap gets the mean of the categories' rows. */
export function withTypicalGaps(inputs: readonly ModelInput[], embedding: Embedding): Embedding {
  const lookups = embedding.lookups.map((lookup, index) => {
    const [input, { rows }] = [inputs[index], lookup];
    if (input.type !== "category" || input.flagged || rows.length <= input.shares.length)
      return lookup;
    const mean = rows[0].map((_, unit) =>
      Math.fround(input.shares.reduce((total, share, row) => total + share * rows[row][unit], 0)),
    );
    return { rows: rows.with(-1, mean) };
  });
  return { ...embedding, lookups };
}
