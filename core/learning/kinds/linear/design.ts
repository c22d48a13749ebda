import { countTo, countWhile } from "../../../base";
import { spreadOf } from "../../dataset/spread";
import { unitCount } from "../../model/units";
import type { ModelInput } from "../../model/model";
import { type LinearBody, scoreOf, type Term } from "./effects";

const SAMPLE = 10_000;
/** The share of values at each end that may be outliers. */
const TAIL = 0.02;
/** An outlier lies this many times the range of the other values beyond them. */
const FENCE = 3;

/**
 * Rows as a sparse matrix. Each input has one entry in a row: a number's standard score, or a 1 for
 * its category or its gap. The last unit, which has no entries, is the intercept's.
 */
export interface Design {
  /** Entries in a row. */
  width: number;
  units: Int32Array;
  values: Float32Array;
  unitCount: number;
}

export interface Layout {
  inputs: readonly ModelInput[];
  limits: Term["limits"][];
}

/** If a column has outliers, the range of its other values. */
export function limitsOf(values: Float64Array, rows: Int32Array): Term["limits"] {
  const step = Math.ceil(rows.length / SAMPLE);
  const sample = new Float64Array(Math.floor(rows.length / step))
    .map((_, at) => values[rows[at * step]])
    .sort();
  const count = countWhile(sample.length, (at) => !Number.isNaN(sample[at]));
  const trimmed = Math.ceil(TAIL * count);
  const [low, high] = [sample[trimmed], sample[count - 1 - trimmed]];
  const reach = FENCE * (high - low);
  if (!(reach > 0)) return undefined;
  let [least, most, hasOutliers] = [low, high, false];
  for (const row of rows) {
    const value = values[row];
    if (value < low - reach || value > high + reach) hasOutliers = true;
    else if (value < least) least = value;
    else if (value > most) most = value;
  }
  return hasOutliers ? [least, most] : undefined;
}

/**
 * An input's own centre and scale may be those of its outliers, so the design standardises afresh:
 * its entry is (score − shift) × stretch.
 */
interface Rescaling {
  shift: number;
  stretch: number;
}

export function designOf(
  { inputs, limits }: Layout,
  columns: readonly Float64Array[],
  rows: Int32Array,
): Design & { bodyOf(weights: Float64Array): LinearBody } {
  const width = inputs.length;
  const units = new Int32Array(rows.length * width);
  const values = new Float32Array(rows.length * width);
  const scores = new Float64Array(rows.length);
  let first = 0;
  const placed = inputs.map((input, index) => {
    const column = columns[index];
    const [start, gap] = [first, first + unitCount(input) - 1];
    first = gap + 1;
    const isNumber = input.type !== "category";
    for (let at = 0; isNumber && at < rows.length; at++) {
      scores[at] = scoreOf(input, limits[index], column[rows[at]]);
    }
    const rescaling = isNumber ? rescalingOf(scores) : { shift: 0, stretch: 0 };
    const counts = new Float64Array(unitCount(input));
    for (let at = 0, entry = index; at < rows.length; at++, entry += width) {
      const value = column[rows[at]];
      const isGap = Number.isNaN(value);
      units[entry] = isGap ? gap : isNumber ? start : start + value;
      values[entry] = isGap || !isNumber ? 1 : (scores[at] - rescaling.shift) * rescaling.stretch;
      counts[units[entry] - start] += values[entry];
    }
    return { start, rescaling, means: counts.map((count) => count / rows.length) };
  });

  function bodyOf(weights: Float64Array): LinearBody {
    const outputs = weights.length / (first + 1);
    const rowAt = (unit: number): number[] =>
      Array.from(weights.subarray(unit * outputs, (unit + 1) * outputs));
    const intercepts = rowAt(first);
    const terms = inputs.map((input, index): Term => {
      const { start, rescaling, means } = placed[index];
      const own = Array.from(means, (_, at) => rowAt(start + at));
      const mean = intercepts.map((_, at) =>
        own.reduce((total, row, unit) => total + means[unit] * row[at], 0),
      );
      mean.forEach((value, at) => (intercepts[at] += value));
      const centred = (row: number[]): number[] => row.map((value, at) => value - mean[at]);
      if (input.type === "category") {
        return { rows: [...own, ...(input.flagged ? [] : [mean])].map(centred) };
      }
      const slopes = own[0].map((weight) => weight * rescaling.stretch);
      const at = (score: number): number[] =>
        centred(slopes.map((slope) => slope * (score - rescaling.shift)));
      const gap = input.flagged ? centred(own[1]) : at(scoreOf(input, limits[index], input.median));
      return { rows: [slopes, at(0), gap], ...(limits[index] && { limits: limits[index] }) };
    });
    return { intercepts, terms };
  }
  return { width, units, values, unitCount: first + 1, bodyOf };
}

/** A constant gets no weight. */
function rescalingOf(scores: Float64Array): Rescaling {
  const { mean, deviation } = spreadOf(scores, countTo(scores.length));
  return { shift: mean, stretch: deviation > 0 ? 1 / deviation : 0 };
}
