// From values to bins, a byte each.

export const GAP = 255;
export const MOST_BINS = 255;
const SAMPLE = 30_000;

/** Ascending limits that part `values` at `rows` into bins of about equal size. */
export function fitLimits(values: Float64Array, rows: Int32Array): number[] {
  const size = Math.min(rows.length, SAMPLE);
  const sample = new Float64Array(size);
  let count = 0;
  for (let at = 0; at < size; at++) {
    // The golden ratio picks a place in each stretch, lest the steps keep time with a cycle.
    const place = size === rows.length ? at : ((at + ((at * 0.618034) % 1)) * rows.length) / size;
    const value = values[rows[Math.floor(place)]];
    if (!Number.isNaN(value)) sample[count++] = value;
  }
  const sorted = sample.subarray(0, count).sort();
  const ends: number[] = [];
  for (let at = 1; at <= count; at++)
    if (at === count || sorted[at] !== sorted[at - 1]) ends.push(at);
  return binEnds(ends).map((end) => between(sorted[end - 1], sorted[end]));
}

/** Of the places where runs of equal values end, those where a bin does, except the last. */
function binEnds(ends: number[]): number[] {
  if (ends.length <= MOST_BINS) return ends.slice(0, -1);
  // A long run has a bin to itself, so the others can be smaller than an even share.
  for (
    let size = ends.at(-1)! / MOST_BINS / 4;
    ;
    size = Math.max(size * 1.1, Math.floor(size) + 1)
  ) {
    const chosen: number[] = [];
    for (let at = 0, from = 0; at < ends.length - 1 && chosen.length < MOST_BINS; at++) {
      if (ends[at] - from >= size || ends[at + 1] - ends[at] >= size)
        chosen.push((from = ends[at]));
    }
    if (chosen.length < MOST_BINS) return chosen;
  }
}

/** A short number near the middle, at least `low` and below `high`. */
function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  const slack = high / 8 - low / 8;
  const digits = Math.ceil(Math.log10(Math.abs(middle) / slack)) + 1;
  const short = digits >= 1 && digits <= 17 ? Number(middle.toPrecision(digits)) : middle;
  return short >= low && short < high ? short : low;
}

/** A value's bin is the number of limits below it. */
export function writeBins(values: Float64Array, limits: readonly number[], bins: Uint8Array): void {
  const padded = new Float64Array(256).fill(Infinity);
  padded.set(limits);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    // Each branch of a search would go wrong half of the time.
    let bin = +(padded[127] < value) << 7;
    bin += +(padded[bin + 63] < value) << 6;
    bin += +(padded[bin + 31] < value) << 5;
    bin += +(padded[bin + 15] < value) << 4;
    bin += +(padded[bin + 7] < value) << 3;
    bin += +(padded[bin + 3] < value) << 2;
    bin += +(padded[bin + 1] < value) << 1;
    bin += +(padded[bin] < value);
    bins[at] = value === value ? bin : GAP;
  }
}
