/** 2 MB. */
const MOST_BITS = 1 << 24;
const SCALES = [1, 10, 100, 1000, 10_000];
const LARGEST_KEY = 2 ** 50;

/** Numbers with a few decimals in a modest range, as most data has: one bit for each that could be. */
export class DecimalSet {
  count = 0;
  private bits = new Int32Array(0);
  /** The key of the first bit, a multiple of 32. A number's key is its digits without the point. */
  private first = 0;

  private constructor(private readonly scale: number) {}

  /** Undefined if the values are no such numbers. NaN is left out. */
  static of(values: Float64Array): DecimalSet | undefined {
    const scale = SCALES.find((each) =>
      values.every((value) => value !== value || Math.round(value * each) / each === value),
    );
    const set = scale === undefined ? undefined : new DecimalSet(scale);
    return set?.addFrom(values, 0) === values.length ? set : undefined;
  }

  /** In doubles. */
  get size(): number {
    return this.bits.length / 2;
  }

  /** Adds values up to the first that does not fit, and returns its position. */
  addFrom(values: Float64Array, start: number): number {
    const { scale } = this;
    let { bits, first, count } = this;
    let at = start;
    for (; at < values.length; at++) {
      const value = values[at];
      if (value !== value) continue;
      const key = Math.floor(value * scale + 0.5);
      if (key / scale !== value) break;
      if (key < first || key >= first + 32 * bits.length) {
        if (!this.reach(key)) break;
        ({ bits, first } = this);
      }
      const place = (key - first) | 0;
      const word = bits[place >> 5];
      count += ~(word >> place) & 1;
      bits[place >> 5] = word | (1 << place);
    }
    this.count = count;
    return at;
  }

  values(): Float64Array {
    const values = new Float64Array(this.count);
    let at = 0;
    this.bits.forEach((word, index) => {
      for (let rest = word; rest !== 0; rest &= rest - 1)
        values[at++] = (this.first + 32 * index + 31 - Math.clz32(rest & -rest)) / this.scale;
    });
    return values;
  }

  /** Grows towards `key`, with some room to spare. False if that is too far. */
  private reach(key: number): boolean {
    const { bits } = this;
    const word = Math.floor(key / 32);
    const low = bits.length > 0 ? this.first / 32 : word;
    const needed = Math.max(low + bits.length, word + 1) - Math.min(low, word);
    if (32 * needed > MOST_BITS || Math.abs(key) > LARGEST_KEY) return false;
    const length = Math.min(needed + Math.ceil(needed / 8), MOST_BITS / 32);
    const shift = word < low ? length - bits.length : 0;
    this.bits = new Int32Array(length);
    this.bits.set(bits, shift);
    this.first = 32 * (low - shift);
    return true;
  }
}
