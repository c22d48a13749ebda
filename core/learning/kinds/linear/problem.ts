import { rowOf } from "../../evaluation/evaluation";
import { divideByFactored, factor } from "../../training/cholesky";
import type { Answers } from "../../training/heldLoss";
import type { Design } from "./design";

/** Beyond this many units, factoring their products costs more than the steps that it saves. */
const MOST_FACTORED = 400;
/** Products are taken from a sample that costs about this many multiplications. */
const PRODUCT_WORK = 4e7;
/** Keeps the intercept of a class without rows finite. */
const INTERCEPT_PENALTY = 1e-4;

/** The rows of a design, with the right answers. */
export type Examples = Design & Answers;

/** The penalised loss of some rows, as a function of the weights: for each unit, those of every output. */
export class Problem {
  /** The mean second derivative of a row's loss, as last measured. */
  private curvature = 1;
  private products?: Float64Array;

  constructor(
    private readonly examples: Examples,
    readonly rows: Int32Array,
  ) {}

  /** Each row's sums. */
  sums(weights: Float64Array, rows: Int32Array): Float64Array {
    const { outputs } = this.examples;
    const all = new Float64Array(rows.length * outputs);
    rows.forEach((row, at) => sumRow(this.examples, weights, row, rowOf(all, at, outputs)));
    return all;
  }

  /** The summed loss of `rows`, without the penalty. Its slopes are added to `gradient`. */
  loss(weights: Float64Array, rows: Int32Array, gradient?: Float64Array): number {
    const { outputs, counts, task } = this.examples;
    const errors = new Float64Array(outputs);
    let total = 0;
    let curvature = 0;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      sumRow(this.examples, weights, row, errors);
      total += counts[row] * this.toErrors(errors, row);
      if (!gradient) continue;
      for (let output = 0; output < outputs; output++) {
        const size = Math.abs(errors[output]);
        curvature += size * (1 - size);
        errors[output] *= counts[row];
      }
      spreadRow(this.examples, gradient, row, errors);
    }
    if (gradient && task !== "regression") {
      this.curvature = Math.max(1e-4, curvature / rows.length / outputs);
    }
    return total;
  }

  /** The loss with half of `penalty` times the squared weights. Writes its slopes to `gradient`. */
  measure(weights: Float64Array, penalty: number, gradient: Float64Array): number {
    const intercepts = weights.length - this.examples.outputs;
    let total = 0;
    for (let at = 0; at < weights.length; at++) {
      gradient[at] = weights[at] * (at < intercepts ? penalty : INTERCEPT_PENALTY);
      total += (gradient[at] * weights[at]) / 2;
    }
    return total + this.loss(weights, this.rows, gradient);
  }

  /**
   * Divides slopes, in place, by about the second derivatives. That undoes collinearity, and for
   * values it is exact.
   */
  divider(penalty: number): (slopes: Float64Array) => void {
    const { unitCount: size, outputs } = this.examples;
    const isFull = size <= MOST_FACTORED;
    this.products ??= isFull ? this.productsOfUnits() : this.squaresOfUnits();
    const matrix = this.products.map((product) => product * this.curvature);
    const floor = 1e-9 * this.rows.length;
    for (let unit = 0; unit < size; unit++) {
      matrix[isFull ? unit * (size + 1) : unit] += floor + (unit < size - 1 ? penalty : 0);
    }
    if (!isFull) {
      return (slopes) =>
        slopes.forEach((_, at) => (slopes[at] /= matrix[Math.floor(at / outputs)]));
    }
    factor(matrix, size);
    return (slopes) => {
      for (let output = 0; output < outputs; output++) {
        divideByFactored(matrix, size, slopes.subarray(output), outputs);
      }
    };
  }

  /** Replaces a row's sums by its loss's slopes, and returns the loss. */
  private toErrors(sums: Float64Array, row: number): number {
    const { task, truth, outputs } = this.examples;
    if (task === "classification") {
      let [largest, total] = [-Infinity, 0];
      for (let at = 0; at < outputs; at++) largest = Math.max(largest, sums[at]);
      const lead = largest - sums[truth[row]];
      for (let at = 0; at < outputs; at++) total += sums[at] = Math.exp(sums[at] - largest);
      for (let at = 0; at < outputs; at++) sums[at] /= total;
      sums[truth[row]] -= 1;
      return lead + Math.log(total);
    }
    let loss = 0;
    for (let at = 0; at < outputs; at++) {
      const sum = sums[at];
      const right = truth[row * outputs + at];
      if (task === "regression") {
        sums[at] = sum - right;
        loss += (sum - right) ** 2 / 2;
      } else {
        const odds = Math.exp(-Math.abs(sum));
        sums[at] = (sum > 0 ? 1 : odds) / (1 + odds) - right;
        loss += Math.max(sum, 0) - right * sum + Math.log1p(odds);
      }
    }
    return loss;
  }

  /** The summed square of each unit. */
  private squaresOfUnits(): Float64Array {
    const { width, units, values, unitCount, counts } = this.examples;
    const squares = new Float64Array(unitCount);
    for (const row of this.rows) {
      squares[unitCount - 1] += counts[row];
      for (let at = row * width; at < (row + 1) * width; at++) {
        squares[units[at]] += counts[row] * values[at] ** 2;
      }
    }
    return squares;
  }

  /** The summed product of each pair of units, as a lower triangle. */
  private productsOfUnits(): Float64Array {
    const { width, units, values, unitCount: size, counts } = this.examples;
    const products = new Float64Array(size * size);
    const step = Math.ceil(this.rows.length / Math.max(20 * size, PRODUCT_WORK / width ** 2));
    for (let index = 0; index < this.rows.length; index += step) {
      const row = this.rows[index];
      products[size * size - 1] += step * counts[row];
      for (let at = row * width; at < (row + 1) * width; at++) {
        const value = step * counts[row] * values[at];
        const start = units[at] * size;
        products[(size - 1) * size + units[at]] += value;
        for (let other = row * width; other <= at; other++) {
          products[start + units[other]] += value * values[other];
        }
      }
    }
    // A rare category may have no row in the sample.
    for (let unit = 0; unit < size; unit++) products[unit * (size + 1)] += step - 1;
    return products;
  }
}

