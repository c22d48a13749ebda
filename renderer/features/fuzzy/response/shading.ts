import { clamp } from "../../../../core/base";
import type { FuzzyResponse } from "../../../../core/usecases";
import type { Extent } from "../plot/scale";

/** Bands of colour, whose edges read as contour lines. */
const BANDS = 12;

/** The least and the greatest value; none if no rule ever concludes the output. */
export function extentOf({ values }: FuzzyResponse): Extent | undefined {
  const known = values.filter((value) => !Number.isNaN(value)).sort();
  return known.length > 0 ? { low: known[0], high: known[known.length - 1] } : undefined;
}

/** Evenly spaced colours, as red, green and blue, through the given `rgb(…)` colours but short of both ends. */
export function bandColors(stops: string[]): number[][] {
  const channels = stops.map((color) => (color.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number));
  return Array.from({ length: BANDS }, (_, band) => {
    const place = (0.08 + (0.7 * band) / (BANDS - 1)) * (stops.length - 1);
    const before = Math.min(stops.length - 2, Math.floor(place));
    return channels[before].map((from, at) =>
      Math.round(from + (place - before) * (channels[before + 1][at] - from)),
    );
  });
}

/** Between the four nearest points, or the nearest alone beside a gap. `x` and `y` count points. */
function valueAt({ values, points }: FuzzyResponse, x: number, y: number): number {
  const [column, row] = [Math.min(points - 2, Math.floor(x)), Math.min(points - 2, Math.floor(y))];
  const along = (cell: number): number =>
    values[cell] + (x - column) * (values[cell + 1] - values[cell]);
  const below = along(row * points + column);
  const value = below + (y - row) * (along((row + 1) * points + column) - below);
  return Number.isNaN(value) ? values[Math.round(y) * points + Math.round(x)] : value;
}

/** A surface seen from above. Gaps stay clear. */
export function shadeSurface(
  image: ImageData,
  response: FuzzyResponse,
  extent: Extent,
  colors: number[][],
): void {
  const { width, height, data } = image;
  const last = response.points - 1;
  const span = extent.high - extent.low;
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = valueAt(
        response,
        (last * column) / (width - 1),
        last * (1 - row / (height - 1)),
      );
      if (Number.isNaN(value)) continue;
      // The nudge keeps a plateau that lies on the edge of a band in one colour.
      const share = span > 0 ? (value - extent.low) / span + 1e-6 : 0.5;
      const color = colors[clamp(Math.floor(share * BANDS), 0, BANDS - 1)];
      const pixel = 4 * (row * width + column);
      data.set(color, pixel);
      data[pixel + 3] = 255;
    }
  }
}
