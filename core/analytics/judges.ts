import { type Comparator, COMPARATORS, passes } from "./comparators";

interface Limit {
  comparator: Comparator;
  threshold: number;
}

export type WindowTest =
  | ({ test: "value" } & Limit)
  /** With `lower` the mean is bounded, and the test's own limit is the upper one. */
  | ({ test: "mean"; lower?: Limit } & Limit)
  | ({ test: "slope"; absolute?: boolean } & Limit)
  | { test: "monotonic"; comparator: Comparator; allowResets?: boolean }
  | { test: "transition"; threshold: number };

/** Whether the window from `first` to `last`, both included, passes. Neither may move back. */
export type Judge = (first: number, last: number) => boolean;

export const RELATIVE_TOLERANCE = 1e-9;

const { LE, EQ, GE, GT } = COMPARATORS;

/** `values` and `times` have no missing entries. */
export function createJudge(test: WindowTest, values: Float64Array, times: Float64Array): Judge {
  switch (test.test) {
    case "value": {
      const lastFailure = latest((row) => !passes(values[row], test.comparator, test.threshold));
      return (first, last) => lastFailure(last) < first;
    }
    case "mean": {
      const fit = new SlidingFit(values, times);
      const meanPasses = meanTest(test);
      return (first, last) => {
        const { mean, largest } = fit.moveTo(first, last);
        return meanPasses(mean, RELATIVE_TOLERANCE * largest);
      };
    }
    case "slope": {
      const fit = new SlidingFit(values, times);
      return (first, last) => {
        const { slope, largest } = fit.moveTo(first, last);
        const tolerance = (RELATIVE_TOLERANCE * largest) / (times[last] - times[first] || Infinity);
        const tested = test.absolute ? Math.abs(slope) : slope;
        return passes(tested, test.comparator, test.threshold, tolerance);
      };
    }
    case "monotonic":
      return monotonicJudge(values, test.comparator, test.allowResets);
    case "transition": {
      const isAbove = (row: number): boolean => values[row] > test.threshold;
      const lastCrossing = latest((row) => row > 0 && isAbove(row) !== isAbove(row - 1));
      return (first, last) => lastCrossing(last) > first;
    }
  }
}

export function monotonicJudge(
  values: Float64Array,
  comparator: Comparator,
  allowResets = false,
): Judge {
  const stepPasses = (row: number): boolean =>
    row > 0 && passes(values[row], comparator, values[row - 1]);
  const lastBreak = latest((row) => !stepPasses(row) && !(allowResets && stepPasses(row - 1)));
  const lastChange = latest((row) => stepPasses(row) && values[row] !== values[row - 1]);
  const needsChange = comparator === GE || comparator === LE;
  return (first, last) =>
    last > first &&
    stepPasses(first + 1) && // no step of this window comes before it to excuse it
    lastBreak(last) <= first &&
    (!needsChange || lastChange(last) > first);
}

function meanTest({
  comparator,
  threshold,
  lower,
}: Limit & { lower?: Limit }): (mean: number, tolerance: number) => boolean {
  const isEither = comparator === GT || comparator === GE;
  return (mean, tolerance) => {
    const upperPasses = passes(mean, comparator, threshold, tolerance);
    if (!lower || comparator === EQ) return upperPasses;
    const lowerPasses = passes(mean, lower.comparator, lower.threshold, tolerance);
    return isEither ? upperPasses || lowerPasses : upperPasses && lowerPasses;
  };
}

/** Finds the last row up to a given one that `holds`, or −1, looking at each row only once. */
function latest(holds: (row: number) => boolean): (upTo: number) => number {
  let next = 0;
  let found = -1;
  return (upTo) => {
    for (; next <= upTo; next++) if (holds(next)) found = next;
    return found;
  };
}

const SUMS = 5;

/**
 * The mean and least-squares slope of a window that only moves forward, in constant time on
 * average. A value that leaves is never subtracted, so a spike leaves no rounding behind: sums run
 * outwards from a pivot row inside the window, and are made afresh when the window passes it.
 */
class SlidingFit {
  mean = NaN;
  slope = 0;
  /** The largest magnitude among the window's values. */
  largest = 0;
  private pivot = -1;
  private reached = -1;
  /** The sums of t, v, t² and tv, and the largest |v|, from each earlier row up to the pivot. */
  private before = new Float64Array(0);
  /** The same sums from the pivot to the last row reached. */
  private readonly after = new Float64Array(SUMS);

  constructor(
    private readonly values: Float64Array,
    private readonly times: Float64Array,
  ) {}

  /** Both rows are included. */
  moveTo(first: number, last: number): this {
    if (first > this.pivot) this.turn(first, last);
    const { after, before } = this;
    while (this.reached < last) this.accumulate(++this.reached, after, 0, 0);
    const at = (this.pivot - first) * SUMS;
    const count = last - first + 1;
    const time = before[at] + after[0];
    const value = before[at + 1] + after[1];
    const spread = before[at + 2] + after[2] - (time * time) / count;
    this.mean = this.values[this.pivot] + value / count;
    this.slope = spread > 0 ? (before[at + 3] + after[3] - (time * value) / count) / spread : 0;
    this.largest = Math.max(before[at + 4], after[4], Math.abs(this.values[this.pivot]));
    return this;
  }

  private turn(first: number, last: number): void {
    const needed = (last - first + 1) * SUMS;
    if (this.before.length < needed) this.before = new Float64Array(2 * needed);
    this.pivot = this.reached = last;
    this.after.fill(0);
    for (let row = last - 1, at = SUMS; row >= first; row--, at += SUMS) {
      this.accumulate(row, this.before, at - SUMS, at);
    }
  }

  private accumulate(row: number, sums: Float64Array, from: number, to: number): void {
    const time = this.times[row] - this.times[this.pivot];
    const value = this.values[row] - this.values[this.pivot];
    sums[to] = sums[from] + time;
    sums[to + 1] = sums[from + 1] + value;
    sums[to + 2] = sums[from + 2] + time * time;
    sums[to + 3] = sums[from + 3] + time * value;
    sums[to + 4] = Math.max(sums[from + 4], Math.abs(this.values[row]));
  }
}
