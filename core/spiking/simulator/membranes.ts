// Each node's fields lie side by side, so that an event touches one cache line.
const POTENTIAL = 0;
const GRADIENT = 1;
const UPDATED_AT = 2;
const ACTIVE_RESPONSES = 3;
const THRESHOLD = 4;
const OPENS_AT = 5;
const CROSSES_AT = 6;
const BENDS_AGAIN_AT = 7;
const FIELDS = 8;

/** A peak that meets the threshold on paper must not miss it by rounding. */
const LEVEL_ROUNDING = 1e-13;
const TIME_ROUNDING = 1 + 4 * Number.EPSILON;

/** Every neuron's potential as a straight line, and when that line meets its threshold. */
export class Membranes {
  private readonly state: Float64Array;

  constructor(nodeCount: number) {
    this.state = new Float64Array(nodeCount * FIELDS);
  }

  rest(node: number, threshold: number): void {
    this.state.fill(0, node * FIELDS, (node + 1) * FIELDS);
    this.state[node * FIELDS + THRESHOLD] = threshold;
  }

  potential(node: number, time: number): number {
    const { state } = this;
    const at = node * FIELDS;
    return state[at + POTENTIAL] + state[at + GRADIENT] * (time - state[at + UPDATED_AT]);
  }

  crossesAt(node: number): number {
    return this.state[node * FIELDS + CROSSES_AT];
  }

  /** The neuron cannot fire before `time`. */
  openAt(node: number, time: number): void {
    this.state[node * FIELDS + OPENS_AT] = time;
    this.state[node * FIELDS + CROSSES_AT] = this.solve(node, time);
  }

  /**
   * Applies a corner of a response: one that begins it (`begun` is 1), ends it (−1) or neither.
   * Returns when the neuron would fire, or infinity if another corner is sure to come first.
   */
  bend(node: number, now: number, change: number, begun: number, nextCorner: number): number {
    const { state } = this;
    const at = node * FIELDS;
    // Rest is exactly 0, so that rounding errors do not outlive the responses that made them.
    const isAtRest = (state[at + ACTIVE_RESPONSES] += begun) === 0;
    state[at + POTENTIAL] = isAtRest ? 0 : this.potential(node, now);
    state[at + GRADIENT] = isAtRest ? 0 : state[at + GRADIENT] + change;
    state[at + UPDATED_AT] = now;
    if (nextCorner > state[at + BENDS_AGAIN_AT]) state[at + BENDS_AGAIN_AT] = nextCorner;
    const opensAt = state[at + OPENS_AT];
    const crossing =
      state[at + CROSSES_AT] <= now * TIME_ROUNDING
        ? now
        : this.solve(node, opensAt > now ? opensAt : now);
    state[at + CROSSES_AT] = crossing;
    const bendsAgain = state[at + BENDS_AGAIN_AT];
    return bendsAgain > now && crossing > bendsAgain ? Infinity : crossing;
  }

  /** The first time from `from` on at which the present line is at or above the threshold. */
  private solve(node: number, from: number): number {
    const threshold = this.state[node * FIELDS + THRESHOLD];
    const gradient = this.state[node * FIELDS + GRADIENT];
    const lacking = threshold - this.potential(node, from);
    if (lacking <= LEVEL_ROUNDING * Math.abs(threshold)) return from;
    return gradient > 0 ? from + lacking / gradient : Infinity;
  }
}
