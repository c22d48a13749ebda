import { type Address, type Kernels, loadKernels } from "./kernels";

// A batch is worked in two phases: by rows, and then by stretches of weights. No sum crosses a
// shard, so the result is the same however many threads take shards, and in whatever order.

export const Phase = { forward: 0, forwardAndBack: 1, update: 2 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

const SHARD_ROWS = 16;
const SHARD_INPUTS = 32;
/** About the time between two phases: a sleeping thread takes much longer to wake. */
const SPINS = 20_000;

// Words of the shared state. The two that threads poll have a cache line each.
const [UNCLAIMED, TOP, DONE, PHASE, NETWORK, WEIGHTS, ORDER, ROWS] = [0, 1, 16, 32, 33, 34, 35, 36];
const STATE_WORDS = 48;
const DISMISSED = -1;

type WeightShard = [layer: number, first: number, end: number];

/** All that another thread needs to join in. */
export interface BatchWork {
  memory: WebAssembly.Memory;
  state: Int32Array;
  weightShards: WeightShard[];
}

/** Shares out the phases of batches among this thread and any that call `helpWithBatches`. */
export class BatchThreads {
  readonly task: BatchWork;
  private hasHelpers = false;

  constructor(
    memory: WebAssembly.Memory,
    private readonly kernels: Kernels,
    layerInputs: readonly number[],
  ) {
    const weightShards = layerInputs.flatMap((inputs, layer) =>
      Array.from({ length: Math.ceil(inputs / SHARD_INPUTS) }, (_, shard): WeightShard => {
        const first = shard * SHARD_INPUTS;
        return [layer, first, Math.min(inputs, first + SHARD_INPUTS)];
      }),
    );
    this.task = { memory, weightShards, state: new Int32Array(STATE_WORDS) };
  }

  /** The task to hand to each helper. */
  invite(): BatchWork {
    this.hasHelpers = true;
    this.task.state = new Int32Array(new SharedArrayBuffer(4 * STATE_WORDS));
    return this.task;
  }

  dismiss(): void {
    if (!this.hasHelpers) return;
    Atomics.store(this.task.state, UNCLAIMED, DISMISSED);
    Atomics.notify(this.task.state, UNCLAIMED);
  }

  run(phase: Phase, network: Address, weights: Address, order: Address, rows: number): void {
    const { state, weightShards } = this.task;
    state[PHASE] = phase;
    state[NETWORK] = network;
    state[WEIGHTS] = weights;
    state[ORDER] = order;
    state[ROWS] = rows;
    const shards = phase === Phase.update ? weightShards.length : Math.ceil(rows / SHARD_ROWS);
    if (!this.hasHelpers) {
      for (let shard = 0; shard < shards; shard++) work(this.kernels, this.task, shard);
      return;
    }
    Atomics.store(state, DONE, 0);
    Atomics.store(state, TOP, shards);
    Atomics.store(state, UNCLAIMED, shards);
    Atomics.notify(state, UNCLAIMED);
    // This thread works upwards and the others downwards, so weights stay in one core's cache.
    let bottom = 0;
    claimShards(this.kernels, this.task, () => bottom++);
    for (let done; (done = Atomics.load(state, DONE)) < shards;) awaitChange(state, DONE, done);
  }
}

/** Blocks the calling thread, working on batches until it is dismissed. */
export function helpWithBatches(task: BatchWork): void {
  const kernels = loadKernels(task.memory);
  const fromTop = (): number => Atomics.sub(task.state, TOP, 1) - 1;
  while (Atomics.load(task.state, UNCLAIMED) !== DISMISSED) {
    claimShards(kernels, task, fromTop);
    Atomics.notify(task.state, DONE);
    awaitChange(task.state, UNCLAIMED, 0);
  }
}

function claimShards(kernels: Kernels, task: BatchWork, next: () => number): void {
  const { state } = task;
  for (let left; (left = Atomics.load(state, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(state, UNCLAIMED, left, left - 1) !== left) continue;
    work(kernels, task, next());
    Atomics.add(state, DONE, 1);
  }
}

function awaitChange(state: Int32Array, word: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(state, word) !== value) return;
  Atomics.wait(state, word, value);
}

function work(kernels: Kernels, { state, weightShards }: BatchWork, shard: number): void {
  if (state[PHASE] === Phase.update) {
    const stretch = weightShards[shard];
    kernels.adamUpdate(state[NETWORK], stretch[0], stretch[1], stretch[2], state[ROWS]);
    return;
  }
  const first = shard * SHARD_ROWS;
  const rows = Math.min(SHARD_ROWS, state[ROWS] - first);
  kernels.forward(state[NETWORK], state[WEIGHTS], state[ORDER], first, rows);
  if (state[PHASE] === Phase.forwardAndBack) kernels.backward(state[NETWORK], first, rows);
}
