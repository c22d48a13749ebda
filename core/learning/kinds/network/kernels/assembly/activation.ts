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

/** Turns ∂loss/∂output into ∂loss/∂net, in place. */
export function applySlope(activation: i32, errors: usize, outputs: usize, size: usize): void {
  if (activation > LOGISTIC) return;
  for (let at: usize = 0; at < size; at += 16) {
    const output = v128.load(outputs + at);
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
