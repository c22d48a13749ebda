export type Vector = ArrayLike<number>;
export type Matrix = readonly Vector[];

export interface FilterOptions {
  /** False: only the first event that passes is ever forwarded. */
  forwardMany: boolean;
  waitForEquilibrium: boolean;
  /** An event is at equilibrium when its mean squared difference from the last is below this. */
  limit: number;
}

/**
 * Decorates a listener of vectors or matrices. The function it returns says whether it forwarded
 * the event. A forwarded event is forgotten, so each equilibrium takes two events of its own.
 */
export function filterOutput<Event extends Vector | Matrix>(
  { forwardMany, waitForEquilibrium, limit }: FilterOptions,
  listener?: (event: Event) => void,
): (event: Event) => boolean {
  let hasForwarded = false;
  // Vectors and matrices are two streams: one is never compared with the other.
  const previous = new Map<"vector" | "matrix", number[][]>();

  function isAtEquilibrium(event: Vector | Matrix): boolean {
    const stream = isMatrix(event) ? "matrix" : "vector";
    // Copied, because the sender may reuse its arrays.
    const rows = (isMatrix(event) ? event : [event]).map((row) => Array.from(row));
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

/** Infinite when the shapes differ, and NaN when a value is: neither is ever an equilibrium. */
export function meanSquaredDifference(a: Matrix, b: Matrix): number {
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

function isMatrix(event: Vector | Matrix): event is Matrix {
  return typeof event[0] === "object";
}