// The hot loops. Taking three outputs at a time shares the reading of each entry.

/** Writes a row's sum for each output. */
function sumRow(design: Design, weights: Float64Array, row: number, sums: Float64Array): void {
  const { width, units, values } = design;
  const outputs = sums.length;
  const intercepts = weights.length - outputs;
  const end = (row + 1) * width;
  let output = 0;
  for (; output + 2 < outputs; output += 3) {
    let a = 0,
      b = 0,
      c = 0;
    for (let at = row * width; at < end; at++) {
      const place = units[at] * outputs + output;
      const value = values[at];
      a += weights[place] * value;
      b += weights[place + 1] * value;
      c += weights[place + 2] * value;
    }
    sums[output] = a;
    sums[output + 1] = b;
    sums[output + 2] = c;
  }
  for (; output < outputs; output++) {
    let sum = 0;
    for (let at = row * width; at < end; at++)
      sum += weights[units[at] * outputs + output] * values[at];
    sums[output] = sum;
  }
  for (output = 0; output < outputs; output++) sums[output] += weights[intercepts + output];
}

/** Adds a row's entries, times the error of each output, to the slopes. */
function spreadRow(design: Design, slopes: Float64Array, row: number, errors: Float64Array): void {
  const { width, units, values } = design;
  const outputs = errors.length;
  const intercepts = slopes.length - outputs;
  const end = (row + 1) * width;
  let output = 0;
  for (; output + 2 < outputs; output += 3) {
    const a = errors[output],
      b = errors[output + 1],
      c = errors[output + 2];
    for (let at = row * width; at < end; at++) {
      const place = units[at] * outputs + output;
      const value = values[at];
      slopes[place] += a * value;
      slopes[place + 1] += b * value;
      slopes[place + 2] += c * value;
    }
  }
  for (; output < outputs; output++) {
    const error = errors[output];
    for (let at = row * width; at < end; at++)
      slopes[units[at] * outputs + output] += error * values[at];
  }
  for (output = 0; output < outputs; output++) slopes[intercepts + output] += errors[output];
}
