// Sizes and offsets in these kernels are in bytes unless they are counts of rows, inputs or units.

/** Two vectors: the width to which units are padded. */
export const PANEL: usize = 32;

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** a × b + c, fused where the host allows it. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, c);
  return f32x4.add(f32x4.mul(a, b), c);
}

export function sumOfLanes(vector: v128): f32 {
  const pairs = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** e^x to float32 precision, with x held within ±40 so that products of two stay normal. */
export function exp(power: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(power, splat(-40)), splat(40));
  // Adding 1.5 × 2^23 rounds to a whole number, which is left in the low bits.
  const shifted = madd(x, splat(1.44269504), splat(12582912));
  const twos = f32x4.sub(shifted, splat(12582912));
  const rest = madd(twos, splat(2.1219444e-4), madd(twos, splat(-0.693359375), x));
  let series = madd(rest, splat(1.0 / 720), splat(1.0 / 120));
  series = madd(rest, series, splat(1.0 / 24));
  series = madd(rest, series, splat(1.0 / 6));
  series = madd(rest, series, splat(0.5));
  series = madd(rest, series, splat(1));
  series = madd(rest, series, splat(1));
  return f32x4.mul(series, i32x4.shl(i32x4.add(shifted, i32x4.splat(127)), 23));
}

/** The natural logarithm of positive normal numbers. */
export function log(x: v128): v128 {
  // x = 2^twos × fraction, with the fraction between √½ and √2.
  const twos = i32x4.shr_s(i32x4.sub(x, splat(0.70710678)), 23);
  const fraction = i32x4.sub(x, i32x4.shl(twos, 23));
  const ratio = f32x4.div(f32x4.sub(fraction, splat(1)), f32x4.add(fraction, splat(1)));
  const square = f32x4.mul(ratio, ratio);
  let series = madd(square, splat(2.0 / 7), splat(2.0 / 5));
  series = madd(square, series, splat(2.0 / 3));
  series = madd(square, series, splat(2));
  return madd(f32x4.convert_i32x4_s(twos), splat(0.69314718), f32x4.mul(ratio, series));
}

export function copy(to: usize, from: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) v128.store(to + at, v128.load(from + at));
}

export function areFinite(start: usize, size: usize): bool {
  let faults = splat(0);
  for (let at = start; at < start + size; at += 16)
    faults = v128.or(faults, f32x4.sub(v128.load(at), v128.load(at)));
  return !v128.any_true(faults);
}

/** Zeroes what is about to become subnormal, which many processors handle a hundred times slower. */
export function flush(start: usize, size: usize, least: f32): void {
  for (let at = start; at < start + size; at += 16) {
    const value = v128.load(at);
    v128.store(at, v128.andnot(value, f32x4.lt(f32x4.abs(value), splat(least))));
  }
}

export function towards(from: v128, to: v128, share: v128): v128 {
  return madd(f32x4.sub(to, from), share, from);
}

/** Moves running averages a share of the way to their values. */
export function average(averages: usize, values: usize, size: usize, share: f32): void {
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(
      averages + at,
      towards(v128.load(averages + at), v128.load(values + at), splat(share)),
    );
  }
}

/** All ones in the lanes, from `unit` on, that are not padding. */
export function realLanes(unit: i32, units: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(units - unit));
}
