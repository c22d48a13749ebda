/** The rules that may have a match to fire, as one bit each, best rank first. */
export class Agenda {
  private readonly words: Int32Array;

  constructor(ruleCount: number) {
    this.words = new Int32Array((ruleCount + 31) >> 5);
  }

  wake(ranks: readonly number[]): void {
    for (let at = 0; at < ranks.length; at++) this.words[ranks[at] >> 5] |= 1 << ranks[at];
  }

  putToSleep(rank: number): void {
    this.words[rank >> 5] &= ~(1 << rank);
  }

  isAwake(rank: number): boolean {
    return (this.words[rank >> 5] & (1 << rank)) !== 0;
  }

  /** The first rank from this one on that is awake, or −1. */
  firstAwake(from: number): number {
    const { words } = this;
    for (let at = from >> 5, mask = -1 << from; at < words.length; at++, mask = -1) {
      const bits = words[at] & mask;
      if (bits !== 0) return (at << 5) + 31 - Math.clz32(bits & -bits);
    }
    return -1;
  }
}
