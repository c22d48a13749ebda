import { type Comparator, COMPARATORS, passes } from "./comparators";
import { SlidingFit } from "./slidingFit";

export interface Limit {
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
      const [fit, meanPasses] = [
        new SlidingFit(values, times),
        meanTest(test, toleranceOf(values)),
      ];
      return (first, last) => meanPasses(fit.moveTo(first, last).mean);
    }
    case "slope": {
      const [fit, tolerance] = [new SlidingFit(values, times), toleranceOf(values)];
      return (first, last) => {
        const { slope } = fit.moveTo(first, last);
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

function meanTest(
  { comparator, threshold, lower }: Limit & { lower?: Limit },
  tolerance: number,
): (mean: number) => boolean {
  const upperPasses = (mean: number): boolean => passes(mean, comparator, threshold, tolerance);
  if (!lower || comparator === EQ) return upperPasses;
  const lowerPasses = (mean: number): boolean =>
    passes(mean, lower.comparator, lower.threshold, tolerance);
  return comparator === GT || comparator === GE
    ? (mean) => upperPasses(mean) || lowerPasses(mean)
    : (mean) => upperPasses(mean) && lowerPasses(mean);
}

/** Finds the last row up to a given one that `holds`, or −1, looking at each row only once. */
function latest(holds: (row: number) => boolean): (upTo: number) => number {
  let [next, found] = [0, -1];
  return (upTo) => {
    for (; next <= upTo; next++) if (holds(next)) found = next;
    return found;
  };
}

function toleranceOf(values: Float64Array): number {
  let largest = 0;
  for (let row = 0; row < values.length; row++) largest = Math.max(largest, Math.abs(values[row]));
  return RELATIVE_TOLERANCE * largest;
}
