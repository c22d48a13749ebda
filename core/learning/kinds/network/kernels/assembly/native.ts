// What the host may do faster, with the same result: see `NativeKernels` in core/learning/kernels/native.ts.
export declare const hasNative: bool;

/** Takes `aStep` to be 4 and `bStep` a panel. `order`, unless it is 0, lists the rows of A to take. */
// prettier-ignore
export declare function multiplyNatively(rows: i32, depth: i32, panels: i32, a: usize, aRow: usize, aStep: usize, b: usize, bStep: usize, bPanel: usize, start: usize, c: usize, cRow: usize, cPanel: usize, order: usize): void;

/**
 * A product that is a gradient, and Adam's `step` on it. Takes `aRow` to be 4, and here `order`
 * lists the columns of A. The last eight are the bits of floats.
 */
// prettier-ignore
export declare function adamNatively(rows: i32, depth: i32, panels: i32, a: usize, aRow: usize, aStep: usize, b: usize, bStep: usize, bPanel: usize, start: usize, c: usize, cRow: usize, cPanel: usize, order: usize, weights: usize, deltas: usize, means: usize, squares: usize, averages: usize, kept: usize, byRows: i32, decay: i32, forgetMean: i32, forgetSquare: i32, keep: i32, rate: i32, epsilon: i32, averaging: i32): void;

export function bits(value: f32): i32 {
  return reinterpret<i32>(value);
}

/** The last three are the bits of floats. */
// prettier-ignore
export declare function updateAndSumNatively(inputs: i32, panels: i32, source: usize, next: usize, errors: usize, outputs: usize, weights: usize, deltas: usize, rate: i32, momentum: i32, keep: i32): void;
