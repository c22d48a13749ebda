/** A seeded random source (sfc32) that gives the same numbers on every host. */
export class Random {
  private readonly words = new Int32Array(4);

  /** `seed` is any safe integer. */
  constructor(seed: number) {
    this.words.set([0x9e3779b9, seed, Math.floor(seed / 0x1_0000_0000), 1]);
    // Early outputs of neighbouring seeds are alike.
    for (let round = 0; round < 16; round++) this.next();
  }

  /** Everything needed to continue the sequence later. */
  get state(): number[] {
    return [...this.words];
  }

  set state(words: readonly number[]) {
    this.words.set(words);
  }

  /** Uniform in [0, 1). */
  next(): number {
    const words = this.words;
    const result = (words[0] + words[1] + words[3]) | 0;
    words[3] += 1;
    words[0] = words[1] ^ (words[1] >>> 9);
    words[1] = words[2] + (words[2] << 3);
    words[2] = ((words[2] << 21) | (words[2] >>> 11)) + result;
    return (result >>> 0) / 0x1_0000_0000;
  }

  /** Uniform in [low, high). */
  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** A whole number in [0, count). */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Shuffles in place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const kept = items[last];
      items[last] = items[other];
      items[other] = kept;
    }
    return items;
  }
}
