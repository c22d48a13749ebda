// Sums go on from `total`, in the order of the cells. Only `addSteps` takes cells that are NaN.

export function least(cells: usize, count: usize): f64 {
  return lowest(cells, count, 1);
}

export function most(cells: usize, count: usize): f64 {
  return -lowest(cells, count, -1);
}

function lowest(cells: usize, count: usize, sign: f64): f64 {
  const end = cells + 8 * count;
  const signs = f64x2.splat(sign);
  let even = f64x2.splat(Infinity);
  let odd = even;
  for (; cells + 32 <= end; cells += 32) {
    even = f64x2.pmin(even, f64x2.mul(v128.load(cells), signs));
    odd = f64x2.pmin(odd, f64x2.mul(v128.load(cells, 16), signs));
  }
  for (; cells < end; cells += 8) odd = f64x2.pmin(odd, f64x2.splat(load<f64>(cells) * sign));
  even = f64x2.pmin(even, odd);
  return min(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
}

export function addShares(cells: usize, count: usize, share: f64, total: f64): f64 {
  for (const end = cells + 8 * count; cells < end; cells += 8) total += load<f64>(cells) * share;
  return total;
}

/** Of each cell's distance from `mean`, in units of `size`. */
export function addSquares(cells: usize, count: usize, mean: f64, size: f64, total: f64): f64 {
  const end = cells + 8 * count;
  const means = f64x2.splat(mean);
  const sizes = f64x2.splat(size);
  store<f64>(end, mean);
  for (; cells < end; cells += 16) {
    const apart = f64x2.div(f64x2.sub(v128.load(cells), means), sizes);
    const squares = f64x2.mul(apart, apart);
    total = total + f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
  }
  return total;
}

/** How far the first of each three cells is from the one `step` after it: squared, or 0 or 1. */
export function addSteps(cells: usize, count: usize, step: usize, isCategory: bool): f64 {
  let total: f64 = 0;
  for (const end = cells + 8 * count; cells < end; cells += 24) {
    const other = load<f64>(cells + 8 * step);
    const apart = load<f64>(cells) - other;
    if (isCategory) total += <f64>(load<f64>(cells) !== other);
    else if (!isNaN(apart)) total += apart * apart;
  }
  return total;
}
