// Exports embed this file.

/** The weighted sum of some functions' lists of numbers, which lasts until the next call. */
export function createForward<Given>(
  parts: [weight: number, part: (given: Given) => ArrayLike<number>][],
): (given: Given) => Float64Array {
  let sums: Float64Array | undefined;
  return (given) => {
    sums?.fill(0);
    for (const [weight, part] of parts) {
      const values = part(given);
      sums ??= new Float64Array(values.length);
      for (let at = 0; at < sums.length; at++) sums[at] += weight * values[at];
    }
    return sums!;
  };
}
