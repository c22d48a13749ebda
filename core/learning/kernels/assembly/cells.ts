/** Takes the cell of each row, from a stretch of a column that starts at row `low`. */
// prettier-ignore
export function gather(cells: usize, count: usize, rows: usize, stretch: usize, low: usize, step: usize): void {
  const pitch = 8 * step;
  const start = stretch - low * pitch;
  for (const end = cells + 8 * count; cells < end; cells += 8, rows += 4)
    store<u64>(cells, load<u64>(start + <usize>load<u32>(rows) * pitch));
}

/** Moves forward the cells that are not NaN, and returns their count. */
export function dropGaps(cells: usize, count: usize): usize {
  const end = cells + 8 * count;
  let to = cells;
  for (; to + 32 <= end; to += 32) {
    const sum = f64x2.add(v128.load(to), v128.load(to, 16));
    if (v128.any_true(f64x2.ne(sum, sum))) break;
  }
  for (let at = to; at < end; at += 8) {
    const bits = load<u64>(at);
    store<u64>(to, bits);
    to += (<usize>(bits << 1 <= (<u64>0x7ff) << 53)) << 3;
  }
  return (to - cells) >> 3;
}

/** Writes standard scores as floats, `pitch` bytes apart. Returns whether all lie within ± `limit`. */
// prettier-ignore
export function scale(cells: usize, count: usize, center: f64, size: f64, limit: f64, to: usize, pitch: usize): bool {
  const end = cells + 8 * count;
  const centers = f64x2.splat(center);
  const sizes = f64x2.splat(size);
  const limits = f64x2.splat(limit);
  let isWithin = i64x2.splat(-1);
  store<f64>(end, center);
  for (; cells < end; cells += 16, to += 2 * pitch) {
    const units = f64x2.div(f64x2.sub(v128.load(cells), centers), sizes);
    const floats = f32x4.demote_f64x2_zero(units);
    isWithin = v128.and(isWithin, f64x2.le(f64x2.abs(units), limits));
    v128.store32_lane(to, floats, 0);
    if (cells + 8 < end) v128.store32_lane(to + pitch, floats, 1);
  }
  return i64x2.all_true(isWithin);
}
