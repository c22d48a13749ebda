import { clamp } from "../../../base";
import type { FuzzyClause, FuzzyDefinition } from "../checked";
import { type Curve, peakOf, setCurve, type SetShape } from "./sets";

type Modifier = (degree: number, x: number, peak: readonly [number, number]) => number;

const MODIFIERS = {
  very: (degree) => degree * degree,
  extremely: (degree) => degree * degree * degree,
  somewhat: (degree) => Math.sqrt(degree),
  // `**` differs in its last bit between hosts; `exp` and `log` do not.
  slightly: (degree) => Math.exp(0.3 * Math.log(degree)),
  not: (degree) => 1 - degree,
  positively: (degree) =>
    degree <= 0.5 ? 2 * degree * degree : 1 - 2 * (1 - degree) * (1 - degree),
  generally: (degree) => (degree <= 0.5 ? Math.sqrt(degree / 2) : 1 - Math.sqrt((1 - degree) / 2)),
  above: (degree, x, peak) => (x > peak[1] ? 1 - degree : 0),
  below: (degree, x, peak) => (x < peak[0] ? 1 - degree : 0),
} satisfies Record<string, Modifier>;

export type Hedge = keyof typeof MODIFIERS;

/** A set under hedges, which are in written order: the last applies first. */
export function hedgedCurve(
  sets: readonly SetShape[],
  index: number,
  hedges: readonly Hedge[],
): Curve {
  const curve = setCurve(sets, index);
  if (hedges.length === 0) return curve;
  const peak = peakOf(sets, index);
  const modifiers = hedges.map((hedge): Modifier => MODIFIERS[hedge]).reverse();
  return (x) => {
    let degree = curve(x);
    for (const modify of modifiers) degree = modify(degree, x, peak);
    return degree;
  };
}

/** A fuzzy variable as generated code describes it. */
export interface FuzzyRange {
  low: number;
  high: number;
  sets: SetShape[];
}

/** A set under hedges. */
export type Shade = Omit<FuzzyClause, "variable">;

/** The truth of `variable is shade` for a value, which is clamped to the range; NaN if unknown. */
export function fuzzyTest(
  { low, high, sets }: FuzzyRange,
  { set, hedges }: Shade,
): (value: number | null) => number {
  const curve = hedgedCurve(sets, set, hedges);
  return (value) => (value === null ? NaN : curve(clamp(value, low, high)));
}

/** The same test as a Boolean: whether it is at least half true. */
export function crispTest(
  range: FuzzyRange,
  shade: Shade,
): (value: number | null) => boolean | null {
  const test = fuzzyTest(range, shade);
  return (value) => (value === null ? null : test(value) >= 0.5);
}

export function rangeOf({ low, high, sets }: FuzzyDefinition): FuzzyRange {
  const shapes = sets.map(({ shape, numbers, direction, of }) => ({
    shape,
    numbers,
    direction,
    of,
  }));
  return { low, high, sets: shapes };
}
