// The four operators on Doubles, and on their bounds.
import type { Bounds } from "./term";

export type Operator = "+" | "-" | "*" | "/";

export const COMPUTE: Record<Operator, (x: number, y: number) => number> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => x / y,
};

export const TRENDS: Record<Operator, (x: number, y: number) => number[]> = {
  "+": () => [1, 1],
  "-": () => [1, -1],
  "*": (x, y) => [Math.sign(y), Math.sign(x)],
  "/": (x, y) => [Math.sign(y), -Math.sign(x)],
};

export const spansZero = ({ low, high }: Bounds): boolean => low <= 0 && high >= 0;

/** Rounding keeps order, so these are the bounds of the Doubles' own results. */
export function corners(operator: Operator, x: Bounds, y: Bounds): [number, number] {
  if (operator === "/" && spansZero(y)) {
    return [x.low >= 0 && y.low >= 0 ? 0 : -Infinity, Infinity];
  }
  const ends = [x.low, x.high].flatMap((a) => [y.low, y.high].map((b) => COMPUTE[operator](a, b)));
  return ends.includes(NaN) ? [-Infinity, Infinity] : [Math.min(...ends), Math.max(...ends)];
}
