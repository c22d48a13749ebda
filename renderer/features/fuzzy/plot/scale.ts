import { clamp } from "../../../../core/base/numbers";

export interface Extent {
  low: number;
  high: number;
}

/** Maps an extent of values to pixels, and back. */
export interface Scale extends Extent {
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
