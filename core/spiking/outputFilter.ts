import { ReckonError, refuseUnknown } from "../base";

export type Vector = ArrayLike<number>;
export type Matrix = readonly Vector[];

export interface OutputFilterOptions {
  /** False: only the first event that passes is ever forwarded. */
  forwardMany: boolean;
  /** True: only an event at equilibrium passes. */
  waitForEquilibrium: boolean;
  /** An event is at equilibrium when its mean squared difference from the last is below this. */
  limit: number;
}

/**
 * Decorates a listener of vectors or matrices. The function it returns says whether it forwarded
 * the event. A forwarded event is forgotten, so each equilibrium takes two events of its own.
 */
export function filterOutput<Event extends Vector | Matrix>(
  options: OutputFilterOptions,
  listener?: (event: Event) => void,
): (event: Event) => boolean {
  refuseUnknown(options, ["forwardMany", "waitForEquilibrium", "limit"]);
  const { forwardMany, waitForEquilibrium, limit } = options;
  if (waitForEquilibrium && !(limit >= 0)) {
    throw new ReckonError('Waiting for equilibrium needs a "limit", 0 or more.');
  }
  let hasForwarded = false;
  // Vectors and matrices are two streams: one is never compared with the other.
  const previous = new Map<"vector" | "matrix", number[][]>();

  function isAtEquilibrium(event: Vector | Matrix): boolean {
    const stream = isMatrix(event) ? "matrix" : "vector";
    // Copied, because the sender may reuse its arrays.
    const rows = rowsOf(event).map((row) => Array.from(row));
    const last = previous.get(stream);
    const settled = last !== undefined && meanSquaredDifference(last, rows) < limit;
    if (settled) previous.delete(stream);
    else previous.set(stream, rows);
    return settled;
  }

  return (event) => {
    if (hasForwarded && !forwardMany) return false;
    if (waitForEquilibrium && !isAtEquilibrium(event)) return false;
    hasForwarded = true;
    listener?.(event);
    return true;
  };
}

/**
 * The squared differences of two vectors or matrices, summed and divided by the number of elements.
 * Infinite when the shapes differ, and NaN when a value is: neither is ever an equilibrium.
 */
export function meanSquaredDifference(first: Vector | Matrix, second: Vector | Matrix): number {
  const [a, b] = [rowsOf(first), rowsOf(second)];
  if (a.length !== b.length) return Infinity;
  let sum = 0;
  let count = 0;
  for (const [index, row] of a.entries()) {
    const other = b[index];
    if (other?.length !== row.length) return Infinity;
    for (let at = 0; at < row.length; at++) sum += ((row[at] ?? NaN) - (other[at] ?? NaN)) ** 2;
    count += row.length;
  }
  return count === 0 ? 0 : sum / count;
}

const rowsOf = (event: Vector | Matrix): Matrix => (isMatrix(event) ? event : [event]);

function isMatrix(event: Vector | Matrix): event is Matrix {
  return typeof event[0] === "object";
}
