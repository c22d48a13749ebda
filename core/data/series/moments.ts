/** Running statistics that stay accurate for values far from zero. NaN is left out. */
export class Moments {
  count = 0;
  min = Infinity;
  max = -Infinity;
  private total = 0;
  /** What rounding has taken from `total`. */
  private lost = 0;
  /** Deviations are measured from the first value, so that a large offset costs no digits. */
  private origin = 0;
  private offset = 0;
  private squaredDeviations = 0;

  get sum(): number {
    return Number.isFinite(this.total) ? this.total + this.lost : this.total;
  }

  /** NaN without values. */
  get mean(): number {
    if (this.min === this.max) return this.min;
    return Number.isFinite(this.total) ? this.sum / this.count : this.origin + this.offset;
  }

  /** The sample variance: NaN with fewer than two values. */
  get variance(): number {
    return this.count < 2 ? NaN : this.squaredDeviations / (this.count - 1);
  }

  get sumOfSquares(): number {
    return this.count === 0 ? 0 : this.squaredDeviations + this.sum * this.mean;
  }

  add(value: number): this {
    if (Number.isNaN(value)) return this;
    if (this.count++ === 0) this.origin = value;
    const deviation = value - this.origin - this.offset;
    this.offset += deviation / this.count;
    this.squaredDeviations += deviation * (value - this.origin - this.offset);
    this.addToTotal(value);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    return this;
  }

  /** Like `add` for each value, but several times as fast. */
  addAll(values: Float64Array): this {
    const part = new Moments();
    const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
    part.origin = origin;
    part.addUp(values);
    part.offset /= part.count;
    part.squaredDeviations = squaresAround(values, origin, part.offset);
    return this.merge(part);
  }

  /** Takes in the values that `other` has seen. */
  merge(other: Moments): this {
    if (other.count === 0) return this;
    if (this.count === 0) return Object.assign(this, other);
    const count = this.count + other.count;
    const apart = other.origin - this.origin + (other.offset - this.offset);
    this.squaredDeviations +=
      other.squaredDeviations + (apart * apart * this.count * other.count) / count;
    this.offset += (apart * other.count) / count;
    this.count = count;
    this.addToTotal(other.total);
    this.lost += other.lost;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    return this;
  }

  /** Leaves in `offset` the sum of the distances from the origin. */
  private addUp(values: Float64Array): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (Number.isNaN(value)) continue;
      this.count++;
      this.offset += value - this.origin;
      this.addToTotal(value);
      if (value < this.min) this.min = value;
      if (value > this.max) this.max = value;
    }
  }

  private addToTotal(value: number): void {
    const next = this.total + value;
    this.lost += roundingOfSum(this.total, value, next);
    this.total = next;
  }
}

function squaresAround(values: Float64Array, origin: number, offset: number): number {
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    const deviation = values[index] - origin - offset;
    if (!Number.isNaN(deviation)) squares += deviation * deviation;
  }
  return squares;
}

/** Knuth's two-sum: exactly what `sum` lacks of `a + b`. */
function roundingOfSum(a: number, b: number, sum: number): number {
  const taken = sum - a;
  return a - (sum - taken) + (b - taken);
}
