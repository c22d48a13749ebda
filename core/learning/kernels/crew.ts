// Threads that share out the shards of one short job after another, through shared memory.

/** About the time between two jobs: a sleeping thread takes much longer to wake. */
const SPINS = 20_000;

// Words of the shared state. The two that threads poll have a cache line each.
const [UNCLAIMED, TOP, DONE, ORDERS] = [0, 1, 16, 32];
const STATE_WORDS = 48;
const DISMISSED = -1;

/** Does one shard of the job that `orders` describe. */
export type ShardWork = (shard: number, orders: Int32Array) => void;

/** Shares out jobs among this thread and any that call `joinCrew` with its `state`. */
export class Crew {
  readonly state = new Int32Array(new SharedArrayBuffer(4 * STATE_WORDS));
  /** Sixteen words, in which to describe a job before it is run. */
  readonly orders = this.state.subarray(ORDERS);

  constructor(private readonly work: ShardWork) {}

  /** Returns when all shards are done. */
  run(shards: number): void {
    const { state } = this;
    Atomics.store(state, DONE, 0);
    Atomics.store(state, TOP, shards);
    Atomics.store(state, UNCLAIMED, shards);
    Atomics.notify(state, UNCLAIMED);
    // This thread works upwards and the others downwards, so data stay in one core's cache.
    let bottom = 0;
    claimShards(state, () => this.work(bottom++, this.orders));
    for (let done; (done = Atomics.load(state, DONE)) < shards;) awaitChange(state, DONE, done);
  }

  dismiss(): void {
    Atomics.store(this.state, UNCLAIMED, DISMISSED);
    Atomics.notify(this.state, UNCLAIMED);
  }
}

/** Blocks the calling thread, working until the crew is dismissed. */
export function joinCrew(state: Int32Array, work: ShardWork): void {
  const orders = state.subarray(ORDERS);
  const fromTop = (): void => work(Atomics.sub(state, TOP, 1) - 1, orders);
  while (Atomics.load(state, UNCLAIMED) !== DISMISSED) {
    claimShards(state, fromTop);
    Atomics.notify(state, DONE);
    awaitChange(state, UNCLAIMED, 0);
  }
}

function claimShards(state: Int32Array, workOnNext: () => void): void {
  for (let left; (left = Atomics.load(state, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(state, UNCLAIMED, left, left - 1) !== left) continue;
    workOnNext();
    Atomics.add(state, DONE, 1);
  }
}

function awaitChange(state: Int32Array, word: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(state, word) !== value) return;
  Atomics.wait(state, word, value);
}
