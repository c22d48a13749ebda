/** The points by which a set is reshaped in the editor, and the edits that result. */
import { clamp } from "../../../base";
import type { FuzzyDefinition, FuzzySet } from "../checked";
import type { Edit } from "../problem";

export interface Handle {
  /** The position, among the set's numbers, of the one that it changes. */
  index: number;
  name: string;
  x: number;
  y: number;
}

const SLOPE: [string, number][] = [
  ["start of slope", 0],
  ["end of slope", 1],
];

/** Each corner's name and height, for a shape that rises where it has a direction. */
const CORNERS: Partial<Record<FuzzySet["shape"], [string, number][]>> = {
  Triangle: [
    ["left foot", 0],
    ["peak", 1],
    ["right foot", 0],
  ],
  Trapezoid: [
    ["left foot", 0],
    ["left top", 1],
    ["right top", 1],
    ["right foot", 0],
  ],
  Shoulder: SLOPE,
  Linear: SLOPE,
  Sigmoid: [SLOPE[0], ["middle", 0.5], SLOPE[1]],
};

/** For a bell, the height at its centre plus its width. */
const BELLS: Partial<Record<FuzzySet["shape"], number>> = {
  Gaussian: Math.exp(-0.5),
  Beta: 0.5,
  Pi: 0,
};

/** A round step of about a hundredth of the range. */
export function stepOf({ low, high }: Pick<FuzzyDefinition, "low" | "high">): number {
  const power = Number(`1e${Math.floor(Math.log10((high - low) / 80))}`);
  return power * ([5, 2].find((factor) => factor * power * 80 <= high - low) ?? 1);
}

const tidy = (value: number): number => Number(value.toPrecision(14)) + 0;

export const snap = (value: number, step: number): number => tidy(Math.round(value / step) * step);

export function handlesOf(
  { shape, numbers, direction }: FuzzySet,
  range: FuzzyDefinition,
): Handle[] {
  const bell = BELLS[shape];
  if (bell !== undefined) {
    const [centre, width] = numbers;
    const fitsRight = centre + width <= range.high || centre - width < range.low;
    return [
      { index: 0, name: "centre", x: centre, y: 1 },
      { index: 1, name: "width", x: tidy(fitsRight ? centre + width : centre - width), y: bell },
    ];
  }
  if (shape === "Segments") {
    return numbers.flatMap((x, index) =>
      index % 2 === 0 ? [{ index, name: `point ${index / 2 + 1}`, x, y: numbers[index + 1] }] : [],
    );
  }
  const falls = direction === "Left" || direction === "Down";
  return (CORNERS[shape] ?? []).map(([name, y], index) => ({
    index,
    name,
    x: numbers[index],
    y: falls ? 1 - y : y,
  }));
}

/** The set's numbers with a handle as near to (x, y) as leaves the set valid. Only Segments use y. */
export function moveHandle(
  { shape, numbers }: FuzzySet,
  { index }: Handle,
  { x, y }: { x: number; y: number },
  range: FuzzyDefinition,
): number[] {
  const step = stepOf(range);
  if (shape in BELLS) {
    if (index === 0) return numbers.with(0, tidy(x));
    return numbers.with(1, Math.max(step, tidy(Math.abs(x - numbers[0]))));
  }
  const stride = shape === "Segments" ? 2 : 1;
  const [before, after] = [
    numbers[index - stride] ?? -Infinity,
    numbers[index + stride] ?? Infinity,
  ];
  // A triangle or a trapezoid may have a vertical edge, but keeps some width.
  const isEnd = index === 0 || index === numbers.length - 1;
  const mayTouch =
    (shape === "Triangle" || shape === "Trapezoid") && !(isEnd && isCollapsed(numbers, index));
  const gap = mayTouch ? 0 : step;
  const [least, most] = [
    Math.min(numbers[index], before + gap),
    Math.max(numbers[index], after - gap),
  ];
  const moved = numbers.with(index, tidy(clamp(x, least, most)));
  return shape === "Segments" ? moved.with(index + 1, snap(clamp(y, 0, 1), 0.01)) : moved;
}

const isCollapsed = (numbers: number[], without: number): boolean =>
  new Set(numbers.filter((_, at) => at !== without)).size === 1;

/** The numbers of the set after it has slid sideways. */
export function shiftSet({ shape, numbers }: FuzzySet, distance: number): number[] {
  const isPosition = (at: number): boolean =>
    shape in BELLS ? at === 0 : shape !== "Segments" || at % 2 === 0;
  const scale = Math.max(...numbers.map(Math.abs), Math.abs(distance)) || 1;
  // Rounding by the size of the operands keeps 0.3 − 0.1 − 0.2 from leaving a crumb.
  const decimals = clamp(12 - Math.floor(Math.log10(scale)), 0, 100);
  return numbers.map((x, at) =>
    isPosition(at) ? Number((x + distance).toFixed(decimals)) + 0 : x,
  );
}

/** Rewrites only the numbers that differ, in written order. */
export function editsFor({ numbers, numberSpans }: FuzzySet, wanted: readonly number[]): Edit[] {
  return wanted.flatMap((value, at) => {
    const { from, to } = numberSpans[at];
    const insert =
      Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
    return value === numbers[at] ? [] : [{ from, to, insert }];
  });
}
