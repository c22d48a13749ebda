const SUMS = 4;

/**
 * The mean and least-squares slope of a window that only moves forward, in constant time on
 * average. A value that leaves is never subtracted, so a spike leaves no rounding behind: sums run
 * outwards from a pivot row inside the window, and are made afresh when the window passes it.
 */
export class SlidingFit {
  mean = NaN;
  slope = 0;
  private pivot = -1;
  private reached = -1;
  /** The sums of t, v, t² and tv from each earlier row up to the pivot, nearest first. */
  private before = new Float64Array(0);
  /** The same sums from the pivot to the last row reached. */
  private readonly after = new Float64Array(SUMS);

  constructor(
    private readonly values: Float64Array,
    private readonly times: Float64Array,
  ) {}

  /** Both rows are included. */
  moveTo(first: number, last: number): this {
    if (first > this.pivot) this.turn(first, last);
    const { after, before } = this;
    while (this.reached < last) this.accumulate(++this.reached, after, 0, 0);
    const at = (this.pivot - first) * SUMS;
    const count = last - first + 1;
    const time = before[at] + after[0];
    const value = before[at + 1] + after[1];
    const spread = before[at + 2] + after[2] - (time * time) / count;
    this.mean = this.values[this.pivot] + value / count;
    this.slope = spread > 0 ? (before[at + 3] + after[3] - (time * value) / count) / spread : 0;
    return this;
  }

  private turn(first: number, last: number): void {
    const needed = (last - first + 1) * SUMS;
    if (this.before.length < needed) this.before = new Float64Array(2 * needed);
    this.pivot = this.reached = last;
    this.after.fill(0);
    for (let row = last - 1, at = SUMS; row >= first; row--, at += SUMS) {
      this.accumulate(row, this.before, at - SUMS, at);
    }
  }

  private accumulate(row: number, sums: Float64Array, from: number, to: number): void {
    const time = this.times[row] - this.times[this.pivot];
    const value = this.values[row] - this.values[this.pivot];
    sums[to] = sums[from] + time;
    sums[to + 1] = sums[from + 1] + value;
    sums[to + 2] = sums[from + 2] + time * time;
    sums[to + 3] = sums[from + 3] + time * value;
  }
}
