import type { FuzzySet } from "../checked";

/** What the mathematics needs of a set. `of` indexes the list that the set is in. */
export type SetShape = Pick<FuzzySet, "shape" | "numbers" | "direction" | "of">;

/** A degree of membership, from 0 to 1, for every x. */
export type Curve = (x: number) => number;

const rise = (x: number, a: number, b: number): number =>
  x >= b ? 1 : x <= a ? 0 : (x - a) / (b - a);

const fall = (x: number, a: number, b: number): number => rise(-x, -b, -a);

/** Two parabolas from 0 at `a` to 1 at `b`, which meet at 0.5 at `middle`. */
function sigmoid(x: number, a: number, middle: number, b: number): number {
  if (x >= b) return 1;
  if (x <= a) return 0;
  const part = x <= middle ? (x - a) / (middle - a) : (b - x) / (b - middle);
  return x <= middle ? 0.5 * part * part : 1 - 0.5 * part * part;
}

/** Straight lines through the points, and level beyond the first and the last. */
function segments(x: number, points: readonly number[]): number {
  let next = 0;
  while (next < points.length && points[next] < x) next += 2;
  if (next === points.length) return points[next - 1];
  if (points[next] === x) {
    // A vertical edge belongs to the set, as it does in a triangle.
    let highest = 0;
    for (; points[next] === x; next += 2) highest = Math.max(highest, points[next + 1]);
    return highest;
  }
  if (next === 0) return points[1];
  const share = (x - points[next - 2]) / (points[next] - points[next - 2]);
  return points[next - 1] + share * (points[next + 1] - points[next - 1]);
}

const rises = ({ direction }: SetShape): boolean => direction === "Right" || direction === "Up";

/** The set under any number of complements, and whether their number is odd. */
function baseOf(sets: readonly SetShape[], index: number): { set: SetShape; inverted: boolean } {
  let set = sets[index];
  let inverted = false;
  for (; set.of !== undefined; inverted = !inverted) set = sets[set.of];
  return { set, inverted };
}

function baseCurve(set: SetShape): Curve {
  const [a, b, c, d] = set.numbers;
  switch (set.shape) {
    case "Triangle":
      return (x) => (x < b ? rise(x, a, b) : fall(x, b, c));
    case "Trapezoid":
      return (x) => (x < b ? rise(x, a, b) : fall(x, c, d));
    case "Shoulder":
    case "Linear":
      return rises(set) ? (x) => rise(x, a, b) : (x) => fall(x, a, b);
    case "Sigmoid":
      return rises(set) ? (x) => sigmoid(x, a, b, c) : (x) => sigmoid(-x, -c, -b, -a);
    case "Gaussian":
      return (x) => Math.exp((-0.5 * (x - a) * (x - a)) / (b * b));
    case "Beta":
      return (x) => 1 / (1 + ((x - a) * (x - a)) / (b * b));
    case "Pi":
      return (x) => sigmoid(-Math.abs(x - a), -b, -b / 2, 0);
    default:
      return (x) => segments(x, set.numbers);
  }
}

export function setCurve(sets: readonly SetShape[], index: number): Curve {
  const { set, inverted } = baseOf(sets, index);
  const curve = baseCurve(set);
  return inverted ? (x) => 1 - curve(x) : curve;
}

/** The first and the last x at which a set is highest; infinite where it stays so. */
export function peakOf(sets: readonly SetShape[], index: number): [number, number] {
  const { set, inverted } = baseOf(sets, index);
  const { shape, numbers } = set;
  if (shape === "Segments") {
    const points = numbers.flatMap((x, at) =>
      at % 2 === 0 ? [{ x, y: inverted ? -numbers[at + 1] : numbers[at + 1] }] : [],
    );
    const height = points.reduce((most, { y }) => Math.max(most, y), -Infinity);
    const first = points.findIndex(({ y }) => y === height);
    const last = points.findLastIndex(({ y }) => y === height);
    return [
      first === 0 ? -Infinity : points[first].x,
      last === points.length - 1 ? Infinity : points[last].x,
    ];
  }
  if (shape === "Shoulder" || shape === "Linear" || shape === "Sigmoid") {
    const end = numbers[numbers.length - 1];
    return rises(set) === inverted ? [-Infinity, numbers[0]] : [end, Infinity];
  }
  if (inverted) return [-Infinity, Infinity];
  if (shape === "Trapezoid") return [numbers[1], numbers[2]];
  const centre = numbers[shape === "Triangle" ? 1 : 0];
  return [centre, centre];
}

/** Between two neighbouring knots a set is smooth, and does not change its scale. Not sorted. */
export function knotsOf(sets: readonly SetShape[], index: number): number[] {
  const { shape, numbers } = baseOf(sets, index).set;
  const around = (widths: number[]): number[] =>
    widths.flatMap((count) => [numbers[0] - count * numbers[1], numbers[0] + count * numbers[1]]);
  switch (shape) {
    case "Gaussian":
      return around([0, 1.5, 3, 6, 12, 24, 40]);
    case "Beta":
      return around([0, ...Array.from({ length: 24 }, (_, power) => 1 << power)]);
    case "Pi":
      return around([0, 0.5, 1]);
    case "Segments":
      return numbers.filter((_, at) => at % 2 === 0);
    default:
      return numbers;
  }
}

/** Points that draw a set over a range: evenly spaced ones, and those around each knot. */
export function pointsOfSet(
  { low, high, sets }: { low: number; high: number; sets: readonly SetShape[] },
  index: number,
  steps: number,
): [x: number, y: number][] {
  const even = Array.from({ length: steps + 1 }, (_, at) => low + (at * (high - low)) / steps);
  // A point on each side of a knot keeps a vertical edge vertical.
  const hair = (high - low) * 1e-9;
  const knots = knotsOf(sets, index).flatMap((x) => [x - hair, x, x + hair]);
  const xs = [...even, ...knots.filter((x) => x > low && x < high)].sort((a, b) => a - b);
  const curve = setCurve(sets, index);
  return xs.map((x) => [x, curve(x)]);
}
