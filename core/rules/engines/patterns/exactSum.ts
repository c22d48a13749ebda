/**
 * A sum that is rounded only when read (Shewchuk's partials). It does not depend on the order of
 * its terms, and adding a term's negation takes that term out again without a trace.
 */
export class ExactSum {
  /** Rising in magnitude, and with no bits in common. */
  private readonly partials: number[] = [];
  private size = 0;

  add(term: number): void {
    const { partials } = this;
    let kept = 0;
    let high = term;
    for (let i = 0; i < this.size; i++) {
      const partial = partials[i];
      const sum = high + partial;
      const error =
        Math.abs(high) < Math.abs(partial) ? high - (sum - partial) : partial - (sum - high);
      if (error !== 0 && Number.isFinite(error)) partials[kept++] = error;
      high = sum;
    }
    partials[kept] = high;
    this.size = kept + 1;
  }

  terms(): number[] {
    return this.partials.slice(0, this.size);
  }

  /** Whether the sum is `value` without any rounding. */
  is(value: number): boolean {
    this.add(-value);
    const rest = this.value();
    this.add(value);
    return rest === 0;
  }

  /** Not finite once the sum has overflowed. */
  value(): number {
    const { partials } = this;
    let left = this.size;
    let high = 0;
    let error = 0;
    while (left > 0 && error === 0) {
      const partial = partials[--left];
      const sum = high + partial;
      error = partial - (sum - high);
      high = sum;
    }
    if (left > 0 && Math.sign(error) === Math.sign(partials[left - 1])) {
      // What seemed a tie between two neighbours is settled by the next partial.
      const rounded = high + 2 * error;
      if (rounded - high === 2 * error) return rounded;
    }
    return high;
  }
}
