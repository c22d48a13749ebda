// What the host may do faster, with the same result: see `NativeKernels` in core/learning/kernels/native.ts.
export declare const hasNative: bool;

// prettier-ignore
export declare function multiplyNatively(rows: i32, depth: i32, panels: i32, a: usize, aRow: usize, aStep: usize, b: usize, bStep: usize, bPanel: usize, start: usize, c: usize, cRow: usize, cPanel: usize): void;

/** The last three are the bits of floats. */
// prettier-ignore
export declare function updateAndSumNatively(inputs: i32, panels: i32, source: usize, next: usize, errors: usize, outputs: usize, weights: usize, deltas: usize, rate: i32, momentum: i32, keep: i32): void;
