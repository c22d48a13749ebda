export const UNARY_OPERATIONS = {
  abs: Math.abs,
  acos: Math.acos,
  asin: Math.asin,
  atan: Math.atan,
  cos: Math.cos,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  sqrt: Math.sqrt,
  square: (value: number): number => value * value,
  tan: Math.tan,
};

export const BINARY_OPERATIONS = {
  add: (left: number, right: number): number => left + right,
  subtract: (left: number, right: number): number => left - right,
  multiply: (left: number, right: number): number => left * right,
  divide: (left: number, right: number): number => left / right,
};

export type UnaryOperation = keyof typeof UNARY_OPERATIONS;
export type BinaryOperation = keyof typeof BINARY_OPERATIONS;

/** A result that is no finite number, such as the logarithm of 0, is missing. */
export const finiteOrMissing = (value: number): number => (Number.isFinite(value) ? value : NaN);

export function applyUnary(operation: UnaryOperation, values: Float64Array): Float64Array {
  const apply = UNARY_OPERATIONS[operation];
  return values.map((value) => finiteOrMissing(apply(value)));
}

/** `operand` is one number, or as many as `values`. */
export function applyBinary(
  operation: BinaryOperation,
  values: Float64Array,
  operand: Float64Array | number,
): Float64Array {
  const apply = BINARY_OPERATIONS[operation];
  return values.map((value, index) =>
    finiteOrMissing(apply(value, typeof operand === "number" ? operand : operand[index])),
  );
}

/** Next minus current: one value shorter. */
export function differences(values: Float64Array): Float64Array {
  return applyBinary("subtract", values.subarray(1), values);
}
