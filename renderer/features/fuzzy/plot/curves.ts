import { pathThrough, type Scale } from "./scale";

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
