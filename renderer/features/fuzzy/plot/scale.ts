import { clamp } from "../../../../core/base/numbers";

export interface Extent {
  low: number;
  high: number;
}

/** Maps an extent of values to pixels, and back. */
interface Scale extends Extent {
  at(value: number): number;
  valueAt(pixel: number): number;
}

export function makeScale({ low, high }: Extent, start: number, end: number): Scale {
  return {
    low,
    high,
    at: (value) => start + ((value - low) / (high - low)) * (end - start),
    valueAt: (pixel) => low + ((pixel - start) / (end - start)) * (high - low),
  };
}

export function clampTo({ low, high }: Extent, value: number): number {
  return clamp(value, low, high);
}

/** An SVG path through the points, which a y of NaN interrupts. */
export function pathThrough(points: readonly (readonly [number, number])[]): string {
  return points
    .map(([x, y], at) => {
      if (Number.isNaN(y)) return "";
      const starts = at === 0 || Number.isNaN(points[at - 1][1]);
      return `${starts ? "M" : "L"}${x.toFixed(1)} ${y.toFixed(1)}`;
    })
    .join("");
}

export const seriesToken = (index: number): string => `var(--series-${(index % 8) + 1})`;

/** Values of a variable, each with a degree of truth. */
type Points = readonly (readonly [number, number])[];

export const DEGREES = { low: 0, high: 1 };

/** The part of a curve above 0, so that sets do not paint over each other along the axis. */
export function outlineOf(points: Points, across: Scale, up: Scale): string {
  const isFlat = (at: number): boolean =>
    points.slice(Math.max(0, at - 1), at + 2).every(([, y]) => y < 1e-3);
  return pathThrough(points.map(([x, y], at) => [across.at(x), isFlat(at) ? NaN : up.at(y)]));
}

export function areaUnder(points: Points, across: Scale, up: Scale): string {
  const closed = [[across.low, 0], ...points, [across.high, 0]];
  return pathThrough(closed.map(([x, y]) => [across.at(x), up.at(Math.min(1, y))]));
}
