/** How many of the sorted numbers are at most `limit`, given that the answer is from `low` to `high`. */
export function countUpTo(
  sorted: ArrayLike<number>,
  limit: number,
  low = 0,
  high = sorted.length,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The steps that concern each key, such as each variable. It is built when first asked. */
export class StepIndex {
  private built: { starts: Int32Array; steps: Int32Array } | undefined;

  /** `keyOf` gives −1 for a step that concerns no key. */
  constructor(
    private readonly stepCount: number,
    private readonly keyOf: (step: number) => number,
  ) {}

  /** The key's steps up to and including `limit`, in order. */
  upTo(key: number, limit: number): Int32Array {
    const { starts, steps } = (this.built ??= this.build());
    const own =
      key + 1 < starts.length ? steps.subarray(starts[key], starts[key + 1]) : steps.subarray(0, 0);
    return own.subarray(0, countUpTo(own, limit));
  }

  /** The key's latest accepted step that is not after `limit`, or −1. */
  latest(key: number, limit: number, accept?: (step: number) => boolean): number {
    const { starts, steps } = (this.built ??= this.build());
    if (key + 1 >= starts.length) return -1;
    for (
      let at = countUpTo(steps, limit, starts[key], starts[key + 1]) - 1;
      at >= starts[key];
      at--
    ) {
      if (!accept || accept(steps[at])) return steps[at];
    }
    return -1;
  }

  private build(): { starts: Int32Array; steps: Int32Array } {
    const keys = new Int32Array(this.stepCount);
    let largest = 0;
    for (let step = 0; step < keys.length; step++) {
      largest = Math.max(largest, (keys[step] = this.keyOf(step)));
    }
    const starts = new Int32Array(largest + 3);
    for (let step = 0; step < keys.length; step++) if (keys[step] >= 0) starts[keys[step] + 2]++;
    for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
    const steps = new Int32Array(starts[largest + 2]);
    for (let step = 0; step < keys.length; step++) {
      if (keys[step] >= 0) steps[starts[keys[step] + 1]++] = step;
    }
    return { starts, steps };
  }
}
