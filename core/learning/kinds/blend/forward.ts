// Exports embed this file.

type Part<Given> = (given: Given) => ArrayLike<number>;

/**
 * The weighted sum of some functions' lists of numbers, which lasts until the next call. It keeps
 * them as `parts`, so that an export need not hold a body again to estimate its effects.
 */
export function createForward<Given>(
  weights: number[],
  parts: Part<Given>[],
): ((given: Given) => Float64Array) & { parts: Part<Given>[] } {
  let sums: Float64Array | undefined;
  const forward = (given: Given): Float64Array => {
    sums?.fill(0);
    for (let index = 0; index < parts.length; index++) {
      const values = parts[index](given);
      sums ??= new Float64Array(values.length);
      for (let at = 0; at < sums.length; at++) sums[at] += weights[index] * values[at];
    }
    return sums!;
  };
  return Object.assign(forward, { parts });
}
