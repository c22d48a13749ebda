import { exp, madd, splat } from "./vector";

// In the order of ACTIVATION_CODES in ../kernels.ts.
const RELU = 0;
const TANH = 1;
const LOGISTIC = 2;

export function activate(activation: i32, start: usize, size: usize): void {
  const end = start + size;
  const one = splat(1);
  if (activation === RELU) {
    for (let at = start; at < end; at += 16) v128.store(at, f32x4.pmax(v128.load(at), splat(0)));
  } else if (activation === TANH) {
    for (let at = start; at < end; at += 16) {
      const power = exp(f32x4.mul(v128.load(at), splat(2)));
      v128.store(at, f32x4.div(f32x4.sub(power, one), f32x4.add(power, one)));
    }
  } else if (activation === LOGISTIC) {
    for (let at = start; at < end; at += 16) {
      v128.store(at, f32x4.div(one, f32x4.add(one, exp(f32x4.neg(v128.load(at))))));
    }
  }
}

/** Turns ∂loss/∂output into ∂loss/∂net, in place. `kept` undoes the scaling of dropout. */
export function applySlope(
  activation: i32,
  errors: usize,
  outputs: usize,
  size: usize,
  kept: f32,
): void {
  if (activation > LOGISTIC) return;
  for (let at: usize = 0; at < size; at += 16) {
    const output = f32x4.mul(v128.load(outputs + at), splat(kept));
    let error = v128.load(errors + at);
    if (activation === RELU) {
      error = v128.and(error, f32x4.gt(output, splat(0)));
    } else {
      const slope = madd(f32x4.neg(output), output, activation === TANH ? splat(1) : output);
      error = f32x4.mul(error, slope);
    }
    v128.store(errors + at, error);
  }
}

// V8 would build a constant vector afresh in each turn of a loop.
const NOISE = memory.data<u32>([0x2c1b3c6d, 0x297a2d39, 16]);

/**
 * Zeroes a `share` of the floats from `first` to `end` of an array, and enlarges the others to make
 * up for it. Which ones depends only on `noise` and on their positions.
 */
export function drop(array: usize, first: usize, end: usize, share: f32, noise: i32): void {
  if (share === 0) return;
  const scale = splat(1 / (1 - share));
  const least = i32x4.splat(<i32>(share * 16777216));
  const early = v128.load32_splat(NOISE);
  const late = v128.load32_splat(NOISE, 4);
  const stride = v128.load32_splat(NOISE, 8);
  let count = i32x4.add(i32x4(0, 4, 8, 12), i32x4.splat(noise + <i32>first));
  for (let at = array + first; at < array + end; at += 16) {
    let hash = i32x4.mul(count, early);
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 15)), late);
    const isKept = i32x4.gt_s(i32x4.shr_u(hash, 8), least);
    v128.store(at, v128.and(f32x4.mul(v128.load(at), scale), isKept));
    count = i32x4.add(count, stride);
  }
}
