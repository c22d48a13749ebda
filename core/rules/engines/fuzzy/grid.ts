/** Rising points of a range, with the weights that integrate a curve sampled at them. */
export interface Grid {
  xs: Float64Array;
  weights: Float64Array;
}

const CELLS_IN_RANGE = 512;
const LEAST_CELLS_BETWEEN_KNOTS = 24;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/**
 * Two Gauss points in each cell, and no cell across a knot: straight pieces are integrated exactly,
 * and a set is resolved however narrow it is. The knots themselves are points without weight.
 */
export function makeGrid(low: number, high: number, knots: readonly number[]): Grid {
  const inside = new Set(knots.filter((knot) => knot > low && knot < high));
  const xs = [low];
  const weights = [0];
  let start = low;
  for (const end of [...[...inside].sort((a, b) => a - b), high]) {
    const share = Math.ceil((CELLS_IN_RANGE * (end - start)) / (high - low));
    const cells = Math.max(LEAST_CELLS_BETWEEN_KNOTS, share);
    const width = (end - start) / cells;
    for (let cell = 0.5; cell < cells; cell++) {
      xs.push(start + (cell - GAUSS_OFFSET) * width, start + (cell + GAUSS_OFFSET) * width);
      weights.push(width / 2, width / 2);
    }
    xs.push(end);
    weights.push(0);
    start = end;
  }
  return { xs: Float64Array.from(xs), weights: Float64Array.from(weights) };
}
